import { same } from "../memory/pointer-math.ts";
import type { Pointer } from "../memory/pointer.ts";

/** A `longjmp` on its way to the `catch` that stands for its `setjmp`. */
export class Jump {
  readonly target: Pointer;
  readonly value: number;

  constructor(target: Pointer, value: number) {
    this.target = target;
    this.value = value;
  }
}

export function longjmp(target: Pointer, value: number): never {
  throw new Jump(target, value || 1);
}

/** What `setjmp(target)` returns, if `error` is a jump to it. Anything else is thrown on. */
export function jumpValue(error: unknown, target: Pointer): number {
  if (error instanceof Jump && same(error.target, target)) return error.value;
  throw error;
}
