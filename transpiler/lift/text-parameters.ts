import * as ts from "../print/build.ts";
import type { Binding, TsExpr, TsModule, TsParameter, TsStmt } from "../print/tree.ts";
import { argumentsOf, type Facts, runtimeName } from "./facts.ts";
import { type Fn, replaceBody, rewrite, visitExpressions } from "./tree-walk.ts";
import { assignedIn, isRuntimeType } from "./uses.ts";

/** A line in the callee costs about as much as this many conversions at its calls. */
const FEWEST_CONVERSIONS = 3;

/** An argument that is made a pointer to characters: `cstr(text)`, `cast(pointer, uchar)`, or both. */
interface Conversion {
  readonly given: TsExpr;
  readonly element: string;
  readonly isText: boolean;
}

function conversionOf(arg: TsExpr): Conversion | undefined {
  const [text] = argumentsOf(arg, "cstr") ?? [];
  if (text) return { given: text, element: "char", isText: true };
  const [pointer, type] = argumentsOf(arg, "cast") ?? [];
  const element = runtimeName(type);
  if (!pointer || (element !== "char" && element !== "uchar")) return undefined;
  const [inner] = argumentsOf(pointer, "cstr") ?? [];
  return { given: inner ?? pointer, element, isText: inner !== undefined };
}

/** The parameter as callers now see it, and the statement that converts it. */
function converting(fn: Fn, own: Binding, conversions: readonly Conversion[], facts: Facts): [TsParameter, TsStmt] {
  const given = ts.local(`${own.name}_in`);
  const [{ element }, isText] = [conversions[0]!, conversions.some((conversion) => conversion.isText)];
  const pointer = isText ? ts.call(facts.runtime("", "cstr"), ts.name(given)) : ts.name(given);
  const init =
    isText && element === "char" ? pointer : ts.call(facts.runtime("", "cast"), pointer, facts.runtime("", element));
  const keyword = assignedIn(fn.body).includes(own) ? "let" : "const";
  return [
    { binding: given, type: facts.runtimeType(isText ? "CText" : "Pointer") },
    { kind: "variable", keyword, binding: own, type: facts.runtimeType("CString"), init, place: fn.place },
  ];
}

/**
 * Has a function convert its `char *` argument once, where its callers each did. The conversion leaves a pointer
 * that already has the parameter's type as it is, so the other callers see no change.
 */
export function liftTextParameters(modules: readonly TsModule[], facts: Facts): void {
  const everything = modules.flatMap(({ body }) => body);
  const functions = new Map(everything.flatMap((fn) => (fn.kind === "function" ? [[fn.binding, fn] as const] : [])));
  const parametersFor = (call: TsExpr): readonly TsParameter[] =>
    (call.kind === "call" && call.callee.kind === "name" && functions.get(call.callee.binding)?.parameters) || [];
  const conversions = new Map<TsParameter, Conversion[]>();
  visitExpressions(everything, (call) => {
    parametersFor(call).forEach((parameter, at) => {
      const arg = call.kind === "call" && isRuntimeType(parameter.type, "CString") ? call.args[at] : undefined;
      const conversion = arg && conversionOf(arg);
      if (!conversion) return;
      if (!conversions.has(parameter)) conversions.set(parameter, []);
      conversions.get(parameter)!.push(conversion);
    });
  });
  for (const [parameter, found] of conversions) if (found.length < FEWEST_CONVERSIONS) conversions.delete(parameter);
  if (conversions.size === 0) return;

  const plainCall = (call: TsExpr): TsExpr => {
    const parameters = parametersFor(call);
    if (call.kind !== "call" || parameters.length === 0) return call;
    const plain = (arg: TsExpr, at: number): TsExpr =>
      (conversions.has(parameters[at]!) && conversionOf(arg)?.given) || arg;
    return { ...call, args: call.args.map(plain) };
  };
  const convertingItself = (fn: TsStmt): TsStmt => {
    if (fn.kind !== "function") return fn;
    const prologue: TsStmt[] = [];
    const parameters = fn.parameters.map((parameter) => {
      const found = conversions.get(parameter);
      if (!found) return parameter;
      const [given, conversion] = converting(fn, parameter.binding, found, facts);
      prologue.push(conversion);
      return given;
    });
    return { ...fn, parameters, body: [...prologue, ...fn.body] };
  };
  for (const module of modules)
    replaceBody(module, rewrite(module.body, { expression: plainCall }).map(convertingItself));
}
