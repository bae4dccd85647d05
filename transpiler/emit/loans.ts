import type { Expr } from "../ir/tree.ts";
import { isVarchar } from "../ir/type-facts.ts";
import { innermost } from "../ir/type-keys.ts";
import * as ts from "../print/build.ts";
import type { TsExpr } from "../print/tree.ts";
import { isPlainNumber } from "../represent/forms.ts";
import type { Context } from "./context.ts";
import { finished, zeroOf } from "./conversions.ts";
import { lowerValue } from "./expressions.ts";
import { locationOf } from "./locations.ts";
import { isPlain } from "./plain-structs.ts";
import { allocation } from "./runtime.ts";
import { sizeOfString } from "./strings.ts";
import { descriptorOf } from "./types.ts";

/** Gives plain values to code that writes to bytes, and remembers what must take the new values. */
export class Lender {
  readonly targets: TsExpr[] = [];
  readonly #cx: Context;
  readonly #dialect: string | undefined;
  readonly #repeats: boolean;

  /** `dialect` is that of the statement, unless it lends to a call. With `repeats`, a loop lends the same bytes again. */
  constructor(cx: Context, dialect?: string, repeats = false) {
    this.#repeats = repeats;
    this.#cx = cx;
    this.#dialect = dialect;
  }

  /** Undefined for something that is bytes already. */
  lend(place: Expr, marks?: TsExpr): TsExpr | undefined {
    const cx = this.#cx;
    const { type } = place;
    const rest = marks ? [marks] : [];
    if (isPlain(cx, type)) return ts.method(descriptorOf(cx, type), "into", lowerValue(cx, place).ts, ...rest);
    const isString = cx.analysis.lifting.stringAt(place) !== undefined;
    if (!isString && !isPlainNumber(cx.analysis, place)) return undefined;
    const { target } = locationOf(cx, place);
    const form = isString && !isVarchar(type) ? sizeOfString(cx, place) : descriptorOf(cx, locationOf(cx, place).type);
    const overflows = cx.analysis.lifting.structs?.overflowed.has(place);
    if (this.#dialect && !this.#repeats && !overflows && place.kind === "member" && target.kind === "member")
      return cx.call("field", target.object, ts.string(target.name), form, ...rest);
    this.targets.push(target);
    if (overflows) return ts.call(cx.runtime("outMember", "internal"), target, form);
    const isFresh = this.#dialect && place.kind === "variable" && cx.freshTargets.has(place.variable);
    const blank = (): TsExpr => (isString ? ts.string("") : finished(cx, zeroOf(cx, locationOf(cx, place).type)).ts);
    const isArray = isString && !isVarchar(type);
    const column = !this.#dialect
      ? undefined
      : isArray
        ? ts.call(cx.runtime("chars", this.#dialect), form, ...rest)
        : marks
          ? undefined
          : form;
    return {
      kind: "call",
      callee: cx.runtime("out"),
      args: [isFresh ? blank() : target, form, ...rest],
      traits: { loan: "lends", column },
    };
  }

  /** `[a, b] = values` */
  assigning(values: TsExpr): TsExpr {
    return this.targets.length > 0 ? ts.binary(ts.array(this.targets), "=", values) : values;
  }
}

/** An array of plain structs as a host array. */
export const lendRows = (cx: Context, rows: Expr, marks: TsExpr | undefined): TsExpr =>
  ts.method(descriptorOf(cx, innermost(rows.type)), "each", locationOf(cx, rows).target, ...(marks ? [marks] : []));

/** Bytes with the value of something, for code that only reads them. */
export function bytesFor(cx: Context, place: Expr): TsExpr {
  const { type } = place;
  if (isPlain(cx, type)) return ts.method(descriptorOf(cx, type), "values", lowerValue(cx, place).ts);
  const location = locationOf(cx, place);
  if (cx.analysis.lifting.stringAt(place))
    return allocation(cx.runtime("char"), "array", sizeOfString(cx, place), location.target);
  return isPlainNumber(cx.analysis, place)
    ? allocation(descriptorOf(cx, location.type), "cell", location.target)
    : location.address();
}
