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

/** The `setjmp` calls of one run of a function, each with the state at which the function resumes. */
export interface JumpLandings {
  /** 0, or after a `longjmp` its value. */
  setjmp(target: Pointer, state: string): number;
  /** The state to resume at, if `error` is a jump to here. Anything else is thrown on. */
  land(error: unknown): string;
}

export function jumpLandings(): JumpLandings {
  let landings: { target: Pointer; state: string }[] = [];
  let result = 0;
  return {
    setjmp(target, state) {
      const value = result;
      result = 0;
      landings = [...landings.filter((landing) => !same(landing.target, target)), { target, state }];
      return value;
    },
    land(error) {
      if (!(error instanceof Jump)) throw error;
      const landing = landings.find(({ target }) => same(target, error.target));
      if (!landing) throw error;
      result = error.value;
      return landing.state;
    },
  };
}
