export type Dialect = "ecpg" | "proc" | "informix";

export interface SourceFile {
  /** Relative to the input, with forward slashes. A bundled header is "<stdio.h>". */
  readonly path: string;
  /** Decoded, with "\n" line ends. A byte that is no text in `encoding` is a `rawByte`. */
  readonly text: string;
  /** The name of a runtime codec; "ascii" when every encoding reads it alike. */
  readonly encoding: string;
  readonly bundled: boolean;
  /** Set on a copy, under a path of its own, of a file that two programs build differently. */
  readonly variantOf?: SourceFile;
}

export interface Place {
  readonly file: SourceFile;
  /** Both count from 1. */
  readonly line: number;
  readonly column: number;
}

/** How one source file was built. */
export interface BuildSettings {
  readonly dialect: Dialect;
  readonly includeFolders: readonly string[];
  /** `NAME` or `NAME=value`, as after `-D`. */
  readonly defines: readonly string[];
  /** The same, given to the precompiler: `EXEC SQL IFDEF` sees these, and ECPG replaces them in SQL. */
  readonly sqlDefines?: readonly string[];
  /** The build shows the precompiler's command. Otherwise Pro*C is taken to know the compiler's defines too. */
  readonly sqlDefinesAreAll?: boolean;
  /**
   * Precompiler options, with names in lower case. Pro*C's are as in its manual (`char_map` → "string").
   * ECPG's are `autocommit`, `no_indicator`, `prepare`, `questionmarks` → "yes", and `compat` → "oracle".
   */
  readonly precompiler: ReadonlyMap<string, string>;
}

export const nameOfDefine = (define: string): string => define.replace(/\W.*/s, "");
