import type { CFunction, Expr, Stmt } from "../ir/tree.ts";
import { directCallee } from "../ir/walk.ts";
import { CPP_ROWS } from "./cpp-library.ts";
import type { LibraryEntry } from "./entry.ts";

const AWAITED = { waiting: "itself" } as const;
const COPIES_BYTES: LibraryEntry = {
  args: { 0: "writes bytes", 1: "reads bytes" },
  copies: { from: 1, to: 0, size: 2 },
  result: 0,
};
const FILLS_TEXT: LibraryEntry = { args: { 0: "writes text" }, result: 0 };
const APPENDS_TEXT: LibraryEntry = { args: { 0: "appends text" }, result: 0, onlyFills: true };
const RECEIVES: LibraryEntry = { args: { 1: "writes bytes" }, transfers: 1 };
const SENDS: LibraryEntry = { args: { 1: "reads bytes" }, transfers: 1 };
const FINDS_IN_TEXT: LibraryEntry = { args: { 0: "reads text" }, result: 0, pure: true };

/** Each function is named once. Those that share a row do the same as far as the compiler is concerned. */
export const LIBRARY_ROWS: readonly (readonly [names: string, entry: LibraryEntry])[] = [
  // Memory
  ["malloc", { idiom: "allocate", result: "new" }],
  ["calloc", { idiom: "allocate zeros", result: "new" }],
  ["realloc", { idiom: "resize", result: 0 }],
  ["reallocarray", { result: 0 }],
  ["alloca aligned_alloc memalign strndup", { result: "new" }],
  ["strdup", { idiom: "duplicate text", result: "new" }],
  ["free", { idiom: "free" }],
  ["memset", { idiom: "fill bytes", args: { 0: "writes bytes" }, result: 0, onlyFills: true }],
  ["bzero", { idiom: "zero bytes", args: { 0: "writes bytes" } }],
  ["memcpy", { ...COPIES_BYTES, idiom: "copy bytes", onlyFills: true }],
  ["memmove", { ...COPIES_BYTES, idiom: "move bytes" }],
  ["mempcpy", COPIES_BYTES],
  ["bcopy", { args: { 0: "reads bytes", 1: "writes bytes" }, copies: { from: 0, to: 1, size: 2 } }],
  ["memcmp bcmp", { idiom: "compare bytes", args: { 0: "reads bytes", 1: "reads bytes" }, pure: true }],
  ["memchr memrchr", { args: { 0: "reads bytes" }, result: 0, pure: true }],

  // Text
  ["strcpy", { ...FILLS_TEXT, idiom: "copy text", onlyFills: true }],
  ["strcpy_s", { args: { 0: "writes text" }, idiom: "copy text", limit: 1, stopsAtLimit: true }],
  ["strncpy", { idiom: "copy part", args: { 0: "writes bytes" }, result: 0, onlyFills: true }],
  ["strcat", { ...APPENDS_TEXT, idiom: "append text" }],
  ["strncat", { ...APPENDS_TEXT, idiom: "append part" }],
  ["strcat_s", { args: { 0: "appends text" }, idiom: "append text", limit: 1, stopsAtLimit: true }],
  ["strlcat", { args: { 0: "appends text" } }],
  ["strlcpy cftime ascftime", { args: { 0: "writes text" } }],
  ["strlen", { idiom: "length", pure: true }],
  ["strcmp", { idiom: "compare text", pure: true }],
  ["strncmp", { idiom: "compare part", pure: true }],
  ["strstr strchr strrchr", { ...FINDS_IN_TEXT, idiom: "search text" }],
  ["strpbrk", { ...FINDS_IN_TEXT, idiom: "search set" }],
  ["index rindex strchrnul strcasestr", FINDS_IN_TEXT],
  ["strptime", { args: { 0: "reads text" }, result: 0 }],
  ["dirname basename", { result: 0 }],
  ["strtok", { args: { 0: "keeps" }, stateful: true }],
  ["strcasecmp strncasecmp strspn strcspn strerror atoi atol atoll atof toupper tolower", { pure: true }],
  ["isalnum isalpha isascii iscntrl isdigit isgraph islower isprint ispunct", { pure: true }],
  ["isspace", { pure: true, accepts: " \t\n\v\f\r" }],
  ["isblank", { pure: true, accepts: " \t" }],
  ["isupper isxdigit", { pure: true }],
  ["regexec", { idiom: "match pattern" }],

  // Formats
  ["sprintf", { idiom: "format", format: "printf", args: { 0: "writes text" }, onlyFills: true }],
  ["sprintf_s", { idiom: "format", format: "printf", args: { 0: "writes text" }, limit: 1, stopsAtLimit: true }],
  ["snprintf", { idiom: "format part", format: "printf", args: { 0: "writes text" }, limit: 1, onlyFills: true }],
  ["vsprintf", { format: "printf", args: { 0: "writes text" } }],
  ["vsnprintf", { format: "printf", args: { 0: "writes text" }, limit: 1 }],
  ["printf fprintf", { format: "printf", onlyPrints: true }],
  ["dprintf asprintf syslog vprintf vfprintf vdprintf vasprintf vsyslog", { format: "printf" }],
  ["scanf fscanf sscanf vscanf vfscanf vsscanf", { format: "scanf" }],

  // Numbers
  ["abs labs llabs fabs floor ceil round sqrt pow fmod isfinite isinf isnan isnormal", { pure: true }],

  // Files
  ["fgets", { ...FILLS_TEXT, idiom: "read line", limit: 1 }],
  ["gets", { ...FILLS_TEXT, idiom: "read input line" }],
  ["puts fputs putchar", { onlyPrints: true }],
  ["fread", { args: { 0: "writes bytes" }, transfers: 0 }],
  ["fwrite", { args: { 0: "reads bytes" }, transfers: 0 }],
  ["pread", RECEIVES],
  ["pwrite", SENDS],
  ["read", { ...RECEIVES, blocks: "twin" }],
  ["write", { ...SENDS, blocks: "twin" }],
  ["fcntl", { blocks: "twin" }],
  ["fdopen readv writev", { blocks: "always" }],
  ["readAsync recv recvfrom", { ...RECEIVES, waits: true }],
  ["writeAsync send sendto", { ...SENDS, waits: true }],
  ["fcntlAsync flock lockf", { waits: true }],
  ["setbuf setvbuf setbuffer", { args: { 1: "keeps" } }],
  ["getcwd", { ...FILLS_TEXT, limit: 1 }],
  ["pclose flockfile select", { waits: true }],
  ["ftw nftw twalk pthread_once", { waits: true, callback: AWAITED }],

  // Time
  ["strftime", { idiom: "format time", args: { 0: "writes text" }, limit: 1 }],
  ["ctime_r", { args: { 0: "reads bytes", 1: "writes text" }, takesNumber: 0, result: 1 }],
  ["asctime_r", { args: { 1: "writes text" }, result: 1 }],

  ["time", { idiom: "tell time" }],
  ["localtime gmtime ctime", { args: { 0: "reads bytes" }, takesNumber: 0, stateful: true }],
  ["localtime_r gmtime_r", { args: { 0: "reads bytes" }, takesNumber: 0, result: 1 }],
  ["asctime", { stateful: true }],
  ["sleep usleep nanosleep pause", { waits: true }],

  // Sorting and searching
  ["qsort", { callback: { waiting: "twin", given: [0, 0] } }],
  ["bsearch", { callback: { waiting: "twin", given: [0, 1] }, result: 1 }],

  // The process
  ["getenv getppid getuid getgid isatty", { pure: true }],
  ["getpid", { pure: true, steady: true }],
  ["gethostname", { args: { 0: "writes bytes" } }],
  ["initstate", { args: { 1: "keeps" }, stateful: true }],
  ["setstate", { args: { 0: "keeps" }, stateful: true }],
  ["putenv", { args: { 0: "keeps" }, stateful: true }],
  ["getopt", { args: { 2: "reads text" }, stateful: true, givesCharacter: true }],
  ["getopt_long", { args: { 2: "reads text" }, stateful: true }],
  ["setenv unsetenv chdir inet_ntoa hsearch", { stateful: true }],
  ["exit abort", { leaves: "exits" }],
  ["atexit", { starts: "handler", callback: AWAITED }],
  ["signal sigset", { starts: "handler", callback: AWAITED, args: { 1: "keeps" }, interrupts: "by number" }],
  ["sigaction", { starts: "handler", interrupts: "by number" }],
  ["alarm setitimer", { interrupts: "by alarm" }],
  ["raise kill killpg sigsend sigsuspend sigwait pthread_kill thr_kill", { waits: true }],
  ["setjmp _setjmp sigsetjmp", { builtIn: "setjmp" }],
  ["longjmp", { leaves: "jumps" }],
  ["__builtin_va_start", { builtIn: "va_start" }],
  ["__builtin_va_copy", { builtIn: "va_copy" }],

  // Other processes
  ["fork vfork daemon", { forks: true, waits: true }],
  ["execl execlp", { readsTexts: true }],
  ["dlopen dlsym", { loadsLibrary: true }],
  ["pthread_atfork", { starts: "handler", callback: AWAITED }],
  ["wait waitpid semop semtimedop msgsnd msgrcv", { waits: true }],
  ["sigqueue sendmsg recvmsg", { waits: true }],
  ["mq_send mq_timedsend", { ...SENDS, waits: true }],
  ["mq_receive mq_timedreceive", { ...RECEIVES, waits: true }],
  ["setsockopt", { args: { 3: "reads bytes" } }],
  ["getsockopt", { args: { 3: "writes bytes" } }],
  ["pipe pipe2 mkfifo socket socketpair", { opensChannel: true }],
  ["accept accept4 connect poll pselect epoll_wait", { waits: true }],
  ["gethostbyname gethostbyaddr getaddrinfo getnameinfo", { waits: true }],

  // Threads
  ["pthread_create thr_create", { starts: "thread", callback: AWAITED }],
  ["pthread_key_create thr_keycreate", { callback: AWAITED }],
  ["pthread_cleanup_push", { callback: AWAITED }],
  ["pthread_cleanup_pop", { waits: true }],
  ["pthread_exit thr_exit", { leaves: "ends thread" }],
  ["pthread_join pthread_barrier_wait pthread_spin_lock sched_yield thr_join thr_yield yield", { waits: true }],
  ["pthread_mutex_lock pthread_mutex_timedlock pthread_cond_wait pthread_cond_timedwait", { waits: true }],
  ["pthread_rwlock_rdlock pthread_rwlock_wrlock", { waits: true }],
  ["pthread_rwlock_timedrdlock pthread_rwlock_timedwrlock", { waits: true }],
  ["mutex_lock cond_wait cond_timedwait cond_reltimedwait rw_rdlock rw_wrlock", { waits: true }],
  ["sem_wait sem_timedwait sema_wait sema_timedwait sema_reltimedwait", { waits: true }],

  // The precompilers' libraries
  ["ECPGtrans", { waits: true }],
  ["sqlglm sqlgls", { args: { 0: "writes bytes" } }],
  ["sqlglmt sqlglst", { args: { 1: "writes bytes" } }],
  ["PGTYPESdate_to_asc PGTYPESdate_dayofweek PGTYPESdate_from_timestamp", { pure: true }],
  ["PGTYPESnumeric_to_asc PGTYPESinterval_to_asc rdayofweek risnull", { pure: true }],
  ["byleng", { args: { 0: "reads bytes" }, pure: true }],
  ["ldchar", { args: { 0: "reads bytes" } }],
];

const ENTRIES = new Map(
  [...LIBRARY_ROWS, ...CPP_ROWS].flatMap(([names, entry]) => names.split(" ").map((name) => [name, entry])),
);
const NOTHING_STATED: LibraryEntry = {};

/** Undefined for a function that is not the library's. */
export function entryOf(fn: CFunction | undefined): LibraryEntry | undefined {
  if (!fn || (fn.library === undefined && fn.definition)) return undefined;
  const entry = ENTRIES.get(fn.spelling ?? fn.name);
  return fn.library !== undefined ? (entry ?? NOTHING_STATED) : entry?.builtIn && entry;
}

/** What the compiler makes of a call by itself. */
export const builtInOf = (call: Expr | Stmt | undefined): LibraryEntry["builtIn"] =>
  call?.kind === "call" ? entryOf(directCallee(call))?.builtIn : undefined;
