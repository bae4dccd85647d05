import { cast } from "../memory/casts.ts";
import { NULL, type Pointer } from "../memory/pointer.ts";
import type { Descriptor } from "./ansi-descriptor.ts";
import { type Destination, intoFields } from "./cursor-commands.ts";
import type { Input } from "./inputs.ts";
import type { Invocation } from "./invocation.ts";
import { OraError } from "./ora-error.ts";
import { fieldsIn, SQLDA } from "./sqlda.ts";
import type { Template } from "./template.ts";

/** The descriptors that a name is looked for in, and the name. */
export type DescriptorName = (call: Invocation) => readonly [Map<string, Descriptor>, string];

export function readDescriptorName(template: Template): DescriptorName {
  const global = template.choose("global", "local") === "global";
  const name = template.operand();
  return (call) => [
    global ? call.context.globalDescriptors : call.names.descriptors,
    call.text(name(call.values)).trim(),
  ];
}

export function readDescriptor(template: Template): (call: Invocation) => Descriptor {
  const find = readDescriptorName(template);
  return (call) => {
    const [descriptors, name] = find(call);
    const descriptor = descriptors.get(name);
    if (!descriptor) throw new OraError(2138, { cause: name });
    return descriptor;
  };
}

export function readSqlda(template: Template): (call: Invocation) => SQLDA {
  const { value } = template.reference();
  return ({ values }) => {
    if (values[value] === NULL) throw new OraError(2138);
    return cast(values[value] as Pointer, SQLDA);
  };
}

/** `using sqlda ${…}` or `using descriptor 'name'`. */
export function readInputDescriptor(template: Template): ((call: Invocation) => Input[]) | undefined {
  if (template.accept("using", "sqlda")) {
    const sqlda = readSqlda(template);
    return (call) => fieldsIn(sqlda(call), call.settings.count);
  }
  if (!template.accept("using", "descriptor")) return undefined;
  const descriptor = readDescriptor(template);
  return (call) => descriptor(call).inputs(call.settings.typeCode === "ansi");
}

/** `into sqlda ${…}` or `into descriptor 'name'`. */
export function readOutputDescriptor(template: Template): ((call: Invocation) => Destination) | undefined {
  if (template.accept("into", "sqlda")) {
    const sqlda = readSqlda(template);
    return (call) => intoFields(call, fieldsIn(sqlda(call), call.settings.count));
  }
  if (!template.accept("into", "descriptor")) return undefined;
  const descriptor = readDescriptor(template);
  return (call) => descriptor(call).destination(call);
}
