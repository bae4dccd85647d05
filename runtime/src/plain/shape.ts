import { ENOMEM, failWith } from "../libc/errno.ts";
import { sortedOrder } from "../libc/merge-sort.ts";
import { NULL, type Pointer } from "../memory/pointer.ts";
import { type Copy, copyOfPart } from "./copying.ts";
import { elementsBetween, isUnmade, newArray, setLength } from "./elements.ts";
import { compileSearch, type Search } from "./search.ts";

/** Some members of a plain struct, to any depth. */
export type Init<T> = {
  readonly [Name in keyof T]?:
    | T[Name]
    | (T[Name] extends Pointer
        ? BytesInit
        : T[Name] extends (infer E)[]
          ? readonly (E | Init<E> | undefined)[]
          : Init<T[Name]>);
};

/** What a member that is bytes starts as: text, elements or members. */
type BytesInit = string | readonly unknown[] | Readonly<Record<string, unknown>>;

/** A negative count is a huge size in C, which `malloc` refuses too. */
const canAllocate = (length: number): boolean => length >= 0 && length < 2 ** 32 - 1;

/** A struct that the program never sees as bytes, and that is therefore a plain object. */
export class Shape<T extends object> {
  readonly #blank: () => T;
  #template: T | undefined;
  #copy: Copy | undefined;
  #search: Search | undefined;

  constructor(blank: () => T) {
    this.#blank = blank;
  }

  /** A new struct: zeros, some members, or a copy of another. */
  create(init?: T | Init<T>): T {
    return init ? this.assign(this.#blank(), init) : this.#blank();
  }

  /** A declared array, or `malloc` of one. */
  array(length: number, init?: readonly (T | Init<T> | undefined)[]): T[] {
    if (!canAllocate(length)) return failWith(ENOMEM, NULL);
    const array = newArray(length, this.#blank);
    init?.forEach((element, at) => element && this.assign(array[at]!, element));
    return array;
  }

  /** `realloc` */
  resize(array: T[] | null, length: number): T[] {
    if (array === null || !canAllocate(length)) return this.array(length);
    return length === 0 ? NULL : setLength(array, length, this.#blank);
  }

  /** `*target = *source` */
  assign(target: T, source: T | Init<T>): T {
    (this.#copy ??= copyOfPart(this.#zeros))(target, source);
    return target;
  }

  /** The same for the first `count` elements, as `memmove`. Pointers to them stay good. */
  assignEach(targets: readonly T[], sources: readonly T[], count = targets.length): void {
    const isBackwards = count > 0 && elementsBetween(targets[0]!, sources[0]!) > 0;
    for (let done = 0; done < count; done++) {
      const at = isBackwards ? count - 1 - done : done;
      if (!isUnmade(sources, at)) this.assign(targets[at]!, sources[at]!);
      else if (!isUnmade(targets, at)) this.assign(targets[at]!, this.#zeros);
    }
  }

  /** `memset` to zero, of a struct, an array, or its first `count` elements. */
  clear(target: T | T[], count?: number): void {
    if (count === undefined && !Array.isArray(target)) return void this.assign(target, this.#zeros);
    const array = target as T[];
    for (let at = 0; at < (count ?? array.length); at++) if (!isUnmade(array, at)) this.assign(array[at]!, this.#zeros);
  }

  /** `qsort`. As in C it is the values that move, so a pointer to an element stays at its place. */
  sort(array: T[], count: number, compare: (a: T, b: T) => number): void {
    if (count === 0 || count === 1) return;
    const elements = Array.from({ length: count }, (_, at) => array[at]!);
    const order = sortedOrder(elements, compare);
    const held = this.#blank();
    for (let first = 0; first < count; first++) {
      if (order[first] === first) continue;
      this.assign(held, elements[first]!);
      for (let at = first; order[at] !== at;) {
        const from = order[at]!;
        order[at] = at;
        this.assign(elements[at]!, from === first ? held : elements[from]!);
        at = from;
      }
    }
  }

  /** `bsearch` */
  search<Key>(key: Key, array: T[], count: number, compare: (key: Key, element: T) => number): T {
    return (this.#search ??= compileSearch())(key, array, count, compare);
  }

  get #zeros(): T {
    return (this.#template ??= this.#blank());
  }
}

export const shape = <T extends object>(blank: () => T): Shape<T> => new Shape(blank);
