import type { Facts } from "../analyse/analysis.ts";
import type { Holder } from "../analyse/flows.ts";
import { literalText } from "../ir/constants.ts";
import { testedIn } from "../ir/operand-uses.ts";
import { arrayIn } from "../ir/places.ts";
import type { Expr, Variable } from "../ir/tree.ts";
import { visitUnit } from "../ir/walk.ts";
import type { Lifting } from "./lifting.ts";

/** The holders that some code tests for NULL. */
function findTested({ units, flows }: Facts): Set<Holder | undefined> {
  const tested = new Set<Holder | undefined>();
  const note = (site: Parameters<typeof testedIn>[0]): void => {
    for (const operand of testedIn(site)) if (operand.type.kind === "pointer") tested.add(flows.holderOf(operand));
  };
  for (const unit of units) visitUnit(unit, { statement: note, expression: note });
  return tested;
}

/** Finds the `char *` variables, parameters and results that never hold anything but a string. */
export function findStringPointers(facts: Facts, lifting: Lifting): Set<Holder> {
  const { flows, readOnly } = facts;
  const tested = findTested(facts);
  const found = new Map<Holder, readonly Expr[]>();
  for (const [holder, values] of readOnly.holders()) {
    const isPooled = holder.kind === "function" && readOnly.pools.has(holder);
    if (flows.open.has(holder) && !isPooled && !flows.offered.has(holder)) continue;
    const isSet = holder.kind === "variable" && (holder.storage === "parameter" || holder.init !== undefined);
    // C leaves a local, and the result of a function that just ends, undefined. Other variables start as NULL.
    const isUndefinedAtFirst = holder.kind === "function" || (holder.storage === "local" && !holder.isZeroed);
    if (isSet ? !(flows.offered.has(holder) && tested.has(holder)) : isUndefinedAtFirst && !tested.has(holder))
      found.set(holder, values);
  }
  const isString = (value: Expr): boolean => {
    const source = flows.holderOf(value);
    if (source && found.has(source)) return true;
    return literalText(value)?.includes("\0") === false || lifting.isText(arrayIn(value));
  };
  for (let size = -1; size !== found.size;) {
    size = found.size;
    for (const [holder, values] of found) if (!values.every(isString)) found.delete(holder);
  }
  const buffers = [...lifting.strings].filter((slot): slot is Variable => "storage" in slot && slot.room !== undefined);
  return new Set([...found.keys(), ...buffers]);
}
