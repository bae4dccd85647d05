#define SITE "north"
