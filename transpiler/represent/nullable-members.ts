import type { Facts } from "../analyse/analysis.ts";
import { isNullConstant } from "../ir/constants.ts";
import { type Site, testedIn } from "../ir/operand-uses.ts";
import type { Expr } from "../ir/tree.ts";
import type { Field } from "../ir/types.ts";
import { visitUnit } from "../ir/walk.ts";

/** How many uses that take a pointer for granted one test of it is worth. Each of them would need a `!`. */
const USES_PER_TEST = 5;

/** The pointer members whose type does not take `null`: nearly all their uses take them for granted. */
export function findTrustedMembers({ units, keys }: Facts): Set<Field> {
  const doubts = new Map<Field, number>();
  const note = (use: Expr, weight: number): void => {
    if (use.kind !== "member" || use.type.kind !== "pointer" || use.object.type.kind !== "record") return;
    const { record } = use.object.type;
    const field = keys.declaredField(record, use.field);
    if (record.class?.native) doubts.set(field, -Infinity);
    doubts.set(field, (doubts.get(field) ?? 0) + weight);
  };
  const site = (use: Site): void => {
    for (const tested of testedIn(use)) note(tested, USES_PER_TEST);
    if (use.kind === "deref") note(use.operand, -1);
    else if (use.kind === "index") note(use.base, -1);
    else if (use.kind === "call") for (const part of [use.callee, ...use.args]) note(part, -1);
    else if (use.kind === "return" && use.value) note(use.value, USES_PER_TEST);
    else if (use.kind === "declare" && use.variable.init?.kind === "value")
      note(use.variable.init.value, USES_PER_TEST);
    else if (use.kind === "assign") note(isNullConstant(use.value) ? use.target : use.value, USES_PER_TEST);
  };
  for (const unit of units) {
    visitUnit(unit, { statement: site, expression: (use) => (note(use, 0), site(use)) });
    for (const item of unit.source.isCpp ? unit.items : []) {
      const record = item.kind === "record" ? keys.canonical(item.record) : undefined;
      // A string, a reference and a container's contents are always there.
      for (const field of record?.fields ?? [])
        if (/^(string|reference)$/.test(field.type.cpp?.kind ?? "") || record?.class?.contents)
          doubts.set(field, -Infinity);
    }
  }
  return new Set([...doubts].flatMap(([field, doubt]) => (doubt < -USES_PER_TEST ? [field] : [])));
}
