import type { Random } from "./random.ts";
import { exactConversion } from "./simple-statements.ts";
import {
  type Aggregate,
  declaration,
  INT,
  integer,
  INTEGERS,
  isScalar,
  type Member,
  SCALARS,
  SHORT,
  type Type,
  UCHAR,
  UINT,
} from "./types.ts";
import { literalFor } from "./values.ts";

const arrayOf = (element: Type, length: number): Type => ({ kind: "array", element, length });

export function anyType(aggregates: readonly Aggregate[], random: Random): Type {
  return random.make<Type>([
    [8, () => random.pick(SCALARS)],
    [2, () => (aggregates.length > 0 ? random.pick(aggregates) : undefined)],
    [2, () => arrayOf(random.pick(SCALARS), random.between(2, 4))],
    [1, () => arrayOf(random.pick([arrayOf(random.pick(SCALARS), 2), ...aggregates]), 2)],
  ]);
}

function bitField(random: Random): Type {
  const { name, bits, signed } = random.pick([INT, UINT, UINT, UCHAR, SHORT]);
  return { ...integer(name, random.between(1, bits), signed), isBitField: true };
}

/** A union's members are integers that fill it, so any of them can be read after any was written. */
function unionMembers(random: Random): Member[] {
  return random.several(2, 3, (i) => {
    const type = random.pick(INTEGERS);
    return { name: `u${i}`, type: type.bits === 64 ? type : arrayOf(type, 64 / type.bits) };
  });
}

export function aggregate(
  index: number,
  earlier: readonly Aggregate[],
  random: Random,
): { type: Aggregate; text: string } {
  const kind = random.oneIn(4) ? "union" : "struct";
  const members =
    kind === "union"
      ? unionMembers(random)
      : random.several(2, 5, (i) => ({
          name: `m${i}`,
          type: random.oneIn(3) ? bitField(random) : anyType(earlier.slice(-1), random),
        }));
  const body = members.map(({ name, type }) => `${declaration(type, name)};`).join(" ");
  if (random.oneIn(2))
    return { type: { kind, name: `T${index}`, members }, text: `typedef ${kind} { ${body} } T${index};` };
  return { type: { kind, name: `${kind} S${index}`, members }, text: `${kind} S${index} { ${body} };` };
}

export function initializer(type: Type, random: Random): string {
  if (isScalar(type)) return literalFor(type, random);
  const parts =
    type.kind === "array"
      ? Array.from({ length: type.length }, (_, i) => ({ designator: `[${i}]`, type: type.element }))
      : type.members.map((member) => ({ designator: `.${member.name}`, type: member.type }));
  if (type.kind === "union") return `{ ${initializer(parts[0]!.type, random)} }`;
  const designated = random.oneIn(4);
  const chosen = designated
    ? parts.filter((_, i) => i === 1 || random.oneIn(2)).reverse()
    : parts.slice(0, random.oneIn(4) ? 1 : undefined);
  return `{ ${chosen.map((part) => (designated ? `${part.designator} = ` : "") + initializer(part.type, random)).join(", ")} }`;
}

/** A statement that prints every scalar of a variable. */
export function dump(name: string, whole: Type): string {
  const leaves = (text: string, type: Type): [string, string][] => {
    if (isScalar(type)) return [[exactConversion(type), text]];
    if (type.kind !== "array") return type.members.flatMap((member) => leaves(`${text}.${member.name}`, member.type));
    return Array.from({ length: type.length }, (_, i) => leaves(`${text}[${i}]`, type.element)).flat();
  };
  const all = leaves(name, whole);
  return `printf("${name}: ${all.map(([format]) => format).join(" ")}\\n", ${all.map(([, text]) => text).join(", ")});`;
}
