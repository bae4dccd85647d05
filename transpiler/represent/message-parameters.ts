import type { Facts } from "../analyse/analysis.ts";
import type { Holder } from "../analyse/flows.ts";
import { Uses } from "../analyse/uses.ts";
import { isNullConstant } from "../ir/constants.ts";
import type { CFunction, DefinedFunction, Expr, Variable } from "../ir/tree.ts";
import { directCallee, functionsOf, visitStatement } from "../ir/walk.ts";
import { builtInOf, entryOf } from "../library/table.ts";

/** Where a function takes a format of `printf`, and the `va_list` of its values unless they are its `...`. */
interface Signature {
  readonly format: number;
  readonly list: number | undefined;
}

function ofLibrary(fn: CFunction): Signature | undefined {
  const { format, stopsAtLimit } = entryOf(fn) ?? {};
  if (format !== "printf" || stopsAtLimit) return undefined;
  const last = fn.type.parameters.length - 1;
  return fn.type.variadic ? { format: last, list: undefined } : { format: last - 1, list: last };
}

const uncast = (value: Expr): Expr => (value.kind === "cast" ? uncast(value.operand) : value);

const variableIn = (value: Expr | undefined): Variable | undefined => {
  const bare = value && uncast(value);
  return bare?.kind === "variable" ? bare.variable : undefined;
};

/**
 * The functions that can be given a format and its values as one message. One of the tree's own can if it does nothing
 * with either but hand both on to `vprintf` or its like.
 */
export class MessageParameters {
  /** Those of the tree's own functions. */
  readonly formats = new Set<Holder>();
  readonly #facts: Facts;
  readonly #takesText: ((parameter: Variable) => boolean) | undefined;
  readonly #signatures = new Map<CFunction, Signature | undefined>();

  /** Without `takesText`, no function is given a message. */
  constructor(facts: Facts, takesText: ((parameter: Variable) => boolean) | undefined) {
    this.#facts = facts;
    this.#takesText = takesText;
    for (const fn of facts.units.flatMap(functionsOf)) if (fn.type.variadic) this.#signatureOf(fn);
  }

  /** The position of the format, for a function with `...`. */
  formatAt(fn: CFunction): number | undefined {
    return fn.type.variadic ? this.#signatureOf(fn)?.format : undefined;
  }

  #signatureOf(fn: CFunction): Signature | undefined {
    if (!this.#takesText) return undefined;
    if (fn.library !== undefined) return ofLibrary(fn);
    if (fn.definition && !fn.member && !this.#signatures.has(fn)) {
      const signature = this.#signatures.set(fn, undefined) && this.#handedOn(fn as DefinedFunction);
      this.#signatures.set(fn, signature);
      if (signature) this.formats.add(fn.definition.parameters[signature.format]!);
    }
    return this.#signatures.get(fn);
  }

  #handedOn({ type, definition: { parameters, body } }: DefinedFunction): Signature | undefined {
    const [formats, lists] = [new Set<Variable | undefined>(), new Set<Variable | undefined>()];
    const [handed, starts] = [new Set<Expr>(), [] as Expr[]];
    const expression = (call: Expr): void => {
      if (call.kind !== "call") return;
      if (builtInOf(call) === "va_start") starts.push(call);
      const callee = directCallee(call);
      const target = callee && this.#facts.links.resolve(callee);
      const next = target && !target.type.variadic ? this.#signatureOf(target) : undefined;
      if (next?.list === undefined) return;
      const [format, list] = [call.args[next.format], call.args[next.list]];
      // A call that prints other values, by a format of its own, is not judged here.
      if (!format || !list || !parameters.includes(variableIn(format)!)) return;
      formats.add(variableIn(format));
      lists.add(variableIn(list));
      handed.add(uncast(format)).add(uncast(list));
    };
    visitStatement(body, { expression });
    const [[format], [list]] = [formats, lists];
    if (!format || !list || formats.size > 1 || lists.size > 1 || !this.#takesText?.(format)) return undefined;
    const uses = new Uses(body);
    const isNullTest = (use: Expr): boolean => {
      const user = uses.userOf(use);
      if (user.kind === "compare") return isNullConstant(user.left) || isNullConstant(user.right);
      return user.kind === "if" || user.kind === "logical" || (user.kind === "unary" && user.operator === "!");
    };
    const isStarted = (use: Expr): boolean => {
      const user = uses.userOf(use);
      return user.kind === "assign" && user.target === use && starts.includes(user.value) && uses.isDiscarded(user);
    };
    if (uses.isOpaque || !uses.of(format).every((use) => handed.has(use) || isNullTest(use))) return undefined;
    const others = uses.of(list).filter((use) => !handed.has(use));
    const position = parameters.indexOf(format);
    if (type.variadic) {
      const isOnlyList = list.storage === "local" && others.length === starts.length && others.every(isStarted);
      return isOnlyList ? { format: position, list: undefined } : undefined;
    }
    return others.length === 0 && parameters.includes(list)
      ? { format: position, list: parameters.indexOf(list) }
      : undefined;
  }
}
