import type { ArrayType } from "./array-type.ts";
import type { Block } from "./block.ts";
import type { CType } from "./c-type.ts";
import { CharPtr } from "./char-pointer.ts";
import type { Pointer } from "./pointer.ts";
import { ScalarType } from "./scalars.ts";
import type { Member } from "./struct.ts";

export type ViewClass<View> = new (block: Block, at: number, length: number) => View;

const VIEW_METHODS: Readonly<Record<string, string>> = {
  char: "Int8",
  uchar: "Uint8",
  short: "Int16",
  ushort: "Uint16",
  int: "Int32",
  uint: "Uint32",
  float: "Float32",
  double: "Float64",
};

function reading(type: CType<unknown>, index: number, place: string): string {
  if (type.kind !== "array") return `type${index}.read(${place})`;
  const { element, length } = type as unknown as ArrayType<Pointer, unknown>;
  return `${element.kind === "char" ? "new CharPtr" : `type${index}.element.pointerAt`}(${place}, ${length})`;
}

function accessors({ name, type, offset }: Member, index: number): string {
  const key = JSON.stringify(name);
  const method = type instanceof ScalarType ? VIEW_METHODS[type.kind] : undefined;
  const [block, at] = ["this.$block", `this.$at + ${offset}`];
  const check = `${block}.check(${at}, ${type.size});`;
  const read = method
    ? `${check} return ${block}.view.get${method}(${at}, true);`
    : `return ${reading(type, index, `${block}, ${at}`)};`;
  const write = method
    ? `${check} ${block}.view.set${method}(${at}, value, true);`
    : `type${index}.write(${block}, ${at}, value);`;
  return `get ${key}() { ${read} } set ${key}(value) { ${write} }`;
}

/**
 * The class of one struct's views, compiled from text. Closures would share one set of type feedback
 * among all structs, and be several times slower. Only quoted names and numbers enter the text.
 */
export function compileView<View>(members: readonly Member[], base: object): ViewClass<View> {
  const source = `return class {
    constructor(block, at, length) { this.$block = block; this.$at = at; this.$length = length; }
    ${members.map(accessors).join("\n")}
  }`;
  const compile = new Function("CharPtr", ...members.map((_, index) => `type${index}`), source);
  const View = compile(CharPtr, ...members.map(({ type }) => type)) as ViewClass<View>;
  Object.setPrototypeOf(View.prototype, base);
  return View;
}
