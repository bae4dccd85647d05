import type { Pointer } from "../memory/pointer.ts";
import { int } from "../memory/scalars.ts";
import { flatten, type Host, type Marked } from "../sql/host.ts";
import type { Parameter } from "../sql/outbox.ts";
import type { Column, Row } from "../sql/reply.ts";
import { OID } from "../sql/type-oids.ts";
import { bytesOf, type CText } from "../text/c-string.ts";
import type { ByteString } from "../text/encoding.ts";
import type { HostValue } from "./arguments.ts";
import type { Call } from "./call.ts";
import { badIndex, Failure, notCharacter, notFound, notNumeric, tooMany, tooManyRows } from "./failure.ts";
import { unknownDescriptor } from "./failure.ts";
import { isInteger, isText, kindOf, VARYING_HEADER, writeNumber } from "./host-kind.ts";
import { addInput, type Input, parameterOf } from "./input.ts";
import { allocateElements, holds, storeColumn } from "./store-column.ts";
import { type Form, writePadded } from "./store-value.ts";

/** A named SQL descriptor. What is fetched into it and what is SET in it are kept apart, as in libecpg. */
export interface DescriptorArea {
  readonly name: ByteString;
  result: { readonly columns: readonly Column[]; readonly rows: readonly Row[]; readonly forms: readonly Form[] };
  count: number;
  readonly items: Map<number, { data: Parameter; indicator: number }>;
}

const SQL3_TYPES: Record<number, number> = {
  [OID.text]: 1,
  [OID.bpchar]: 1,
  [OID.numeric]: 2,
  [OID.int4]: 4,
  [OID.int2]: 5,
  [OID.float4]: 7,
  [OID.float8]: 8,
  [OID.date]: 9,
  [OID.time]: 9,
  [OID.timestamp]: 9,
  [OID.varchar]: 12,
  [OID.bool]: 16,
};
const DATETIME_TYPES: readonly number[] = [OID.date, OID.time, OID.timestamp, OID.timetz, OID.timestamptz];
const TYPMOD_HEADER = 4;

const NUMERIC_ITEMS = {
  type: ({ type }: Column) => SQL3_TYPES[type] ?? 0,
  length: ({ modifier }: Column) => modifier - TYPMOD_HEADER,
  returned_length: ({ modifier }: Column) => modifier - TYPMOD_HEADER,
  octet_length: ({ size }: Column) => size,
  precision: ({ modifier }: Column) => modifier >> 16,
  scale: ({ modifier }: Column) => (modifier - TYPMOD_HEADER) & 0xffff,
  nullable: () => 1,
  key_member: () => 0,
  datetime_interval_code: ({ type }: Column) => DATETIME_TYPES.indexOf(type) + 1 || DATETIME_TYPES.length + 1,
  cardinality: (_: Column, rows: number) => rows,
};

type OtherItem = "data" | "indicator" | "name" | "returned_octet_length" | "datetime_interval_precision";

/** The variables that get a descriptor's items. */
export type ItemTargets = { readonly [Item in keyof typeof NUMERIC_ITEMS | OtherItem]?: Pointer | Marked };

/** TYPE and LENGTH are accepted, and have no effect in libecpg either. */
export type ItemValues = { readonly [Item in "data" | "indicator" | "type" | "length"]?: HostValue };

export function findDescriptor({ task }: Call, text: CText): DescriptorArea {
  const name = bytesOf(text);
  const found = task.descriptors.find((area) => area.name === name);
  if (!found) throw unknownDescriptor(name);
  return found;
}

export function allocateDescriptor(call: Call, name: CText): undefined {
  call.clear();
  const result = { columns: [], rows: [], forms: [] };
  call.task.descriptors.unshift({ name: bytesOf(name), result, count: -1, items: new Map() });
}

export function deallocateDescriptor(call: Call, name: CText): undefined {
  call.clear();
  const { descriptors } = call.task;
  descriptors.splice(descriptors.indexOf(findDescriptor(call, name)), 1);
}

