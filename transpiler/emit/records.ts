import { hasOwnLayout } from "../ir/type-facts.ts";
import type { TypeKeys } from "../ir/type-keys.ts";
import type { ArrayType, CRecord, Field } from "../ir/types.ts";
import * as ts from "../print/build.ts";
import type { Binding, TsExpr, TsStmt, TsType } from "../print/tree.ts";
import { recordsIn } from "../represent/struct-idioms.ts";
import { containerAnnotation, containerShape, heldContents } from "./containers.ts";
import { Context } from "./context.ts";
import { notesOf, withNotes } from "./notes.ts";
import { declarePlain, heldInBytes } from "./plain-structs.ts";
import { reportRecord } from "./storage-findings.ts";
import { annotationOf, descriptorOf, lengthOf, reportPrecision } from "./types.ts";

/** These mean something to JavaScript, or to the runtime, on every object. */
const SPECIAL_MEMBERS = /^(then|constructor|toString|valueOf|hasOwnProperty|__proto__|\$.*)$/;

export const memberName = ({ name }: Field): string => (SPECIAL_MEMBERS.test(name) ? `${name}_` : name);

export function recordDescriptor(cx: Context, record: CRecord): TsExpr {
  if (!record.varying) return containerShape(cx, record) ?? ts.name(recordBinding(cx, record));
  return ts.call(
    cx.runtime(record.varying.kind, record.varying.module),
    lengthOf(cx, record.fields![1]!.type as ArrayType),
  );
}

export function recordAnnotation(cx: Context, record: CRecord): TsType {
  const container = containerAnnotation(cx, record);
  if (container) return container;
  return ts.named(
    record.varying ? cx.shared.output.runtime(record.varying.module, record.varying.kind) : recordBinding(cx, record),
  );
}

export function recordBinding({ shared }: Context, seen: CRecord): Binding {
  const record = shared.analysis.keys.canonical(seen);
  if (record.library !== undefined)
    return shared.output.runtime(record.library, record.typedefName ?? `struct_${record.tag}`, { type: "pointer" });
  return shared.once(
    record,
    record.typedefName ?? record.tag ?? `${record.fields?.[0]?.name ?? "empty"}_group`,
    (binding) => {
      const { place, trivia } = record;
      const cx = new Context(shared);
      if (record.class?.base) recordBinding(cx, record.class.base);
      const declare = cx.analysis.lifting.isPlain(record) ? declarePlain : declareRecord;
      const statements = withNotes(declare(cx, record, binding), notesOf(trivia));
      const isOfLibrary = record.class && place.file.bundled;
      const module = isOfLibrary ? shared.output.named(`std/${binding.name}`) : shared.output.ofFile(place.file);
      shared.output.declare(module, place.line, statements, true);
      reportRecord(cx, record, binding.name);
    },
  );
}

function leadsToItself(record: CRecord, keys: TypeKeys): boolean {
  const next = ({ fields = [] }: CRecord): CRecord[] =>
    fields.flatMap(({ type }) => recordsIn(type)).map((inner) => keys.canonical(inner));
  const reached = new Set(next(record));
  for (const inner of reached) for (const further of next(inner)) reached.add(further);
  return reached.has(record);
}

function memberDescriptor(cx: Context, field: Field, lazily: boolean): TsExpr {
  if (field.type.kind === "array" && cx.analysis.lifting.textMembers?.has(field))
    return ts.call(cx.runtime("textMember", "internal"), lengthOf(cx, field.type));
  const descriptor = descriptorOf(cx, field.type, lazily);
  if (field.bits === undefined) return descriptor;
  return cx.call("bits", descriptor, ts.literal(field.bits), ...(field.anonymous ? [ts.string("unnamed")] : []));
}

function layoutOptions(record: CRecord): TsExpr[] {
  const { fields = [], pack, size, align } = record;
  if (!hasOwnLayout(record)) return pack ? [ts.object({ pack: ts.literal(pack) })] : [];
  const bitOffsets = ts.array(fields.map((field) => ts.literal(field.bitOffset)));
  return [ts.object({ layout: ts.object({ size: ts.literal(size), align: ts.literal(align), bitOffsets }) })];
}

function declareRecord(cx: Context, record: CRecord, binding: Binding): TsStmt[] {
  const { fields = [], place } = record;
  const isRecursive = record.class !== undefined || leadsToItself(record, cx.analysis.keys);
  const properties = fields.map((field) => {
    reportPrecision(cx, field.type, place);
    return {
      key: memberName(field),
      value: heldContents(cx, record) ?? memberDescriptor(cx, field, isRecursive),
      notes: notesOf(field.trivia),
    };
  });
  const options = layoutOptions(record);
  const value = cx.call(record.union ? "union" : "struct", { kind: "object", properties, tall: true }, ...options);
  if (!isRecursive) {
    return [
      { ...ts.constant(binding, value), place },
      { kind: "type", binding, type: cx.runtimeType("ValueOf", { kind: "typeof", of: binding }) },
    ];
  }
  // TypeScript cannot infer a type that names itself.
  const members = fields.map((field) => ({
    key: memberName(field),
    type: cx.analysis.lifting.textMembers?.has(field)
      ? cx.runtimeType("text")
      : annotationOf(cx, heldInBytes(cx, field.type)),
  }));
  return [
    { kind: "interface", binding, base: cx.runtimeType("Struct"), members, place },
    ts.constant(binding, value, cx.runtimeType("StructType", ts.named(binding))),
  ];
}
