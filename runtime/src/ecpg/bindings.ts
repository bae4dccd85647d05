import { NULL, Pointer } from "../memory/pointer.ts";
import { flatten, flattenWith, type Host, Marked } from "../sql/host.ts";
import { hexText, quoteName } from "../sql/query.ts";
import { bytesOf, type CText } from "../text/c-string.ts";
import type { ByteString } from "../text/encoding.ts";
import { type Argument, DescriptorName, type HostValue, Indicated, Spliced, SqldaPointer } from "./arguments.ts";
import type { Call } from "./call.ts";
import { descriptorInputs } from "./descriptor.ts";
import { unknownStatement, unsupportedType } from "./failure.ts";
import { addInput, type Input, parameterOf } from "./input.ts";
import type { Session } from "./session.ts";
import { sqldaInputs } from "./sqlda.ts";

const isPointerPastEnd = (slot: Pointer & { $type?: { kind: string } }): boolean =>
  slot.$at === slot.$block.end && slot.$type?.kind === "pointer";

/** The variables of one run of a statement. */
export class Bindings {
  readonly inputs: Input[] = [];
  readonly targets: Host[] = [];
  /** Takes all columns, in place of `targets`. */
  area: DescriptorName | SqldaPointer | undefined = undefined;

  addInput(call: Call, value: Argument, indicator?: Argument): void {
    if (typeof value !== "object") addInput(this.inputs, value, indicator as HostValue);
    else if (value instanceof Indicated) addInput(this.inputs, value.value, value.indicator);
    else if (value instanceof DescriptorName) this.inputs.push(...descriptorInputs(call, value.name));
    else if (value instanceof SqldaPointer) this.inputs.push(...sqldaInputs(call, value.pointer));
    else addInput(this.inputs, value instanceof Spliced ? value.value : value, indicator as HostValue);
  }

  addTarget(value: Argument, indicator?: Argument): void {
    if (value instanceof Pointer && isPointerPastEnd(value)) {
      // A loop over `:names[i++]` passes one slot too many to its last fetch, which stores nothing. A store would fault.
      flatten(NULL, this.targets).at(-1)!.holder = value;
    } else if (value instanceof Pointer || value instanceof Marked) {
      if (indicator instanceof Pointer || indicator instanceof Marked) flattenWith(value, indicator, this.targets);
      else flatten(value, this.targets);
    } else if (value instanceof Indicated) this.addTarget(value.value, value.indicator);
    else if (value instanceof DescriptorName || value instanceof SqldaPointer) this.area = value;
    else throw unsupportedType(value === null ? "NULL" : typeof value);
  }
}

export function splicedText(call: Call, session: Session, { as, value }: Spliced): ByteString {
  if (as === "verbatim") {
    const inputs: Input[] = [];
    addInput(inputs, value, undefined);
    const text = parameterOf(inputs[0]!, undefined, call.settings) ?? "null";
    return typeof text === "string" ? text : `'${hexText(text)}'`;
  }
  const name = bytesOf(value as CText);
  if (as === "identifier") return quoteName(name);
  const command = session.prepared.get(name);
  // libecpg has lost the name by the time it complains.
  if (!command) throw unknownStatement("(null)");
  return command.query.text;
}
