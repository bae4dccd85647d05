export { abort, assertionFailed } from "./abort.ts";
export {
  isalnum,
  isalpha,
  isascii,
  isblank,
  iscntrl,
  isdigit,
  isgraph,
  islower,
  isprint,
  ispunct,
  isspace,
  isupper,
  isxdigit,
  toascii,
  tolower,
  toupper,
} from "./ctype.ts";
export { getenv, putenv, setenv, unsetenv } from "./environment.ts";
export { errno } from "./errno.ts";
export { strerror, strerror_r } from "./error-texts.ts";
export { _Exit, atexit, exit } from "./exit.ts";
export { abs, div, div_t, imaxabs, labs, ldiv, ldiv_t, llabs, lldiv } from "./integer-math.ts";
export { localeconv, setlocale, struct_lconv } from "./locale.ts";
export {
  aligned_alloc,
  alloca,
  calloc,
  free,
  malloc,
  memalign,
  posix_memalign,
  realloc,
  reallocarray,
} from "./malloc.ts";
export {
  bcmp,
  bcopy,
  bzero,
  ffs,
  memccpy,
  memchr,
  memcmp,
  memcpy,
  memmem,
  memmove,
  mempcpy,
  memrchr,
  memset,
} from "./memory.ts";
export { atof, strtod, strtof, strtold } from "./parse-float.ts";
export { atoi, atol, atoll, strtoimax, strtol, strtoll, strtoul, strtoull, strtoumax } from "./parse-integer.ts";
export { drand48, lrand48, mrand48, rand, rand_r, random, srand, srand48, srandom } from "./random.ts";
export { runMain } from "./run-main.ts";
export { jumpValue, longjmp } from "./setjmp.ts";
export { bsearch, bsearchAsync, qsort, qsortAsync } from "./sort.ts";
export { FILE, stderr, stdin, stdout } from "./stdio/file.ts";
export {
  clearerr,
  fclose,
  fdopen,
  feof,
  ferror,
  fflush,
  fgetpos,
  fileno,
  fopen,
  freopen,
  fseek,
  fseeko,
  fsetpos,
  ftell,
  ftello,
  rewind,
  setbuf,
  setlinebuf,
  setvbuf,
} from "./stdio/open.ts";
export {
  asprintf,
  dprintf,
  fprintf,
  printf,
  snprintf,
  sprintf,
  vasprintf,
  vfprintf,
  vprintf,
  vsnprintf,
  vsprintf,
} from "./stdio/printf.ts";
export { fgetc, fgets, fread, getc, getchar, getdelim, getline, gets, ungetc } from "./stdio/read.ts";
export { fscanf, scanf, sscanf, vfscanf, vscanf, vsscanf } from "./stdio/scanf.ts";
export { fputc, fputs, fwrite, perror, putc, putchar, puts } from "./stdio/write.ts";
export {
  index,
  rindex,
  strcasestr,
  strchr,
  strchrnul,
  strcspn,
  strpbrk,
  strrchr,
  strsep,
  strspn,
  strstr,
  strtok,
  strtok_r,
} from "./string-search.ts";
export {
  stpcpy,
  strcasecmp,
  strcat,
  strcmp,
  strcoll,
  strcpy,
  strdup,
  strlcat,
  strlcpy,
  strlen,
  strncasecmp,
  strncat,
  strncmp,
  strncpy,
  strndup,
  strnlen,
  strxfrm,
} from "./string.ts";
