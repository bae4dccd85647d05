import type { Random } from "./random.ts";
import type { Aggregate, Scalar, Type } from "./types.ts";
import type { Value } from "./values.ts";

/** A variable, or what a pointer points at. */
export interface Root {
  readonly text: string;
  readonly type: Type;
  /** It lives as long as the program, and other functions see it. */
  readonly isShared: boolean;
  /** The pointer that it is reached through. */
  readonly pointer?: string;
}

export interface Parameter {
  readonly type: Scalar | Aggregate;
  readonly isPointer: boolean;
}

export interface Callee {
  /** Several where the functions share a signature and stand in a table. */
  readonly names: readonly string[];
  readonly table: string | undefined;
  readonly result: Scalar | Aggregate;
  readonly parameters: readonly Parameter[];
  /** It changes nothing outside itself, so it can be called anywhere in an expression. */
  readonly isPure: boolean;
  readonly cost: number;
}

/** What the function being written has gathered. */
export interface Body {
  readonly declarations: string[];
  /** About how many statements a call runs. */
  cost: number;
  names: number;
}

export interface Scope {
  readonly random: Random;
  readonly body: Body;
  readonly isPure: boolean;
  readonly result: Scalar | Aggregate | undefined;
  readonly roots: readonly Root[];
  /** Locals whose address is never taken, so an expression can change one without a hidden conflict. */
  readonly privates: readonly Value[];
  /** Loop counters and named constants. */
  readonly readOnly: readonly Value[];
  readonly callees: readonly Callee[];
  /** How often the code here runs in one call. */
  readonly repeats: number;
  /** The statements that leave from here: break, continue, and gotos forward. */
  readonly exits: readonly string[];
}

export const freshName = ({ body }: Scope, prefix: string): string => `${prefix}${body.names++}`;
