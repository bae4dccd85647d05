import type { Pointer } from "../memory/pointer.ts";
import type { ValueKind } from "../../../oracle/contract.ts";
import { Marked } from "../sql/host.ts";
import type { Parameter } from "../sql/outbox.ts";
import { bytesOf } from "../text/c-string.ts";
import { Field, fieldsOf, type HostValue, ownerOf } from "./field.ts";
import type { CharMap } from "./layouts.ts";
import { Locator } from "./locator.ts";
import { doubleText, indicatorAt, readField } from "./read-field.ts";

const LARGEST_INT8 = 2n ** 63n - 1n;

/** A parameter that is the same for every row. */
export interface Constant {
  readonly kind: ValueKind;
  readonly value: Parameter;
}

export type Input = Field | Constant;

export const isArray = (input: Input): input is Field => input instanceof Field && input.stride > 0;

/** A host variable and its indicator, as places among the values of a template. */
export interface Reference {
  readonly value: number;
  readonly indicator: number | undefined;
  /** What it stood for last time. A statement in a loop mostly gets the same variables again. */
  last?: {
    readonly variable: Pointer | Marked;
    readonly flag: HostValue | undefined;
    readonly charMap: CharMap;
    readonly fields: readonly Field[];
  };
}

const staysPut = ({ movable, indicator }: Field): boolean =>
  !movable && !(indicator instanceof Field && indicator.movable);

/** The columns of a reference to a variable. */
export function fieldsAt(reference: Reference, values: readonly HostValue[], charMap: CharMap): readonly Field[] {
  const { last, indicator } = reference;
  const variable = values[reference.value] as Pointer | Marked;
  const flag = indicator === undefined ? undefined : values[indicator];
  if (last?.variable === variable && last.flag === flag && last.charMap === charMap) return last.fields;
  const fields = fieldsOf(variable, flag, charMap);
  if (fields.every(staysPut)) reference.last = { variable, flag, charMap, fields };
  return fields;
}

function constantOf(value: number | bigint | string, isNull: boolean): Constant {
  if (typeof value === "string") return { kind: "char", value: isNull ? null : bytesOf(value) || null };
  const whole = typeof value === "bigint" ? value <= LARGEST_INT8 : Number.isSafeInteger(value);
  return {
    kind: whole ? "integer" : "number",
    value: isNull ? null : whole ? String(value) : doubleText(Number(value)),
  };
}

/** The parameters that one host variable stands for: one, or a struct's members. */
export function inputsOf(reference: Reference, values: readonly HostValue[], charMap: CharMap): readonly Input[] {
  const value = values[reference.value] as HostValue;
  const plain = value instanceof Marked ? value.value : value;
  if (typeof plain === "object") return fieldsAt(reference, values, charMap);
  const flag = reference.indicator === undefined ? undefined : values[reference.indicator];
  return [constantOf(plain, flag !== undefined && integerOf(flag) === -1)];
}

export function kindOf(input: Input): ValueKind {
  if (!(input instanceof Field)) return input.kind;
  const owner = ownerOf(input, 0);
  return owner instanceof Locator ? owner.kind : input.layout.kind;
}

export function parameterOf(input: Input, row: number, lenient = false): Parameter {
  if (!(input instanceof Field)) return input.value;
  const owner = input.layout.form === "text" ? ownerOf(input, row) : undefined;
  if (!(owner instanceof Locator)) return readField(input, row, lenient);
  return indicatorAt(input, row) === -1 ? null : owner.parameter();
}

/** A host variable that holds a name or a statement, as its bytes. */
export function textIn(value: HostValue, charMap: CharMap): string {
  const [input] = inputsOf({ value: 0, indicator: undefined }, [value], charMap);
  const text = input && parameterOf(input, 0, true);
  return typeof text === "string" ? text : "";
}

/** A host variable that holds a count or a position. */
export function integerOf(value: HostValue): number {
  return Math.trunc(Number(typeof value === "object" ? textIn(value, "charz") : value));
}
