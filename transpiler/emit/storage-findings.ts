import { record as recordRule } from "../../rules/c/record.ts";
import { textBuffer } from "../../rules/c/text-buffer.ts";
import type { Place } from "../../rules/place.ts";
import { isCharArray, isVarchar } from "../ir/type-facts.ts";
import type { CRecord } from "../ir/types.ts";
import { textCauses } from "../represent/causes.ts";
import type { Obstacle } from "../represent/obstacles.ts";
import type { TextSlot } from "../represent/text-slots.ts";
import type { Context } from "./context.ts";

function explained({ cause, place }: Obstacle): string {
  const change = cause.change === undefined ? "" : `; to free it, ${cause.change}`;
  return `${cause.why} (${place.file.path}:${place.line})${change}`;
}

const staysAsBytes = (name: string, obstacle: Obstacle | undefined): string =>
  obstacle ? `${name} stays as bytes because ${explained(obstacle)}` : `${name} stays as bytes`;

export function reportText(cx: Context, slot: TextSlot, place: Place, name = slot.name, outer?: Obstacle): void {
  if (!(isCharArray(slot.type) || isVarchar(slot.type)) || place.file.bundled) return;
  const { strings, textObstacles, textMembers } = cx.analysis.lifting;
  if (strings.has(slot)) cx.report(textBuffer, place, `${name} becomes a string`, { status: "exact" });
  else if (textMembers?.isOnlyText(slot))
    cx.report(textBuffer, place, `${name} is used as a string, and kept in its struct's bytes`, { status: "exact" });
  else cx.report(textBuffer, place, staysAsBytes(name, textObstacles.get(slot) ?? outer));
}

export function reportRecord(cx: Context, record: CRecord, name: string): void {
  const { place, fields = [] } = record;
  if (place.file.bundled || record.inferred) return;
  const { lifting } = cx.analysis;
  const checked = fields
    .filter((field) => lifting.structs?.checked.has(field) && lifting.strings.has(field))
    .map((field) => field.name);
  const checks = checked.length > 0 ? `, which checks the length of what is stored in ${checked.join(", ")}` : "";
  const open = fields.filter((field) => lifting.structs?.open.has(field));
  const reason = open[0] && lifting.structs?.open.get(open[0]);
  const bytes = reason
    ? `, with bytes in ${open.map((field) => field.name).join(", ")} because ${explained(reason)}`
    : "";
  if (lifting.isPlain(record))
    cx.report(recordRule, place, `${name} becomes a plain object${checks}${bytes}`, { status: "exact" });
  else cx.report(recordRule, place, staysAsBytes(name, lifting.structs?.obstacles.get(record)));
  const outer = lifting.structs?.obstacles.has(record) ? { cause: textCauses.inStruct(name), place } : undefined;
  for (const field of fields) reportText(cx, field, place, `${name}.${field.name}`, outer);
}
