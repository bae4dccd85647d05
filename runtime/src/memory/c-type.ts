import type { Block } from "./block.ts";
import type { Pointer } from "./pointer.ts";

export type ScalarKind =
  | "bool"
  | "char"
  | "uchar"
  | "short"
  | "ushort"
  | "int"
  | "uint"
  | "long"
  | "ulong"
  | "float"
  | "double";

export type TypeKind = ScalarKind | "pointer" | "function" | "array" | "struct";

/** A C type at run time. It reads as `T`, is written or initialised from `Init`, and is pointed at by `P`. */
export interface CType<T, Init = never, P extends Pointer = Pointer> {
  readonly kind: TypeKind;
  readonly size: number;
  readonly align: number;
  read(block: Block, at: number): T;
  write(block: Block, at: number, value: Init): void;
  pointerAt(block: Block, at: number, length: number): P;
}

/** The TypeScript type of a C type's values. */
export type ValueOf<Type> = Type extends { read(block: Block, at: number): infer T } ? T : never;

/** What a C type is initialised from. */
export type InitOf<Type> = Type extends { write(block: Block, at: number, value: infer Init): void } ? Init : never;
