import { allocate, NOWHERE } from "../memory/block.ts";
import { voidPtr } from "../memory/pointer-type.ts";
import { Pointer } from "../memory/pointer.ts";
import { type Host, UNBOUNDED } from "../sql/host.ts";
import type { Row } from "../sql/reply.ts";
import type { Call } from "./call.ts";
import { noArray, tooManyRows } from "./failure.ts";
import { type Form, storeValue } from "./store-value.ts";

const POINTER_BYTES = 8;

/** Stores one column of all rows, in memory that is allocated here if the variable is a NULL pointer. */
export function storeColumn(call: Call, host: Host, rows: readonly Row[], column: number, form: Form): void {
  const allocates = host.holder !== undefined && host.block === NOWHERE;
  if (form === "array" || form === "vector") {
    if (host.count === UNBOUNDED) throw noArray();
  } else if (!holds(host, rows.length) || (host.indicator && !holds(host.indicator, rows.length))) {
    throw tooManyRows(call.informix);
  }
  if (allocates) allocateFor(host, rows, column);
  if (host.indicator) allocateElements(host.indicator, rows.length);
  for (let row = 0; row < rows.length; row++) storeValue(call, host, row, rows[row]![column]!, form);
}

export const holds = (host: Host, rows: number): boolean => rows <= host.count || host.count === UNBOUNDED;

function give(host: Host, size: number): void {
  const block = allocate(size);
  const memory = new Pointer(block, block.start);
  voidPtr.write(host.holder!.$block, host.holder!.$at, memory);
  host.pointAt(memory);
}

export function allocateElements(host: Host, count: number): void {
  if (host.holder && host.block === NOWHERE) give(host, count * host.stride);
}

function allocateFor(host: Host, rows: readonly Row[], column: number): void {
  if (host.kind !== "text" || host.capacity > 0) return allocateElements(host, rows.length);
  const sizes = rows.map((row) => (row[column]?.length ?? 0) + 1);
  if (host.type.kind !== "pointer") {
    host.capacity = host.stride = sizes.reduce((most, size) => Math.max(most, size));
    return give(host, host.stride * rows.length);
  }
  // For `char **`, one object holds the pointers, a NULL after them, and then the texts.
  let next = (rows.length + 1) * POINTER_BYTES;
  give(host, next + sizes.reduce((sum, size) => sum + size));
  sizes.forEach((size, row) => {
    voidPtr.write(host.block, host.at + row * POINTER_BYTES, new Pointer(host.block, host.at + next));
    next += size;
  });
}
