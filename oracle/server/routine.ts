import type { Ask } from "../catalog/server-catalog.ts";
import type { Span } from "../syntax/tree.ts";
import { folded } from "../syntax/walk.ts";
import { TokenText } from "./token-text.ts";

interface Parameter {
  readonly name: string;
  readonly type: string;
  /** PostgreSQL's `typcategory`. */
  readonly category: string;
  readonly reads: boolean;
  readonly writes: boolean;
}

interface Routine {
  readonly isProcedure: boolean;
  readonly defaults: number;
  readonly parameters: Parameter[];
}

export interface Argument {
  readonly parameter: Parameter;
  readonly label: string;
  readonly text: string;
}

/** A call matched with the routine that it means. */
export interface Match {
  readonly span: Span;
  readonly name: string;
  readonly isProcedure: boolean;
  readonly args: readonly Argument[];
  /** For each column that it returns, the argument that takes it; none for the function's own result. */
  readonly outputs: readonly { readonly parameter: Parameter; readonly arg?: Argument }[];
}

export interface PlannedCall {
  readonly text: string;
  /** For each result column, the `$n` that it is written back to. */
  readonly outputs: readonly (number | "result" | undefined)[];
}

const ROUTINES = `SELECT p.oid, p.prokind, p.pronargdefaults, a.name, format_type(a.type, -1), t.typcategory, COALESCE(a.mode, 'i')
  FROM pg_proc p JOIN pg_namespace n ON n.oid = p.pronamespace
  LEFT JOIN LATERAL unnest(COALESCE(p.proallargtypes, p.proargtypes::oid[]), p.proargmodes, p.proargnames)
    WITH ORDINALITY a (type, mode, name, position) ON a.mode IS DISTINCT FROM 't'
  LEFT JOIN pg_type t ON t.oid = a.type
 WHERE p.proname = $1::text AND p.prokind IN ('f', 'p') AND n.nspname <> 'pg_catalog'
   AND CASE $2::text WHEN '.' THEN pg_function_is_visible(p.oid) ELSE n.nspname = $2::text END
 ORDER BY p.oid, a.position`;

const CONVERTERS: Readonly<Record<string, string>> = { S: "ora.to_char", N: "ora.to_number", D: "ora.as_date" };

async function lookUp(ask: Ask, [name = "", schema = "."]: readonly string[]): Promise<Routine[]> {
  const routines = new Map<string | null | undefined, Routine>();
  for (const [oid, kind, defaults, parameterName, type, category, mode] of await ask(ROUTINES, [name, schema])) {
    const routine = routines.get(oid) ?? { isProcedure: kind === "p", defaults: Number(defaults), parameters: [] };
    routines.set(oid, routine);
    if (type)
      routine.parameters.push({
        name: parameterName ?? "",
        type,
        category: category ?? "",
        reads: mode !== "o",
        writes: mode === "o" || mode === "b",
      });
  }
  return [...routines.values()];
}

function bind(source: TokenText, items: readonly Span[], routine: Routine): Argument[] | undefined {
  const args: Argument[] = [];
  for (const [index, { start, end }] of items.entries()) {
    const first = source.tokens[start];
    const named = first !== undefined && source.key(start + 1) === "=>";
    const parameter = named ? routine.parameters.find(({ name }) => name === folded(first)) : routine.parameters[index];
    if (!parameter) return undefined;
    args.push({
      parameter,
      label: named ? `${first.text} => ` : "",
      text: source.slice({ start: named ? start + 2 : start, end }),
    });
  }
  const missing = routine.parameters.filter(
    (parameter) => parameter.reads && !args.some((arg) => arg.parameter === parameter),
  );
  return missing.length <= routine.defaults ? args : undefined;
}

/** Whether the name at `start` is a function that can be called with no arguments. */
export async function isBareFunction(source: TokenText, start: number, ask: Ask): Promise<boolean> {
  const token = source.tokens[start];
  const routines = token && source.key(start + 1) !== "." ? await lookUp(ask, [folded(token)]) : [];
  return routines.some((routine) => !routine.isProcedure && bind(source, [], routine) !== undefined);
}

/** The routines that the call at `start` can mean, those that use the most of their parameters first. */
export async function matchCall(source: TokenText, start: number, ask: Ask): Promise<Match[]> {
  const name = source.name(start);
  const parts = source.tokens.slice(name.start, name.end).filter((token) => token.key !== ".");
  const routines = await lookUp(ask, parts.map(folded).toReversed());
  return routines
    .toSorted((a, b) => a.parameters.length - b.parameters.length)
    .flatMap((routine) => {
      const args = bind(source, source.items(name.end), routine);
      if (!args) return [];
      const outputs = routine.parameters
        .filter(({ writes }) => writes)
        .map((parameter) => ({ parameter, arg: args.find((arg) => arg.parameter === parameter) }));
      return [
        {
          span: { start, end: source.skip(name.end) },
          name: source.slice(name),
          isProcedure: routine.isProcedure,
          args,
          outputs,
        },
      ];
    });
}

