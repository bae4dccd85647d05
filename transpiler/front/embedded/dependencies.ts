import type { Dependency } from "../../../rules/rule.ts";
import { CHANGES } from "../../../runtime/src/sql/footprint.ts";
import { nameOf, type SqlToken } from "../../../runtime/src/sql/tokens.ts";

const words = (list: string): ReadonlySet<string> => new Set(list.split(" "));

/** Syntax that looks like a call. */
const NOT_FUNCTIONS = words(
  "all and any array as between bit by case cast char character check conflict cube dec decimal default distinct " +
    "else except exists filter float for from group grouping having in include insert intersect interval into is " +
    "join key lateral like limit materialized minus not number numeric offset on only or over raw returning rollup " +
    "row select set sets some table then time timestamp union unique using values varchar varchar2 varying when " +
    "where with",
);
const ENDS_FROM = words(
  "connect except fetch for group having intersect into limit minus offset order returning select set start union " +
    "when where window",
);
const DML = words("select insert update delete merge with values table declare call truncate lock copy (");

interface Level {
  /** A query or DML statement began here, so FROM lists tables and is no part of `extract(… from …)`. */
  query: boolean;
  inFrom: boolean;
}

/** The tables and functions that a statement names. */
export function dependenciesOf(tokens: readonly SqlToken[]): Dependency[] {
  if (!DML.has(tokens[0]?.key ?? "")) return [];
  const found = new Map<string, Dependency>();
  const local = commonTableNames(tokens);
  const levels: Level[] = [{ query: false, inFrom: false }];
  let expected: Dependency["kind"] | undefined;
  for (let at = 0; at < tokens.length; at++) {
    const { key } = tokens[at]!;
    const before = tokens[at - 1]?.key;
    const level = levels.at(-1)!;
    if (expected && ["only", "lateral", "table", "into", "from"].includes(key)) continue;
    const role = expected;
    expected = undefined;
    if (key === "(") {
      levels.push({ query: false, inFrom: role === "reads" });
      if (role === "reads") expected = role;
    } else if (key === ")") levels.length = Math.max(1, levels.length - 1);
    else if (key === "select") Object.assign(level, { query: true, inFrom: false });
    else if (startsWrite(key, before, at)) [level.query, expected] = [true, "writes"];
    else if (key === "call" && at === 0) expected = "routine";
    else if (level.query && (key === "from" || key === "using") && before !== "distinct" && !level.inFrom) {
      [level.inFrom, expected] = [true, "reads"];
    } else if (level.inFrom && (key === "join" || key === ",")) expected = "reads";
    else if (ENDS_FROM.has(key)) level.inFrom = false;
    else if (nameOf(tokens[at]) !== undefined) {
      const path = [nameOf(tokens[at])!];
      while (tokens[at + 1]?.key === "." && nameOf(tokens[at + 2]) !== undefined) path.push(nameOf(tokens[(at += 2)])!);
      const name = path.join(".");
      const called = tokens[at + 1]?.key === "(" && before !== "as" && before !== ")" && before !== "::";
      const kind = called && (role === undefined || role === "reads") ? "function" : role;
      const isSyntax = NOT_FUNCTIONS.has(name) || local.has(name) || name === "dual";
      if (kind && !isSyntax) found.set(`${kind} ${name}`, { kind, name });
    }
  }
  return [...found.values()];
}

function startsWrite(key: string, before: string | undefined, at: number): boolean {
  if (key === "truncate" || key === "lock" || key === "copy") return at === 0;
  return CHANGES.includes(key) && (at === 0 || before === "(" || before === ")");
}

function commonTableNames(tokens: readonly SqlToken[]): Set<string> {
  const names = new Set<string>();
  tokens.forEach((token, at) => {
    const before = tokens[at - 1]?.key;
    const follows = before === "," && tokens[at + 1]?.key === "as" && tokens[at + 2]?.key === "(";
    if (before === "with" || before === "recursive" || follows) names.add(nameOf(token) ?? "");
  });
  return names;
}
