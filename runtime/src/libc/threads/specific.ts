import { NULL, type Pointer, type Ptr } from "../../memory/pointer.ts";
import { currentTask } from "../../task.ts";
import { EINVAL } from "../errno.ts";

interface Key {
  readonly values: WeakMap<object, Pointer>;
  readonly destructor: (value: Pointer) => unknown;
}

const keys: (Key | undefined)[] = [];

export function pthread_key_create(key: Ptr<number>, destructor: (value: Pointer) => unknown): number {
  key.value = keys.push({ values: new WeakMap(), destructor }) - 1;
  return 0;
}

export function pthread_key_delete(key: number): number {
  if (!keys[key]) return EINVAL;
  keys[key] = undefined;
  return 0;
}

export const pthread_getspecific = (key: number): Pointer => keys[key]?.values.get(currentTask()) ?? NULL;
export const pthread_setspecific = (key: number, value: Pointer): number =>
  keys[key]?.values.set(currentTask(), value) ? 0 : EINVAL;

/** At the end of the running thread. */
export async function destroySpecificValues(): Promise<void> {
  for (const key of keys) {
    const value = key?.values.get(currentTask());
    key?.values.delete(currentTask());
    if (value && key?.destructor) await key.destructor(value);
  }
}
