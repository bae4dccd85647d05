#define SITE "south"
