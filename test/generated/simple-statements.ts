import { Expressions } from "./expressions.ts";
import type { Random } from "./random.ts";
import { freshName, type Root, type Scope } from "./scope.ts";
import { INT, isScalar, promoted, type Scalar, type Type } from "./types.ts";
import { anyOf, asInteger, below, binary, constant, fitting, type Value } from "./values.ts";

const DEPTH = 3;

function conversion(type: Scalar, random: Random): string {
  const flags = ["-", "+", " ", "0", "#"].filter(() => random.oneIn(8)).join("");
  const field =
    flags + (random.oneIn(3) ? random.between(1, 22) : "") + (random.oneIn(4) ? `.${random.below(14)}` : "");
  if (type.kind === "real") return `%${field}${random.pick([..."feg"])}`;
  const letter = random.pick(flags.includes("#") ? [..."xXo"] : promoted(type).signed ? [..."dddix"] : [..."uuuxo"]);
  return `%${field}${type.bits === 64 ? "l" : random.pick(["", "", "", "", "h", "hh"])}${letter}`;
}

/** Shows every bit of a value. */
export const exactConversion = (type: Scalar): string =>
  type.kind === "real" ? "%a" : `%${type.bits === 64 ? "l" : ""}${promoted(type).signed ? "d" : "u"}`;

function print(scope: Scope): string {
  const { random } = scope;
  const expressions = new Expressions(scope);
  const values = random.several(1, 3, () => expressions.value(DEPTH));
  const format = values
    .map(({ type }) => (random.oneIn(2) ? exactConversion(type) : conversion(type, random)))
    .join(" ");
  const args = values.map(({ text }) => text).join(", ");
  return random.make([
    [5, () => `printf("%d: ${format}\\n", __LINE__, ${args});`],
    [1, () => `say("${format}\\n", ${args});`],
    [
      1,
      () =>
        `{ int length = snprintf(text, ${random.between(1, 40)}, "${format}", ${args}); printf("%d %s %zu\\n", length, text, strlen(text)); }`,
    ],
  ]);
}

function targetOf(expressions: Expressions): Value | undefined {
  return expressions.scope.random.oneIn(3) ? expressions.target() : expressions.scalar(expressions.writable, 2);
}

function assignment(scope: Scope): string | undefined {
  const expressions = new Expressions(scope);
  const target = targetOf(expressions);
  if (!target) return undefined;
  const change = scope.random.make<string>([
    [4, () => `${target.text} = ${expressions.storable(target.type, DEPTH)}`],
    [4, () => expressions.update(target, DEPTH - 1)],
    [1, () => expressions.step(target)],
  ]);
  return scope.isPure || !scope.random.oneIn(3)
    ? `${change};`
    : `printf("%d: ${exactConversion(target.type)}\\n", __LINE__, (${change}));`;
}

/** Signed and real arithmetic in place, on a variable that was first made small. */
function accumulation(scope: Scope): string | undefined {
  const { random } = scope;
  const expressions = new Expressions(scope);
  const target = random.oneIn(2)
    ? expressions.target()
    : expressions.scalar(
        scope.roots.filter((root) => !root.isShared),
        0,
      );
  if (!target?.type.signed || target.type.bits < 32) return undefined;
  const isReal = target.type.kind === "real";
  const small = { ...target, least: -1000n, most: 1000n };
  const operator = random.pick(["+", "-", "*"]);
  const right = random.oneIn(2) ? expressions.value(1) : below(expressions.value(2), 1000, random);
  const result = binary(operator, small, right);
  if (!result || fitting(result, target.type) !== result) return undefined;
  const change = random.oneIn(4)
    ? `${target.text}${random.pick(["++", "--"])}`
    : `${target.text} ${operator}= ${right.text}`;
  return `${target.text} ${isReal ? "/= 1e6" : "%= 1000"}; ${change};`;
}

function copy(scope: Scope): string | undefined {
  const { random } = scope;
  const expressions = new Expressions({ ...scope, privates: [] });
  const target = expressions.place(
    expressions.writable,
    ({ type, hasAddress }) => !isScalar(type) && hasAddress && !random.oneIn(4),
    1,
  );
  const source = target && expressions.place(scope.roots, ({ type }) => type === target.type, 1);
  if (!target || !source) return undefined;
  const assignable = target.type.kind !== "array";
  return random.make([
    [4, () => (assignable ? `${target.text} = ${source.text};` : undefined)],
    [
      3,
      () => {
        const call = assignable
          ? expressions.call((callee) => callee.isPure && callee.result === target.type, 2)
          : undefined;
        return call && `${target.text} = ${call.text};`;
      },
    ],
    [2, () => `memmove(&${target.text}, &${source.text}, sizeof ${target.text});`],
    [1, () => `memset(&${target.text}, 0, sizeof ${target.text});`],
  ]);
}