/** An argument in its parameter's type. */
export function converted({ parameter: { category, type }, text }: Argument): string {
  if (category === "P") return text;
  return `${CONVERTERS[category] ?? ""}(${text})::${type}`;
}

/** The call with converted arguments. A function takes none for its OUT parameters. */
export function callText({ name, args, isProcedure }: Match, textOf: (arg: Argument) => string = converted): string {
  return `${name}(${args
    .filter(({ parameter }) => parameter.reads || isProcedure)
    .map((arg) => arg.label + textOf(arg))
    .join(", ")})`;
}

/** Fits `CALL p(…)` or `SELECT f(…)` to the routine in the database, which may have become either of the two. */
export async function planCall(text: string, ask: Ask): Promise<PlannedCall> {
  const source = new TokenText(text);
  const wantsResult = source.key(0) === "SELECT";
  const isOneCall =
    source.key(source.name(1).end) === "(" && source.tokens[source.skip(source.name(1).end)]?.kind === "end";
  const matches = isOneCall ? await matchCall(source, 1, ask) : [];
  const [match, rival] = matches;
  if (!match) return { text, outputs: wantsResult ? ["result"] : [] };

  const outputs: PlannedCall["outputs"] = match.outputs.map(({ arg }) =>
    arg ? Number(/^\$(\d+)$/.exec(arg.text)?.[1]) || undefined : wantsResult ? "result" : undefined,
  );
  // Among overloads PostgreSQL chooses by the arguments' own types, as Oracle did.
  const overloaded = rival !== undefined && rival.outputs.length === match.outputs.length;
  // A parameter that is not passed on must still stand somewhere, to have a type.
  const unused = (arg: Argument): string => `(${arg.text})::text`;
  const call = callText(match, (arg) =>
    overloaded
      ? arg.text
      : arg.parameter.reads
        ? converted(arg)
        : `CASE WHEN false THEN ${unused(arg)} END::${arg.parameter.type}`,
  );
  if (match.isProcedure) return { text: `CALL ${call}`, outputs };
  const dropped = match.args.filter(({ parameter }) => !parameter.reads).map(unused);
  const select = `SELECT * FROM ${call}${dropped.length > 0 ? ` WHERE num_nulls(${dropped.join(", ")}) >= 0` : ""}`;
  return { text: select, outputs: outputs.length > 0 ? outputs : [wantsResult ? "result" : undefined] };
}

const holder = (index: number): string => `output_${index + 1}`;

/** Whether a call has no outputs but those that `callStatement` gave it. */
export const hasHolders = ({ outputs }: Match): boolean =>
  outputs.every(({ arg }, index) => arg?.text === holder(index));

/** Whether an argument is a variable, or a field or element of one. */
function isPlace(text: string): boolean {
  const source = new TokenText(text);
  let at = 1;
  while (source.key(at) === "." || source.key(at) === "[") at = source.key(at) === "." ? at + 2 : source.skip(at);
  const isNamed = ["word", "quoted", "host"].includes(source.tokens[0]?.kind ?? "") && source.key(0) !== "NULL";
  return isNamed && source.tokens[at]?.kind === "end";
}

/** The PL/pgSQL that stands for a call with outputs. `using` gives the statement that takes a function's value. */
export function callStatement(match: Match, using?: (result: string) => string): string {
  const holders = match.outputs.map(
    ({ parameter, arg }, index) =>
      `${holder(index)} ${parameter.type}${arg && parameter.reads ? ` := ${converted(arg)}` : ""};`,
  );
  const call = callText(match, (arg) =>
    arg.parameter.writes ? holder(match.outputs.findIndex((output) => output.arg === arg)) : converted(arg),
  );
  if (holders.length === 0) return `${match.isProcedure ? "CALL" : "PERFORM"} ${call}`;
  const run = match.isProcedure
    ? `CALL ${call};`
    : `SELECT * INTO ${match.outputs.map((_, index) => holder(index)).join(", ")} FROM ${call};`;
  const copies = match.outputs.flatMap(({ arg, parameter }, index) => {
    if (!arg || !isPlace(arg.text)) return [];
    // PL/pgSQL would print these in its own way for a variable that holds text.
    const isPrinted = ["numeric", "timestamp without time zone", "character"].includes(parameter.type);
    return `${arg.text} := ${isPrinted ? `ora.fit_like(${holder(index)}, ${arg.text})` : holder(index)};`;
  });
  const result = match.outputs.findIndex(({ arg }) => !arg);
  if (using && result >= 0) copies.push(`${using(holder(result))};`);
  return ["DECLARE", ...holders, "BEGIN", run, ...copies, "END"].join(" ");
}