export function getCount(call: Call, name: CText, target: Pointer): undefined {
  call.clear();
  writeItem(flatten(target, [])[0]!, 0, findDescriptor(call, name).result.columns.length);
  call.setRowCount(1);
}

function writeItem(host: Host, index: number, value: number): void {
  const kind = kindOf(host);
  if (!isInteger(kind) && kind !== "float" && kind !== "double") throw notNumeric();
  writeNumber(host, index, value);
}

function writeEach(host: Host, values: readonly number[]): void {
  if (!holds(host, values.length)) throw tooManyRows(false);
  allocateElements(host, values.length);
  values.forEach((value, index) => writeItem(host, index, value));
}

function writeName(host: Host, name: ByteString): void {
  const kind = kindOf(host);
  if (isText(kind)) return writePadded(host.block, host.at, name, kind === "text" ? host.capacity : 1);
  if (kind !== "varchar") throw notCharacter();
  writePadded(host.block, host.at + VARYING_HEADER, name, host.capacity);
  int.write(host.block, host.at, Math.min(name.length, host.capacity));
}

export function getItems(call: Call, name: CText, position: number, targets: ItemTargets): undefined {
  call.clear();
  const { columns, rows, forms } = findDescriptor(call, name).result;
  const index = position - 1;
  const column = columns[index];
  if (!column) throw badIndex();
  const hosts = new Map(Object.entries(targets).map(([item, target]) => [item, flatten(target, [])[0]!]));
  // libecpg goes through the items from the last, which shows when one of them fails.
  for (const [item, host] of [...hosts].toReversed()) {
    if (item in NUMERIC_ITEMS) {
      writeItem(host, 0, NUMERIC_ITEMS[item as keyof typeof NUMERIC_ITEMS](column, rows.length));
    } else if (item === "name") writeName(host, column.name);
    else if (item === "datetime_interval_precision")
      throw new Failure(-242, "YE000", 'unrecognized descriptor item "4"');
    else if (rows.length === 0) throw notFound();
    else if (item === "returned_octet_length")
      writeEach(
        host,
        rows.map((row) => row[index]?.length ?? 0),
      );
  }
  const [data, indicator] = [hosts.get("data"), hosts.get("indicator")];
  if (!data && indicator)
    writeEach(
      indicator,
      rows.map((row) => (row[index] === null ? -1 : 0)),
    );
  call.setRowCount(rows.length);
  if (!data) return;
  data.indicator = indicator;
  // DATA is stored without the program's options: NULL leaves a reserved value, and is no error.
  storeColumn(call.with({ noIndicator: true }), data, rows, index, forms[index]!);
}

/** SET DESCRIPTOR leaves `sqlca` as it was when it succeeds. */
export function setCount(call: Call, name: CText, count: number): undefined {
  findDescriptor(call, name).count = count;
}

export function setItems(call: Call, name: CText, position: number, values: ItemValues): undefined {
  const area = findDescriptor(call, name);
  let item = area.items.get(position);
  if (!item) {
    area.items.set(position, (item = { data: null, indicator: 0 }));
    area.count = Math.max(area.count, position);
  }
  const read = (value: HostValue): Parameter => {
    const inputs: Input[] = [];
    addInput(inputs, value, undefined);
    return parameterOf(inputs[0]!, undefined, {});
  };
  if (values.data !== undefined) item.data = read(values.data);
  if (values.indicator !== undefined) item.indicator = Math.trunc(Number(read(values.indicator)));
}

export function descriptorInputs(call: Call, name: CText): Parameter[] {
  const { count, items } = findDescriptor(call, name);
  if (count < 1) throw tooMany("07001");
  return Array.from({ length: count }, (_, index) => {
    const item = items.get(index + 1);
    return !item || item.indicator < 0 || (item.data === "" && call.settings.noIndicator) ? null : item.data;
  });
}
