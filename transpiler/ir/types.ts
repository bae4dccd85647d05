import type { Place } from "../../rules/place.ts";
import type { Comment } from "../source/token.ts";
import type { ClassFacts, CppForm } from "./cpp.ts";
import type { Expr } from "./tree.ts";

interface Qualified {
  /** The typedef it was named by. */
  readonly alias?: Typedef | undefined;
  readonly isConst?: boolean | undefined;
  /** An alignment that an attribute asks for. */
  readonly align?: number | undefined;
  /** Stands in for the type of something that a missing header declares; see `Guesses`. */
  readonly guess?: string | undefined;
  readonly cpp?: CppForm | undefined;
}

export interface VoidType extends Qualified {
  readonly kind: "void";
}

export interface IntegerType extends Qualified {
  readonly kind: "integer";
  /** The signedness is apart: `unsigned char` is "char". */
  readonly name: "bool" | "char" | "short" | "int" | "long" | "long long";
  readonly size: 1 | 2 | 4 | 8;
  readonly signed: boolean;
  /** `signed char`, which only `_Generic` tells from `char`. */
  readonly spelledSigned?: boolean | undefined;
  /** 64 bits wide, but held in a number: `__size` and `__count` in the bundled headers. */
  readonly small?: boolean | undefined;
  /** Only ever 0 or 1, and held in a `boolean`. No source has this type. */
  readonly truth?: boolean | undefined;
  readonly enumeration?: Enumeration | undefined;
}

export interface FloatType extends Qualified {
  readonly kind: "float";
  readonly size: 4 | 8 | 16;
}

export interface PointerType extends Qualified {
  readonly kind: "pointer";
  readonly target: CType;
  /** To plain structs, and held as the array that starts with its target. No source has this type. */
  readonly many?: true | undefined;
}

export interface ArrayType extends Qualified {
  readonly kind: "array";
  readonly element: CType;
  /** Undefined for `[]`, and where only `lengthExpr` tells it at run time. */
  readonly length: number | undefined;
  readonly lengthExpr?: Expr | undefined;
}

export interface RecordType extends Qualified {
  readonly kind: "record";
  readonly record: CRecord;
}

export interface FunctionType extends Qualified {
  readonly kind: "function";
  readonly result: CType;
  readonly parameters: readonly CType[];
  readonly variadic: boolean;
  /** False for `f()`, which says nothing of the parameters. */
  readonly prototyped: boolean;
}

export type CType = VoidType | IntegerType | FloatType | PointerType | ArrayType | RecordType | FunctionType;

/** What stood around a construct in the source. */
export interface Trivia {
  readonly comments?: readonly Comment[] | undefined;
  readonly trailing?: Comment | undefined;
  readonly blankLineBefore?: boolean | undefined;
}

export interface Field {
  /** Made up for an anonymous member. */
  readonly name: string;
  readonly type: CType;
  readonly anonymous: boolean;
  readonly bits: number | undefined;
  /** The least alignment that an attribute gives it, even in a packed struct. */
  readonly aligned?: number | undefined;
  readonly packed?: boolean | undefined;
  readonly trivia: Trivia;
  bitOffset: number;
  /** For an array of `char` arrays, what stands for all its elements. Made when it is first asked for. */
  elements?: Field;
}

/** A struct or union. */
export interface CRecord {
  readonly tag: string | undefined;
  readonly union: boolean;
  place: Place;
  /** Undefined while it is incomplete. */
  fields: Field[] | undefined;
  size: number;
  align: number;
  pack: number | undefined;
  /** The least alignment that an attribute gives it. */
  aligned?: number | undefined;
  /** The first typedef for it. */
  typedefName: string | undefined;
  /** The runtime module that exports it, for a struct of a bundled header. */
  library: string | undefined;
  /** Set for `varchar x[n]` and `bytea x[n]`, whose fields are `len` and `arr`. */
  varying: { readonly kind: "varchar" | "bytea"; readonly module: "ecpg" | "proc" } | undefined;
  /** It comes from a missing header, and its members from their uses. */
  inferred: boolean;
  class?: ClassFacts | undefined;
  trivia: Trivia;
}

export interface Typedef {
  readonly kind: "typedef";
  readonly name: string;
  readonly type: CType;
  readonly place: Place;
  trivia: Trivia;
}

export interface Enumeration {
  readonly tag: string | undefined;
  readonly place: Place;
  readonly members: Enumerator[];
}

export interface Enumerator {
  readonly kind: "enumerator";
  readonly name: string;
  readonly value: bigint;
  readonly place: Place;
  trivia: Trivia;
}
