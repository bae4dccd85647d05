import { copyOf, Descriptor, type Item, takeData } from "./ansi-descriptor.ts";
import { AMERICAN, AS_TEXT } from "./column-text.ts";
import { describeInputs, describeOutputs } from "./describe.ts";
import { readDescriptor, readDescriptorName, readSqlda } from "./descriptor-clause.ts";
import type { Field } from "./field.ts";
import { integerOf } from "./inputs.ts";
import type { Command, Invocation } from "./invocation.ts";
import { OraError } from "./ora-error.ts";
import { fillSqlda } from "./sqlda.ts";
import type { Template } from "./template.ts";
import { writeField } from "./write-field.ts";

const DEFAULT_ITEMS = 100;

/** `describe input|output s into sqlda ${…}`, or `into descriptor 'name'`. */
export function compileDescribe(template: Template): Command {
  const outputs = template.choose("input", "output") !== "input";
  const describe = outputs ? describeOutputs : describeInputs;
  const name = template.name();
  if (template.accept("into", "sqlda")) {
    const sqlda = readSqlda(template);
    return async (call) => fillSqlda(sqlda(call), await describe(call, name), outputs);
  }
  template.expect("into|using", "descriptor");
  const descriptor = readDescriptor(template);
  return async (call) => descriptor(call).describe(await describe(call, name), call.settings.typeCode === "ansi");
}

export function compileAllocateDescriptor(template: Template): Command {
  const find = readDescriptorName(template);
  const most = template.accept("with", "max") ? template.operand() : () => DEFAULT_ITEMS;
  return (call) => {
    const [descriptors, name] = find(call);
    if (descriptors.has(name)) throw new OraError(2139, { cause: name });
    descriptors.set(name, new Descriptor(integerOf(most(call.values))));
  };
}

export function compileDeallocateDescriptor(template: Template): Command {
  const find = readDescriptorName(template);
  return (call) => {
    const [descriptors, name] = find(call);
    if (!descriptors.delete(name)) throw new OraError(2138, { cause: name });
  };
}

function readList<T>(template: Template, one: () => T): T[] {
  const all = [one()];
  while (template.accept(",")) all.push(one());
  return all;
}

function readSetting(template: Template): (call: Invocation, item: Item) => void {
  const byReference = template.accept("ref");
  const property = template.name();
  template.expect("=");
  if (property === "data" || property === "indicator" || property === "returned_length") {
    const reference = [template.reference()];
    return (call, item) => {
      const [variable] = call.targets(reference);
      const kept = byReference ? variable : copyOf(variable!);
      if (property === "data") [item.data, item.byReference] = [kept, byReference];
      else item[property === "indicator" ? property : "returnedLength"] = kept;
    };
  }
  const operand = template.operand();
  return (call, item) => {
    if (property !== "type" && property !== "length" && property !== "precision" && property !== "scale") return;
    [item[property], item.sized] = [integerOf(operand(call.values)), true];
  };
}

export function compileSetDescriptor(template: Template): Command {
  const descriptor = readDescriptor(template);
  if (template.accept("count", "=")) {
    const count = template.operand();
    return (call) => void (descriptor(call).count = integerOf(count(call.values)));
  }
  template.expect("value");
  const number = template.operand();
  const settings = readList(template, () => readSetting(template));
  return (call) => {
    const [target, position] = [descriptor(call), integerOf(number(call.values))];
    for (const set of settings) set(call, target.item(position));
    target.count = Math.max(target.count, position);
  };
}

function propertyOf(item: Item, property: string, row: number): string | number {
  switch (property) {
    case "name":
    case "type":
    case "length":
    case "precision":
    case "scale":
      return item[property];
    case "octet_length":
    case "internal_length":
      return item.length;
    case "returned_length":
    case "returned_octet_length":
      return item.fetched[row]?.length ?? 0;
    case "nullable":
      return Number(item.nullable);
    case "national_character":
      return 0;
    default:
      throw new OraError(3001, { cause: `the descriptor item ${property.toUpperCase()}` });
  }
}

export function compileGetDescriptor(template: Template): Command {
  const descriptor = readDescriptor(template);
  const number = template.accept("value") ? template.operand() : undefined;
  const wanted = readList(template, () => {
    const reference = template.reference();
    template.expect("=");
    return [template.name(), reference] as const;
  });
  return (call) => {
    const source = descriptor(call);
    const item = number && source.item(integerOf(number(call.values)));
    const fields = new Map<string, Field>(
      wanted.map(([property, reference]) => [property, call.targets([reference])[0]!]),
    );
    for (const [property, field] of fields) {
      if (property === "data" || property === "indicator") continue;
      const rows = item && field.stride > 0 ? Math.min(field.count, Math.max(1, item.fetched.length)) : 1;
      for (let row = 0; row < rows; row++) {
        writeField(field, row, String(item ? propertyOf(item, property, row) : source.count), AS_TEXT, AMERICAN);
      }
    }
    if (item && (fields.has("data") || fields.has("indicator")))
      takeData(call, item, fields.get("data"), fields.get("indicator"));
  };
}
