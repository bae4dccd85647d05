import * as ts from "../print/build.ts";
import type { Traits, TsExpr } from "../print/tree.ts";

/** The exports of the runtime that code is built from, beyond the C library. The others are taken to have effects. */
const ROWS: readonly (readonly [names: string, traits: Traits])[] = [
  ["NULL", { isNull: true }],
  ["ch i8 i16 i32 i64 u8 u16 u32 u64 toInt toLong toUlong", { call: "computes" }],
  ["cast charCode charsOf sizeof same elementsBetween", { call: "reads" }],
  ["advance ref elementAfter pointerTo", { call: "reads", keepsType: true }],
  ["handleOf", { call: "reads", takesNull: [0] }],
  ["behindHandle", { call: "reads" }],
  ["firstOf arrayFrom", { call: "reads", keepsType: true, takesNull: [0] }],
  ["cstr textArray memberTextArray", { call: "allocates" }],
  ["struct union shape rowShape textShape textMember array ptr functionPtr varchar bytea", { call: "describes" }],
  ["chars orNull", { call: "describes" }],
  ["field", { call: "reads" }],
  ["sqlRow", { call: "allocates", makes: "row" }],
  ["textOf", { call: "reads", text: "gives" }],
  ["formatted left mid", { text: "gives" }],
  ["fit", { text: "bounds" }],
  ["out outMember", { loan: "lends" }],
  ["fill fillTuple", { loan: "collects" }],
  ["int char uchar short ushort uint smallLong bool float double longDouble", { type: "number" }],
  ["CString Ptr", { type: "pointer" }],
  ["Pointer", { type: "any pointer" }],
  ["CText Format", { type: "any text" }],
  ["text", { type: "string" }],
];

export const RUNTIME_TRAITS: ReadonlyMap<string, Traits> = new Map(
  ROWS.flatMap(([names, traits]) => names.split(" ").map((name) => [name, traits])),
);

const ALLOCATORS = {
  create: { call: "allocates", makes: "struct" },
  cell: { call: "allocates", makes: "cell" },
  array: { call: "allocates" },
} as const;

/** New storage of a type. */
export function allocation(descriptor: TsExpr, method: keyof typeof ALLOCATORS, ...args: TsExpr[]): TsExpr {
  return { kind: "call", callee: ts.member(descriptor, method), args, traits: ALLOCATORS[method] };
}

export const contentsOf = (pointer: TsExpr): TsExpr => ({
  kind: "member",
  object: pointer,
  name: "value",
  means: "contents",
});

export const sizeOfType = (descriptor: TsExpr): TsExpr => ({
  kind: "member",
  object: descriptor,
  name: "size",
  means: "size",
});