function repoint(scope: Scope): string | undefined {
  const { random } = scope;
  const pointers = scope.roots.filter((root) => root.pointer && !(scope.isPure && root.pointer.startsWith("g")));
  if (pointers.length === 0) return undefined;
  const { pointer, type, isShared } = random.pick(pointers);
  const isGlobal = (root: Root): boolean => /^(\(\*)?g/.test(root.text);
  // A global pointer must not outlive its target, and a pure function must not gain a way to write outside itself.
  const targets = scope.roots.filter((root) =>
    pointer!.startsWith("g") ? isGlobal(root) : isShared || !root.isShared,
  );
  const address = new Expressions(scope).addressOf(type, targets);
  const name = (type as Scalar).name;
  return (
    address &&
    random.make([
      [3, () => `${pointer} = ${address};`],
      [1, () => `{ void *any = ${address}; ${pointer} = any; }`],
      [1, () => `{ ${name} **handle = &${pointer}; *handle = ${address}; }`],
      [1, () => (scope.isPure ? undefined : `printf("%d: %d\\n", __LINE__, ${pointer} == ${address});`)],
    ])
  );
}

/** A call that may change anything, so it stands alone or before a sequence point. */
function call(scope: Scope): string | undefined {
  const { random } = scope;
  const expressions = new Expressions(scope);
  const made = expressions.call((callee) => !callee.isPure, DEPTH);
  if (!made) return undefined;
  const { result } = made.callee;
  if (!isScalar(result)) return `${made.text};`;
  const target = expressions.scalar(
    scope.roots.filter((root) => !root.pointer),
    0,
  );
  return random.make([
    [2, () => `printf("%d: ${exactConversion(result)}\\n", __LINE__, ${made.text});`],
    [2, () => target && `${target.text} = ${fitting(anyOf(made.text, result), target.type).text};`],
    [1, () => `printf("%d: %d\\n", __LINE__, ${expressions.value(1).text} ${random.pick(["&&", "||"])} ${made.text});`],
    [1, () => `${expressions.value(1).text} ? (void)${made.text} : (void)0;`],
  ]);
}

function walk(scope: Scope): string | undefined {
  const { random } = scope;
  const expressions = new Expressions({ ...scope, privates: [] });
  const isRow = (type: Type): boolean => type.kind === "array" && type.element.kind === "integer";
  const row = expressions.place(expressions.writable, ({ type, hasAddress }) => isRow(type) && hasAddress, 0);
  if (row?.type.kind !== "array") return undefined;
  const [element, { length }, cursor] = [row.type.element as Scalar, row.type, freshName(scope, "cursor")];
  const value = asInteger(expressions.value(1), random).text;
  const loop = random.pick([
    `for (${cursor} = ${row.text}; ${cursor} < ${row.text} + ${length}; ${cursor}++) *${cursor} ^= ${value};`,
    `${cursor} = &${row.text}[${length}]; while (${cursor} != ${row.text} && ${cursor}[-1] > 3) *--${cursor} /= 2;`,
    `${cursor} = ${row.text}; *${cursor}++ = ${value}; ${cursor} += ${length - 1}; ${cursor} -= ${below(expressions.value(1), length, random).text};`,
  ]);
  return `{ ${element.name} *${cursor}; ${loop} ${row.text}[0] ^= ${cursor} - ${row.text}; }`;
}

function list(scope: Scope): string {
  const pushes = scope.random.several(1, 3, () => `head = push(head, ${new Expressions(scope).storable(INT, 2)});`);
  return `{ struct node *head = NULL; ${pushes.join(" ")} printf("%u\\n", drain(&head)); }`;
}

function macro(scope: Scope): string | undefined {
  const expressions = new Expressions({ ...scope, privates: [] });
  const a = expressions.scalar(expressions.writable, 0);
  const b = a && expressions.place(expressions.writable, ({ type }) => type === a.type, 0);
  if (!a || !b) return undefined;
  if (scope.isPure || scope.random.oneIn(2)) return `SWAP(${a.type.name}, ${a.text}, ${b.text});`;
  return `SHOW(${scope.random.pick([a, constant(7)]).text});`;
}

const WORDS = [
  '"plain"',
  '"caf\\303\\251"',
  '"\\377\\200 raw"',
  '"tab\\t\\"quoted\\""',
  '"ends\\0here"',
  '"two" " parts"',
];

function words(scope: Scope): string {
  const { random } = scope;
  const small = (): string => below(new Expressions(scope).value(1), 4, random).text;
  const use = random.pick([
    'printf("%s|%-8.4s|%zu\\n", word, word, strlen(word));',
    `printf("%d %s\\n", word[${small()}], word + 2);`,
    'unsigned hash = 5381; while (*word) hash = hash * 33 + *word++; printf("%u\\n", hash);',
    `strcat(strcpy(text, word), ${random.pick(WORDS)}); text[${small()}] ^= 0x41; printf("%s %d\\n", text, strcmp(text, word) < 0);`,
    `char copy[16] = ${random.pick(WORDS)}; strncpy(copy + 1, word, ${small()}); fwrite(copy, 1, sizeof copy, stdout);`,
  ]);
  return `{ const char *word = ${small()} ? ${random.pick(WORDS)} : ${random.pick(WORDS)}; ${use} }`;
}

/** A 64-bit variable that starts small and passes 2^53, which a plain number would round. */
function growth(scope: Scope): string {
  const { random } = scope;
  const start = below(new Expressions(scope).value(1), 4, random).text;
  const step = random.pick([
    "total += total + 1",
    "total = total * 2 + (k & 1)",
    "total = (total << 1) | 1",
    "total += 0x7fffffffffffL * k + 1",
  ]);
  const type = random.pick(["long", "unsigned long", "amount_t"]);
  return `{ ${type} total = ${start}; for (int k = 0; k < ${random.between(30, 60)}; k++) ${step}; printf("%ld %ld\\n", total, total % 1000); }`;
}

/** A statement that holds no other. */
export function simpleStatement(scope: Scope): string {
  scope.body.cost += scope.repeats;
  const outside = scope.isPure ? 0 : 1;
  return scope.random.make<string>([
    [20, () => assignment(scope)],
    [5, () => accumulation(scope)],
    [3, () => copy(scope)],
    [3, () => repoint(scope)],
    [2, () => walk(scope)],
    [1, () => macro(scope)],
    [10 * outside, () => print(scope)],
    [6 * outside, () => call(scope)],
    [outside, () => list(scope)],
    [2 * outside, () => words(scope)],
    [outside, () => growth(scope)],
  ]);
}
