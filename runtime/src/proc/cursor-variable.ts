import { allocate } from "../memory/block.ts";
import type { ValueOf } from "../memory/c-type.ts";
import { cast } from "../memory/casts.ts";
import { voidPtr } from "../memory/pointer-type.ts";
import { NULL, Pointer } from "../memory/pointer.ts";
import { uint } from "../memory/scalars.ts";
import { struct } from "../memory/struct.ts";
import { Cursor } from "./cursor.ts";
import { addressOf, type Field } from "./field.ts";
import type { Session } from "./session.ts";

export const sql_cursor = struct({ curocn: uint, ptr1: voidPtr, ptr2: voidPtr, magic: uint }, { role: "cursor" });
export type sql_cursor = ValueOf<typeof sql_cursor>;

/** A pointer that stands for an object of the runtime. */
export function handleFor(owner: object): Pointer {
  const block = allocate(0);
  block.owner = owner;
  return new Pointer(block, block.start);
}

export function cursorIn(variable: Field): Cursor | undefined {
  const { ptr1 } = cast(addressOf(variable, 0), sql_cursor);
  return ptr1 !== NULL && ptr1.$block.owner instanceof Cursor ? ptr1.$block.owner : undefined;
}

/** Points a cursor variable at the `refcursor` that stored code opened. */
export function openCursorVariable(variable: Field, session: Session, portal: string | null): void {
  if (portal === null) return;
  cursorIn(variable)?.close();
  cast(addressOf(variable, 0), sql_cursor).ptr1 = handleFor(new Cursor(session, portal, {}));
}
