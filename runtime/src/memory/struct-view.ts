import type { ArrayType } from "./array-type.ts";
import type { Block } from "./block.ts";
import type { CType } from "./c-type.ts";
import { memberOutside, type Pointer, UNSIZED } from "./pointer.ts";
import { ScalarType } from "./scalars.ts";
import type { Member, Struct, StructType } from "./struct.ts";

export type ViewClass<View> = new (block: Block, at: number, length: number) => View;

/** The class of an array's elements or of a struct's views, where the type has one of its own. */
function classOf(type: CType<unknown>): unknown {
  const element = type.kind === "array" ? (type as unknown as ArrayType<Pointer, unknown>).element : type;
  if (element.kind === "struct") return (element as StructType<Struct, unknown>).View;
  return type.kind === "array" && element instanceof ScalarType ? element.Pointer : undefined;
}

function reading(type: CType<unknown>, index: number, place: string): string {
  if (!classOf(type)) return `type${index}.read(${place})`;
  return `new class${index}(${place}, ${type.kind === "array" ? (type as unknown as ArrayType<Pointer, unknown>).length : UNSIZED})`;
}

function accessors({ name, type, offset, text }: Member, index: number, size: number): string {
  const key = JSON.stringify(name);
  const access = type instanceof ScalarType ? type.access : undefined;
  const place = `this.$block, this.$at + ${offset}`;
  const locate = `const block = this.$block, at = this.$at + ${offset};`;
  if (text) {
    return `get ${key}() { ${locate} return at >= block.start && at < block.end
        ? type${index}.read(block, at)
        : memberOutside(this, ${size}, type${index}, ${offset}); }
      set ${key}(value) { type${index}.store(${place}, value); }`;
  }
  const read =
    type instanceof ScalarType
      ? `${locate} return at >= block.start && at + ${type.size} <= block.end
          ? ${access?.read ?? `type${index}.read(block, at)`}
          : memberOutside(this, ${size}, type${index}, ${offset});`
      : `return ${reading(type, index, place)};`;
  const write = access
    ? `${locate} block.check(at, ${type.size}); ${access.write};`
    : `type${index}.write(${place}, value);`;
  return `get ${key}() { ${read} } set ${key}(value) { ${write} }`;
}

/**
 * The class of one struct's views, compiled from text. Closures would share one set of type feedback
 * among all structs, and be several times slower. Only quoted names and numbers enter the text.
 */
export function compileView<View>(members: readonly Member[], size: number, base: object): ViewClass<View> {
  const source = `return class View {
    constructor(block, at, length) { this.$block = block; this.$at = at; this.$length = length; }
    $get(index) { return new View(this.$block, this.$at + index * ${size}, ${UNSIZED}); }
    ${members.map((member, index) => accessors(member, index, size)).join("\n")}
  }`;
  const compile = new Function(
    "memberOutside",
    ...members.flatMap((_, index) => [`type${index}`, `class${index}`]),
    source,
  );
  const View = compile(
    memberOutside,
    ...members.flatMap(({ type, text }) => [text ?? type, classOf(type)]),
  ) as ViewClass<View>;
  Object.setPrototypeOf(View.prototype, base);
  return View;
}
