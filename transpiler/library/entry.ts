/**
 * What a function does with the memory behind a pointer argument. Text is read no further than its NUL, and has one
 * after it once written. Only with "keeps" does the library hold on to the pointer.
 */
export type ArgumentRole = "reads text" | "reads bytes" | "writes text" | "appends text" | "writes bytes" | "keeps";

/** An operation for which the output has a plainer form. Its arguments stand as in the function named beside it. */
export type Idiom =
  | "allocate" // malloc
  | "allocate zeros" // calloc
  | "resize" // realloc
  | "free"
  | "zero bytes" // bzero
  | "fill bytes" // memset
  | "copy bytes" // memcpy
  | "move bytes" // memmove
  | "copy text" // strcpy
  | "duplicate text" // strdup
  | "copy part" // strncpy
  | "append text" // strcat
  | "append part" // strncat
  | "format" // sprintf
  | "format part" // snprintf
  | "format time" // strftime
  | "tell time" // time
  | "read line" // fgets
  | "read input line" // gets
  | "length" // strlen
  | "compare text" // strcmp
  | "compare part" // strncmp
  | "compare bytes" // memcmp
  | "search text" // strstr
  | "search set" // strpbrk
  | "match pattern"; // regexec

/**
 * What a library function does, beyond what its prototype says. With nothing stated, it has effects, returns at once,
 * reads a `const char *` as text, and may keep any pointer that it could hand back or that leads to other pointers.
 */
export interface LibraryEntry {
  /** By position. */
  readonly args?: Readonly<Record<number, ArgumentRole>>;
  /** Its result is new memory, or points into the argument at this position. */
  readonly result?: "new" | number;
  readonly idiom?: Idiom;
  /** The argument that bounds what it writes. Without that argument, the rest stand as the idiom's do. */
  readonly limit?: number;
  /** It stops the program rather than pass its `limit`, as Microsoft's `strcpy_s` does. */
  readonly stopsAtLimit?: true;
  /** It copies the bytes of one argument to another, with any pointers among them. */
  readonly copies?: { readonly from: number; readonly to: number; readonly size: number };
  /** The argument whose bytes go to or come from a file. */
  readonly transfers?: number;
  /** Its last fixed parameter is a format of this family, or the one before its `va_list` is. */
  readonly format?: "printf" | "scanf";
  /** It only reads the texts in its `...`. */
  readonly readsTexts?: true;
  /** It changes nothing, so the order of its calls does not matter. */
  readonly pure?: true;
  /** It tells whether its argument is one of these characters, in every locale. */
  readonly accepts?: string;
  /** It takes this argument, a pointer to a number, as the number too. */
  readonly takesNumber?: number;
  /** Its result is one byte, or -1. */
  readonly givesCharacter?: true;
  /** It gives the same every time, until the process forks. */
  readonly steady?: true;
  /** It changes nothing but its first argument's memory. */
  readonly onlyFills?: true;
  /** It changes nothing but a stream, unless its format has `%n`. */
  readonly onlyPrints?: true;
  /** It keeps something from one call to the next. */
  readonly stateful?: true;
  /** It returns a promise. Threads and signal handlers can run meanwhile. */
  readonly waits?: true;
  /**
   * How it takes a callback that waits: as it is, or through a twin named `…Async`. Otherwise it cannot.
   * `given` lists the arguments that the callback's own point into.
   */
  readonly callback?: { readonly waiting: "itself" | "twin"; readonly given?: readonly number[] };
  /** From then on, code can run that no call leads to. */
  readonly starts?: "thread" | "handler";
  /** From then on, a signal can cut a wait short: the one in its first argument, or SIGALRM. */
  readonly interrupts?: "by number" | "by alarm";
  /** It makes a socket or a pipe, at which a read or a write can wait without end. */
  readonly opensChannel?: true;
  /** It blocks the whole process on a socket, a pipe or a lock. With "twin", one named `…Async` does not. */
  readonly blocks?: "twin" | "always";
  /** It gives the addresses of native code. */
  readonly loadsLibrary?: true;
  /** Node must have been started for it. */
  readonly forks?: true;
  /** After "exits", handlers run and the program ends. After "jumps" and "ends thread", it goes on somewhere else. */
  readonly leaves?: "exits" | "jumps" | "ends thread";
  /** The compiler translates it, and the runtime has no export for it. */
  readonly builtIn?: "setjmp" | "va_start" | "va_copy";
}
