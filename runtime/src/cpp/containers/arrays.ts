import { Fault } from "../../fault.ts";
import { ascending, type Less } from "./order.ts";
import { Sorter } from "./sort.ts";

// What a `std::vector` does and JavaScript's array has no word for.

/** An iterator. It never changes: moving gives another. */
export class Cursor<T> {
  readonly array: T[];
  readonly index: number;

  constructor(array: T[], index: number) {
    this.array = array;
    this.index = index;
  }

  get value(): T {
    return this.array[this.#checked()]!;
  }

  set value(value: T) {
    this.array[this.#checked()] = value;
  }

  plus(steps: number): Cursor<T> {
    return new Cursor(this.array, this.index + steps);
  }

  #checked(): number {
    if (this.index >= 0 && this.index < this.array.length) return this.index;
    throw new Fault(`element ${this.index} of a std::vector of ${this.array.length} is used`);
  }
}

export const cursorAt = <T>(array: T[], index: number): Cursor<T> => new Cursor(array, index);
export const beginOf = <T>(array: T[]): Cursor<T> => new Cursor(array, 0);
export const endOf = <T>(array: T[]): Cursor<T> => new Cursor(array, array.length);

export const sameCursor = <T>(a: Cursor<T> | null, b: Cursor<T> | null): boolean =>
  a?.array === b?.array && a?.index === b?.index;

const itself = <T>(value: T): T => value;

/** `copy` is for elements that are objects. */
export function repeated<T>(length: number, value: T, copy: (value: T) => T = itself): T[] {
  const array: T[] = [];
  resizeArray(array, length, value, copy);
  return array;
}

export function resizeArray<T>(array: T[], length: number, value: T, copy: (value: T) => T = itself): void {
  if (length < 0) throw new Fault(`a std::vector is given the length ${length}`, "SIGABRT");
  while (array.length < length) array.push(copy(value));
  array.length = length;
}

export function replaceElements<T>(array: T[], elements: readonly T[]): void {
  array.length = 0;
  for (const element of elements) array.push(element);
}

export function insertAt<T>(position: Cursor<T>, value: T): Cursor<T> {
  position.array.splice(position.index, 0, value);
  return position;
}

export function eraseAt<T>(first: Cursor<T>, last: Cursor<T> = first.plus(1)): Cursor<T> {
  first.array.splice(first.index, last.index - first.index);
  return first;
}

/** `std::find`, for numbers, strings and pointers to objects. */
export function findBetween<T>({ array, index }: Cursor<T>, last: Cursor<T>, value: T): Cursor<T> {
  while (index < last.index && array[index] !== value) index++;
  return new Cursor(array, index);
}

export function sortBetween<T>(first: Cursor<T>, last: Cursor<T>, less: Less<T> = ascending): void {
  new Sorter(first.array, less).sort(first.index, last.index);
}

/** `std::sort`, which leaves equal elements elsewhere than `Array.prototype.sort` does. */
export const sortArray = <T>(array: T[], less?: Less<T>): void => sortBetween(beginOf(array), endOf(array), less);

export function reverseBetween<T>({ array, index }: Cursor<T>, last: Cursor<T>): void {
  for (let other = last.index - 1; index < other; index++, other--)
    [array[index], array[other]] = [array[other]!, array[index]!];
}
