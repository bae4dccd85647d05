import type { Pointer } from "../memory/pointer.ts";
import { readSmallLong, writeSmallLong } from "../memory/scalars.ts";

// A `jmp_buf` holds the number of its landing, as programs nest handlers by saving and restoring it with memcpy.
let lastLanding = 0;

/** A `longjmp` on its way to the `catch` that stands for its `setjmp`. */
export class Jump {
  readonly landing: number;
  readonly value: number;

  constructor(landing: number, value: number) {
    this.landing = landing;
    this.value = value;
  }
}

export function longjmp(target: Pointer, value: number): never {
  throw new Jump(readSmallLong(target.$block, target.$at), value || 1);
}

/** The `setjmp` calls of one run of a function, each with the state at which the function resumes. */
export interface JumpLandings {
  /** 0, or after a `longjmp` its value. */
  setjmp(target: Pointer, state: string): number;
  /** The state to resume at, if `error` is a jump to here. Anything else is thrown on. */
  land(error: unknown): string;
}

export function jumpLandings(): JumpLandings {
  const landings = new Map<string, number>();
  let result = 0;
  return {
    setjmp(target, state) {
      const value = result;
      result = 0;
      if (!landings.has(state)) landings.set(state, ++lastLanding);
      if (value === 0) writeSmallLong(target.$block, target.$at, landings.get(state)!);
      return value;
    },
    land(error) {
      if (!(error instanceof Jump)) throw error;
      const [state] = [...landings].find(([, landing]) => landing === error.landing) ?? [];
      if (state === undefined) throw error;
      result = error.value;
      return state;
    },
  };
}
