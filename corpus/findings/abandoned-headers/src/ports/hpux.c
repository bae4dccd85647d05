#define SWAP16(x) ((x) >> 8 | ((x) & 255) << 8)
int swapped(int a, int b) { return SWAP16(a, b); }
