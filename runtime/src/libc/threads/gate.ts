import type { Block } from "../../memory/block.ts";
import type { Pointer } from "../../memory/pointer.ts";
import { ETIMEDOUT } from "../errno.ts";
import { sched_yield } from "../time/sleep.ts";

const TURNS_BETWEEN_YIELDS = 256;
let turns = 0;

/** The state of a mutex, condition, lock or semaphore, which cannot live in its bytes. */
export class Gate {
  owner: object | undefined;
  /** How often the owner holds it, or how many readers do. */
  count = 0;
  readonly #waiting = new Set<(woken: boolean) => void>();

  /** True when woken, false when the time is up. */
  wait(milliseconds = Infinity): Promise<boolean> {
    return new Promise((resolve) => {
      const finish = (woken: boolean): void => {
        clearTimeout(timer);
        this.#waiting.delete(finish);
        resolve(woken);
      };
      const timer =
        milliseconds < 2 ** 31 ? setTimeout(finish, Math.ceil(Math.max(milliseconds, 0)) + 1, false) : undefined;
      this.#waiting.add(finish);
    });
  }

  wakeOne(): void {
    const [first] = this.#waiting;
    first?.(true);
  }

  wakeAll(): void {
    for (const finish of this.#waiting) finish(true);
  }

  /** Undoes one of the owner's holds. */
  release(): void {
    if (this.count === 0 || --this.count > 0) return;
    this.owner = undefined;
    this.wakeOne();
  }

  /** Waits until `attempt` succeeds. Others get a turn first, or a thread that polls under a lock would starve them. */
  async pass(attempt: () => boolean, milliseconds = Infinity): Promise<number> {
    const end = milliseconds === Infinity ? Infinity : performance.now() + milliseconds;
    await (++turns % TURNS_BETWEEN_YIELDS === 0 ? sched_yield() : undefined);
    while (!attempt()) {
      if (!(await this.wait(end - performance.now()))) return attempt() ? 0 : ETIMEDOUT;
    }
    return 0;
  }
}

const gates = new WeakMap<Block, Map<number, Gate>>();

/** The state of the object at this address; `fresh` starts it anew. */
export function gateOf({ $block: block, $at: at }: Pointer, fresh?: "fresh"): Gate {
  let inBlock = gates.get(block);
  if (!inBlock) gates.set(block, (inBlock = new Map()));
  let gate = inBlock.get(at);
  if (!gate || fresh) inBlock.set(at, (gate = new Gate()));
  return gate;
}
