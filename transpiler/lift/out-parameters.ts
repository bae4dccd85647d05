import * as ts from "../print/build.ts";
import type { Binding, TsExpr, TsModule, TsStmt, TsType } from "../print/tree.ts";
import { type Facts, runtimeName } from "./facts.ts";
import { completes, readsEntryValue } from "./flow.ts";
import { callIn, findOutParameters, type OutParameters } from "./out-parameter-search.ts";
import { changeFunctions, type Fn, type List, rewrite, rewriteExpression, rewriteLists } from "./tree-walk.ts";
import { cellIn, declarationsIn, isLiteral, plainAssignment, runtimeTypeName } from "./uses.ts";

const resultOf = ({ async, result }: Fn): TsType => (async && result.kind === "named" ? result.args![0]! : result);
const isVoid = (type: TsType): boolean => type.kind === "keyword" && type.text === "void";
const together = (values: readonly TsExpr[]): TsExpr => (values.length === 1 ? values[0]! : ts.array(values));

/** What brings a value into each integer type: an operator, or a function of the runtime. Floats come rounded. */
const WRAPS: Readonly<Record<string, string>> = {
  int: "|",
  uint: ">>>",
  short: "i16",
  ushort: "u16",
  long: "i64",
  ulong: "u64",
};

function isWrapped(value: TsExpr, type: string, facts: Facts): boolean {
  if (value.kind === "binary")
    return type === "int" ? ["|", "&", "^", "<<", ">>"].includes(value.operator) : value.operator === WRAPS[type];
  if (value.kind === "call")
    return runtimeName(value.callee) === WRAPS[type] || (type === "long" && isLiteral(value.callee, "BigInt"));
  const number =
    value.kind === "literal" ? Number(value.text.replace(/n$/, "")) : (facts.numberOf(value) ?? Number.NaN);
  return (number >= 0 || !type.startsWith("u")) && Math.abs(number) < (type.endsWith("short") ? 2 ** 15 : 2 ** 31);
}

class Unboxer {
  readonly #found: OutParameters;
  readonly #facts: Facts;
  /** The parameters whose value on entry is never read, and so is not passed. */
  readonly #outOnly = new Set<Binding>();

  constructor(found: OutParameters, facts: Facts) {
    this.#found = found;
    this.#facts = facts;
  }

