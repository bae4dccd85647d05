import type { LibraryEntry } from "./entry.ts";

/** The runtime's functions for C++, by the names that headers/cpp binds them to. A sign stands for JavaScript's operator. */
export const CPP_ROWS: readonly (readonly [names: string, entry: LibraryEntry])[] = [
  ["+ === !== < <= > >= .length charAt findText findLastText compareText", { pure: true }],
  ["findFirstOf findFirstNotOf findLastOf findLastNotOf", { pure: true }],
  ["stringOf stringOfChars digitsOf charText partOf spliced resized withChar c_str", { pure: true, result: "new" }],
  ["stringOfBytes", { args: { 0: "reads bytes" }, pure: true, result: "new" }],
  [".write", { args: { 1: "reads bytes" }, result: 0 }],
  ["create newElements", { pure: true, result: "new" }],
  ["becomes renew dynamicCast", { result: 1 }],
  ["cleared", { args: { 0: "writes bytes" }, result: 0 }],
  ["throwException", { args: { 0: "keeps", 2: "keeps" }, callback: { waiting: "itself" }, leaves: "jumps" }],
  [
    "cursorAt beginOf endOf each$ eachOfArray$ eachEntry$ sameCursor findBetween ordered$ .plus .size$ .slice .copy .begin .end .last",
    { pure: true },
  ],
  [".find .has .count .lowerBound .upperBound .equalRange", { pure: true }],
  [".push .unshift .insert .add .entry .set repeated resizeArray insertAt", { args: { 1: "keeps", 2: "keeps" } }],
  [".entryOrNew", { args: { 1: "keeps" } }],
  ["rethrow passOn", { leaves: "jumps" }],
];

/** Whether a C++ exception starts, or goes on, in it. */
export const THROWERS: ReadonlySet<string | undefined> = new Set(["throwException", "rethrow"]);
