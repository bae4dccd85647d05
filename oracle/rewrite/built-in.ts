import { resultType } from "../bind/call.ts";
import { BUILT_INS, type BuiltIn } from "../catalog/built-ins.ts";
import { TEXT, type Type } from "../catalog/types.ts";
import { type Code, helper, sql } from "../print/code.ts";
import type { Call } from "../syntax/tree.ts";
import { asNumeric } from "./convert.ts";
import type { Rewriter } from "./rewriter.ts";
import { callOf, type Value } from "./value.ts";

/** A call of a built-in, with its arguments translated. */
export interface CallSite {
  readonly rewriter: Rewriter;
  readonly call: Call;
  readonly name: string;
  readonly type: Type;
  readonly first: Value;
  readonly args: readonly Value[];
  /** The call as its author laid it out, with these arguments and, if given, another name. */
  asWritten(name: Code | undefined, args: readonly Value[], type?: Type): Value;
}

function entryOf(name: string): BuiltIn {
  const builtIn = BUILT_INS.get(name);
  if (!builtIn) throw new Error(`the table of built-ins lacks ${name}`);
  return builtIn;
}

const helperOf = (name: string, builtIn: BuiltIn): string => builtIn.helper ?? name.toLowerCase().replace(".", "_");

/** PostgreSQL's own functions would take a whole number for floating point. */
const exactly = ({ native, parameters }: BuiltIn, args: readonly Value[]): readonly Value[] =>
  native ? args.map((arg, index) => (parameters[index] === "number" ? asNumeric(arg) : arg)) : args;

/** A call that the author did not write as one, with arguments that are converted already. */
export function callBuiltIn(name: string, args: readonly Value[]): Value {
  const builtIn = entryOf(name);
  const type = resultType(
    builtIn,
    args.map((arg) => arg.type),
  );
  return callOf(builtIn.native ?? helper(helperOf(name, builtIn)), type, ...exactly(builtIn, args));
}

/** A built-in that the catalog's table describes. */
export function rewriteListed(site: CallSite): Value {
  const { rewriter, call, name, first } = site;
  const builtIn = entryOf(name);
  const { native, differs, mayBeEmpty } = builtIn;
  if (differs) rewriter.note("function", call, "differs", `${name} ${differs}`);
  const own = builtIn.returns === "first" ? (first.untyped ? { ...first.type, ...TEXT } : first.type) : site.type;
  const isSame = native?.toUpperCase() === rewriter.source.at(call.start).key;
  if (!native) rewriter.note("function", call, "emulated", `${name} becomes ora.${helperOf(name, builtIn)}`);
  const value = site.asWritten(
    isSame ? undefined : (native ?? helper(helperOf(name, builtIn))),
    exactly(builtIn, site.args),
    own,
  );
  if (!mayBeEmpty) return value;
  rewriter.note("empty-string", call, "emulated", `an empty result of ${name} becomes NULL`);
  return { code: sql`NULLIF(${value.code}, '')`, type: value.type };
}
