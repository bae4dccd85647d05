import { Expressions } from "./expressions.ts";
import { freshName, type Scope } from "./scope.ts";
import { simpleStatement } from "./simple-statements.ts";
import { INT, LONG, SCALARS, UCHAR, UINT, ULONG } from "./types.ts";
import { anyOf, below, type Value } from "./values.ts";

const indent = (lines: readonly string[]): string[] => lines.map((line) => `  ${line}`);
const condition = (scope: Scope): string => new Expressions(scope).value(2).text;

export function statements(scope: Scope, depth: number, least = 1, most = 3): string[] {
  return scope.random.several(least, most, () => statement(scope, depth)).flat();
}

const inner = (scope: Scope, depth: number): string[] => indent(statements(scope, depth - 1));
const gotosOf = (scope: Scope): string[] => scope.exits.filter((exit) => exit.startsWith("goto"));

/** Declared at the top of the function, so that a goto skips no initialiser. */
function counter(scope: Scope, limit: number): Value {
  const type = scope.random.pick([INT, INT, INT, LONG, UINT, ULONG, UCHAR]);
  const text = freshName(scope, "i");
  scope.body.declarations.push(`${type.name} ${text} = 0;`);
  return { text, type, least: 0n, most: BigInt(limit) };
}

function loopScope(scope: Scope, index: Value, exits: readonly string[]): Scope {
  return { ...scope, readOnly: [...scope.readOnly, index], repeats: scope.repeats * Number(index.most), exits };
}

function loop(scope: Scope, depth: number): string[] {
  const { random } = scope;
  const limit = random.between(2, 4);
  const index = counter(scope, limit);
  const i = index.text;
  const within = loopScope(scope, index, [...gotosOf(scope), "break;", "continue;"]);
  const [open, close] = random.pick([
    [`for (${i} = 0; ${i} < ${limit}; ${i}++) {`, "}"],
    [`for (${i} = ${limit}; ${i} > 0 && ${condition(scope)}; --${i}) {`, "}"],
    [`${i} = ${limit}; while (${i}--) {`, "}"],
    [`${i} = 0; do {`, `} while (++${i} < ${limit});`],
    [`for (${i} = 0;;) { if (${i}++ == ${limit}) break;`, "}"],
  ] as const);
  if (!random.oneIn(8)) return [open, ...inner(within, depth), close];
  const label = freshName(scope, "middle");
  const jump = `if (${condition(scope)}) { ${i} = 1; goto ${label}; }`;
  return [jump, open, ...inner(within, depth), `${label}:;`, ...inner(within, depth), close];
}

function branch(scope: Scope, depth: number): string[] {
  const lines = [`if (${condition(scope)}) {`, ...inner(scope, depth)];
  if (scope.random.oneIn(4)) lines.push(`} else if (${condition(scope)}) {`, ...inner(scope, depth));
  if (scope.random.oneIn(2)) lines.push("} else {", ...inner(scope, depth));
  return [...lines, "}"];
}

function choice(scope: Scope, depth: number): string[] {
  const { random } = scope;
  const within = { ...scope, exits: [...scope.exits, "break;"] };
  const labels = ["case 0:", "case RED:", "case 2: case 1 + 2:", "case 4L:"].filter(() => !random.oneIn(4));
  if (labels.length === 0 || random.oneIn(2)) labels.splice(random.below(labels.length + 1), 0, "default:");
  const cases = labels.flatMap((label) => [label, ...inner(within, depth), ...(random.oneIn(3) ? [] : ["  break;"])]);
  return [`switch (${below(new Expressions(scope).value(2), 6, random).text}) {`, ...cases, "}"];
}

function jumpForward(scope: Scope, depth: number): string[] {
  const label = freshName(scope, "done");
  const within = { ...scope, exits: [...scope.exits, `goto ${label};`, `goto ${label};`] };
  const before = [
    ...statements(within, depth - 1),
    `if (${condition(scope)}) goto ${label};`,
    ...statements(within, depth - 1),
  ];
  if (!scope.random.oneIn(4)) return [...before, `${label}:;`];
  return [...before, `if (${condition(scope)}) {`, ...inner(within, depth), `${label}:;`, ...inner(scope, depth), "}"];
}

function jumpBack(scope: Scope, depth: number): string[] {
  const label = freshName(scope, "again");
  const index = counter(scope, 3);
  const body = statements(loopScope(scope, index, scope.exits), depth - 1);
  return [`${index.text} = 0;`, `${label}:;`, ...body, `if (++${index.text} < 3) goto ${label};`];
}

function blockWithLocal(scope: Scope, depth: number): string[] {
  const type = scope.random.pick(SCALARS);
  const name = freshName(scope, "t");
  const first = `  ${type.name} ${name} = ${new Expressions(scope).storable(type, 3)};`;
  return ["{", first, ...inner({ ...scope, privates: [...scope.privates, anyOf(name, type)] }, depth), "}"];
}

export function returning(scope: Scope): string | undefined {
  const value = scope.result && new Expressions(scope).storable(scope.result, 3);
  return value && `return ${value};`;
}

function leave(scope: Scope): string[] | undefined {
  const exit = scope.random.oneIn(8)
    ? returning(scope)
    : scope.exits.length > 0
      ? scope.random.pick(scope.exits)
      : undefined;
  return exit === undefined ? undefined : [`if (${condition(scope)}) ${exit}`];
}

function statement(scope: Scope, depth: number): string[] {
  const nests = depth > 0 && scope.repeats < 20 ? 1 : 0;
  return scope.random.make<string[]>([
    [24, () => [simpleStatement(scope)]],
    [3, () => leave(scope)],
    [3 * nests, () => branch(scope, depth)],
    [3 * nests, () => loop(scope, depth)],
    [nests, () => choice(scope, depth)],
    [nests, () => (scope.random.oneIn(3) ? jumpBack(scope, depth) : jumpForward(scope, depth))],
    [nests, () => blockWithLocal(scope, depth)],
  ]);
}
