import { unsupported } from "./fault.ts";
import { Block, NOWHERE } from "./memory/block.ts";
import type { CType } from "./memory/c-type.ts";
import type { CFunction } from "./memory/casts.ts";
import { type Pointer, SINGLE } from "./memory/pointer.ts";
import type { int } from "./memory/scalars.ts";

class AbsentBlock extends Block {
  override outside(): never {
    return unsupported(`${String(this.owner)}, which is still to be defined`);
  }
}

/** Stands for a variable of a missing library. Using it stops the program. */
export function absent<P extends Pointer>(type: CType<unknown, never, P>, name: string): P {
  const block = new AbsentBlock(NOWHERE.bytes, NOWHERE.view, 0, 0);
  block.owner = name;
  return type.pointerAt(block, 0, SINGLE);
}

/** The numbers of a missing header. Reading one that is still `undefined` stops the program. */
export function absentNumbers<Name extends string>(given: Record<Name, int | undefined>): Record<Name, int> {
  for (const [name, value] of Object.entries(given)) {
    const get = (): never => unsupported(`${name}, which is still to be defined`);
    if (value === undefined) Object.defineProperty(given, name, { get });
  }
  return given as Record<Name, int>;
}

/** A function that a shared module calls, and that each program supplies for itself. */
export function supplied<F extends CFunction>(name: string): F & { supply(fn: F): void } {
  let target: CFunction = () => unsupported(`${name}, which this program does not define`);
  const call = (...args: never[]): unknown => target(...args);
  return Object.assign(call as F, { supply: (fn: F) => void (target = fn) });
}

const pending: (() => unknown)[] = [];

/** Runs an initialiser once all modules have loaded, as it names another module's variable. */
export function onStart(initialise: () => unknown): void {
  // A library has no program to call `startUp`.
  if (pending.push(initialise) === 1) queueMicrotask(startUp);
}

export function startUp(): void {
  for (const initialise of pending.splice(0)) initialise();
}
