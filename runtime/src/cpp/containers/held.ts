import type { Block } from "../../memory/block.ts";
import { ElementType } from "../../memory/element-type.ts";
import { keepAt, keptAt } from "../strings.ts";

class HeldType<T> extends ElementType<T> {
  readonly kind = "pointer";
  /** That of the class which it stands in for. */
  readonly size = 16;
  readonly align = 8;
  readonly #blank: () => T;

  constructor(blank: () => T) {
    super();
    this.#blank = blank;
  }

  read(block: Block, at: number): T {
    if (keptAt(block, at) === undefined) keepAt(block, at, this.#blank());
    return keptAt(block, at) as T;
  }

  write(block: Block, at: number, value: T): void {
    keepAt(block, at, value);
  }
}

/** The type of a member in bytes that holds an array, a list, a map or a set. Zeros stand for an empty one. */
export const held = <T>(blank: () => T): ElementType<T> => new HeldType(blank);

/** A new container that must lie in bytes, with its elements. */
export function withItems<Holder extends { items: unknown }>(holder: Holder, items: Holder["items"]): Holder {
  holder.items = items;
  return holder;
}