  #cellIn(part: TsExpr): Binding | undefined {
    const cell = cellIn(part);
    return cell && this.#found.cells.has(cell) ? cell : undefined;
  }

  #typeOf(cell: Binding): TsType {
    return ts.named(this.#found.cells.get(cell)!);
  }

  #zeroOf(cell: Binding): TsExpr {
    return ts.literal(this.#found.cells.get(cell)!.name.endsWith("long") ? "0n" : 0);
  }

  /** A cell wraps what is stored in it; a variable does not. `types` has the scalar type of each local. */
  #stored(cell: Binding, value: TsExpr, types: ReadonlyMap<Binding, string | undefined>): TsExpr {
    const type = this.#found.cells.get(cell)!.name;
    const wrap = WRAPS[type];
    if (!wrap || (value.kind === "name" && types.get(value.binding) === type) || isWrapped(value, type, this.#facts))
      return value;
    return /^\w/.test(wrap) ? ts.call(this.#facts.runtime("", wrap), value) : ts.binary(value, wrap, ts.literal(0));
  }

  #unbox(fn: Fn): List {
    const { cells } = this.#found;
    const types = new Map(
      [...fn.parameters, ...declarationsIn(fn.body)].map(({ binding, type }) => [
        binding,
        cells.get(binding)?.name ?? runtimeTypeName(type),
      ]),
    );
    const replace = (part: TsExpr): TsExpr | undefined => {
      const cell = this.#cellIn(part.kind === "binary" ? part.left : part);
      if (!cell || part.kind !== "binary") return cell && ts.name(cell);
      const operator = /^([-+*/%&|^]|<<|>>>?|)=$/.exec(part.operator)?.[1];
      if (operator === undefined) return undefined;
      const right = rewriteExpression(part.right, { replace });
      if (!WRAPS[cells.get(cell)!.name]) return { ...part, left: ts.name(cell), right };
      const value = operator ? ts.binary(ts.name(cell), operator, right) : right;
      return ts.binary(ts.name(cell), "=", this.#stored(cell, value, types));
    };
    const declare = (statement: TsStmt): TsStmt => {
      if (statement.kind !== "variable" || !cells.has(statement.binding) || statement.init?.kind !== "call")
        return statement;
      const { binding, init } = statement;
      const first = this.#stored(binding, init.args[0] ?? this.#zeroOf(binding), types);
      return { ...statement, keyword: "let", type: this.#typeOf(binding), init: first };
    };
    return rewrite(fn.body, { replace, list: (list) => list.map(declare) });
  }

  /** Makes cells variables, and has the function return its own. */
  callee(fn: Fn): Fn {
    let body = this.#unbox(fn);
    const outs = fn.parameters.map(({ binding }) => binding).filter((binding) => this.#found.cells.has(binding));
    if (outs.length === 0) return { ...fn, body };
    const results = (value: TsExpr | undefined): TsExpr => together([...(value ? [value] : []), ...outs.map(ts.name)]);
    const returnsNothing = isVoid(resultOf(fn));
    if (returnsNothing && completes(body)) body = [...body, { kind: "return", value: undefined }];
    body = rewriteLists(body, (list) =>
      list.map((part) => (part.kind === "return" ? { ...part, value: results(part.value) } : part)),
    );
    const own = outs.filter((binding) => !readsEntryValue(body, binding));
    for (const binding of own) this.#outOnly.add(binding);
    const types = [...(returnsNothing ? [] : [resultOf(fn)]), ...outs.map((binding) => this.#typeOf(binding))];
    const result: TsType = types.length === 1 ? types[0]! : { kind: "tuple", elements: types };
    return {
      ...fn,
      parameters: fn.parameters
        .filter(({ binding }) => !own.includes(binding))
        .map((parameter) =>
          outs.includes(parameter.binding) ? { ...parameter, type: this.#typeOf(parameter.binding) } : parameter,
        ),
      result: fn.async ? ts.named("Promise", result) : result,
      body: [
        ...own.map((binding): TsStmt => ({
          kind: "variable",
          keyword: "let",
          binding,
          type: this.#typeOf(binding),
          init: this.#zeroOf(binding),
        })),
        ...body,
      ],
    };
  }

  /** Has a call assign what it used to be given the address of. */
  call(statement: TsStmt): TsStmt {
    const site = callIn(statement);
    const fn = site && this.#found.functions.get(site.callee);
    if (!fn || statement.kind !== "expression") return statement;
    const parameter = (at: number): Binding => fn.parameters[at]?.binding ?? fn.binding;
    const outs = site.call.args.filter((_, at) => this.#found.cells.has(parameter(at)));
    if (outs.length === 0) return statement;
    const call = { ...site.call, args: site.call.args.filter((_, at) => !this.#outOnly.has(parameter(at))) };
    const status = plainAssignment(statement.expression)?.binding;
    const targets = isVoid(resultOf(fn)) ? outs : [status ? ts.name(status) : ts.literal(""), ...outs];
    return { ...statement, expression: ts.binary(together(targets), "=", fn.async ? ts.awaited(call) : call) };
  }
}

/** Turns the pointers to numbers that only carry results into returned values. */
export function liftOutParameters(modules: readonly TsModule[], facts: Facts): void {
  const found = findOutParameters(modules);
  if (found.cells.size === 0) return;
  const unboxer = new Unboxer(found, facts);
  changeFunctions(modules, (fn) => unboxer.callee(fn));
  changeFunctions(modules, (fn) => ({
    ...fn,
    body: rewriteLists(fn.body, (list) => list.map((statement) => unboxer.call(statement))),
  }));
}
