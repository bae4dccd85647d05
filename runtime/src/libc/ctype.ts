// A true answer is glibc's bit for the class, as programs print it and store it in a `char`.
const within = (c: number, first: number, last: number): boolean => c >= first && c <= last;

export const isupper = (c: number): number => (within(c, 65, 90) ? 0x100 : 0);
export const islower = (c: number): number => (within(c, 97, 122) ? 0x200 : 0);
export const isalpha = (c: number): number => (within(c | 32, 97, 122) ? 0x400 : 0);
export const isdigit = (c: number): number => (within(c, 48, 57) ? 0x800 : 0);
export const isxdigit = (c: number): number => (within(c, 48, 57) || within(c | 32, 97, 102) ? 0x1000 : 0);
export const isspace = (c: number): number => (c === 32 || within(c, 9, 13) ? 0x2000 : 0);
export const isprint = (c: number): number => (within(c, 32, 126) ? 0x4000 : 0);
export const isgraph = (c: number): number => (within(c, 33, 126) ? 0x8000 : 0);
export const isblank = (c: number): number => (c === 32 || c === 9 ? 1 : 0);
export const iscntrl = (c: number): number => (within(c, 0, 31) || c === 127 ? 2 : 0);
export const ispunct = (c: number): number => (isgraph(c) && !isalnum(c) ? 4 : 0);
export const isalnum = (c: number): number => (isalpha(c) || isdigit(c) ? 8 : 0);
export const isascii = (c: number): number => (within(c, 0, 127) ? 1 : 0);
export const toascii = (c: number): number => c & 0x7f;

/** A negative `char` comes back as its byte. */
const unchanged = (c: number): number => (within(c, -128, -2) ? c + 256 : c);

export const toupper = (c: number): number => (islower(c) ? c - 32 : unchanged(c));
export const tolower = (c: number): number => (isupper(c) ? c + 32 : unchanged(c));
