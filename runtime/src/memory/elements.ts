import { Fault } from "../fault.ts";

/** What `for…of` takes from an array. Each element is read when its turn comes. A generator would be far slower. */
export class Elements<T> implements Iterator<T> {
  readonly #read: (index: number) => T;
  readonly #length: number;
  #next = 0;

  constructor(length: number, read: (index: number) => T) {
    if (length < 0) throw new Fault("for…of needs an array, and was given a pointer");
    this.#read = read;
    this.#length = length;
  }

  next(): IteratorResult<T> {
    if (this.#next === this.#length) return { done: true, value: undefined };
    return { done: false, value: this.#read(this.#next++) };
  }
}
