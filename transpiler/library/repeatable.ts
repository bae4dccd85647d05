import type { CFunction } from "../ir/tree.ts";
import { entryOf } from "./table.ts";

const NAMES = [
  // They touch only the program's memory, or the clock.
  "malloc calloc realloc reallocarray alloca free strdup strndup bzero bcopy memmove mempcpy memccpy memmem",
  "strcpy_s strcat_s sprintf_s strlcpy strlcat stpcpy stpncpy strnlen strsep strtok_r strcoll qsort bsearch lfind",
  "strtol strtoul strtoll strtoull strtod strtof strtold sscanf vsscanf vsprintf vsnprintf asprintf vasprintf",
  "div ldiv trunc rint nearbyint lround llround lrint modf frexp ldexp exp log log10 log2 sin cos tan atan atan2",
  "fmin fmax floorf ceilf roundf fabsf htons htonl ntohs ntohl toascii __builtin_va_start __builtin_va_copy",
  "time clock gettimeofday clock_gettime ftime difftime mktime timegm strftime strptime cftime ascftime",
  "localtime gmtime ctime asctime localtime_r gmtime_r ctime_r asctime_r rand_r sqlglm sqlgls",
  // The runtime holds back what they write, and can take back what they read or remember.
  "vprintf vfprintf dprintf fputc putc fwrite fflush perror sqlprint write fileno ftell ftello feof ferror clearerr",
  "fgets fgetc getc getchar ungetc fread fscanf scanf getline getdelim strtok rand srand random srandom",
  // They leave the loop, which then waits for the database.
  "exit _exit _Exit abort longjmp __assert_fail",
  // The runtime stops short of them, and has the turn run again with no guesses.
  "fopen fclose unlink remove rename access fsync mkdir rmdir chmod system sleep usleep nanosleep",
];

const REPEATABLE = new Set(NAMES.flatMap((names) => names.split(" ")));
const ONLY_COMPUTING = /^(pgtypes|informix)$/;

/** Whether a loop that calls this library function can run ahead of the database, and be rewound. */
export function isRepeatable(fn: CFunction): boolean {
  const entry = entryOf(fn);
  if (!entry || fn.attributes.has("unsupported")) return false;
  const isHarmless = entry.pure ?? entry.onlyFills ?? entry.onlyPrints ?? false;
  return (
    isHarmless || fn.attributes.has("of_container") || REPEATABLE.has(fn.name) || ONLY_COMPUTING.test(fn.library ?? "")
  );
}
