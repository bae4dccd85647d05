import { Fault } from "../fault.ts";
import { NOWHERE } from "../memory/block.ts";
import type { CType } from "../memory/c-type.ts";
import { NULL, Pointer } from "../memory/pointer.ts";
import { Existing } from "./existing.ts";

// An array of plain structs is a JavaScript array. Each element knows its place, so that a pointer to it can move.

/** Longer arrays make each element when it is first used, as C pays only for the pages that it touches. */
export const LONGEST_MADE_AT_ONCE = 256;

export interface Position<T> {
  readonly array: T[];
  readonly index: number;
}

class Element extends Existing {
  readonly #array: object[];
  readonly #index: number;

  constructor(value: object, array: object[], index: number) {
    super(value);
    this.#array = array;
    this.#index = index;
  }

  static positionOf(value: object): Position<object> | undefined {
    return #array in value ? { array: value.#array, index: value.#index } : undefined;
  }
}

const placed = <T extends object>(value: T, array: object[], index: number): T =>
  new Element(value, array, index) as object as T;

function outside(): never {
  throw new Fault("a struct outside its array is used");
}

/** The last fetch of a loop may name a member of the row past the end, which is a fault only if it stores. */
function partOutside(blank: unknown): unknown {
  if (blank instanceof Pointer) {
    const { $type: type, $length: length } = blank as Pointer & { $type: CType<unknown> };
    return type.pointerAt(NOWHERE, 0, length);
  }
  if (typeof blank !== "object" || blank === null || Array.isArray(blank)) return outside();
  const get = (_: object, key: string | symbol): unknown =>
    UNASKED.has(key) ? undefined : partOutside(Reflect.get(blank, key));
  return new Proxy(Object.create(OUTSIDE) as object, { get, set: outside });
}

/** `await` looks for a `then`, and `pointerTo` for a `$cell`. */
const UNASKED = new Set<string | symbol>(["then", "$cell"]);

/** `rows[n - 1].key != key` looks one struct too far for the first row, and works in production. */
function memberOutside(element: object, key: string | symbol): unknown {
  const { array, index } = positionOf(element);
  const blank = array.length > 0 && (index === -1 || index === array.length) ? Source.makerOf(array)?.() : undefined;
  const zero: unknown = blank && Reflect.get(blank, key);
  return zero === 0 || zero === 0n || zero === false ? zero : partOutside(zero);
}

/** C may point past an array. */
const OUTSIDE = new Proxy(
  {},
  { get: (_, key, element: object) => (UNASKED.has(key) ? undefined : memberOutside(element, key)), set: outside },
);

export const isOutside = (value: object): boolean => Object.getPrototypeOf(value) === OUTSIDE;

let arraysNumbered = 0;

/** What an array needs to fill its holes. A view starts at some element of another array, and shares its elements. */
class Source extends Existing {
  #make: (() => object) | undefined;
  readonly #start: Position<object> | undefined;
  #outside: Map<number, object> | undefined;
  #number: number | undefined;

  constructor(array: object[], make: (() => object) | undefined, start?: Position<object>) {
    super(Object.setPrototypeOf(array, FILLS_HOLES) as object);
    this.#make = make;
    this.#start = start;
  }

  static elementAt(array: object[], index: number): object | undefined {
    if (!(#make in array)) return undefined;
    const start = array.#start;
    if (!start && !(array.#make && index >= 0 && index < array.length)) {
      const known = (array.#outside ??= new Map<number, object>());
      if (!known.has(index)) known.set(index, placed(Object.create(OUTSIDE) as object, array, index));
      return known.get(index);
    }
    const value = start ? start.array[start.index + index]! : placed(array.#make!(), array, index);
    if (index >= 0 && !isOutside(value))
      Object.defineProperty(array, index, { value, writable: true, enumerable: true, configurable: true });
    return value;
  }

  static startOf(array: object[]): Position<object> {
    return (#make in array && array.#start) || { array, index: 0 };
  }

  static makerOf(array: object[]): (() => object) | undefined {
    return #make in array ? array.#make : undefined;
  }

  static makeWith(array: object[], make: () => object): void {
    if (#make in array) array.#make = make;
    else adopt(array, make);
  }

  /** Stands in for an address, where pointers into two arrays are compared. */
  static numberOf(array: object[]): number {
    return #make in array ? (array.#number ??= ++arraysNumbered) : 0;
  }
}

const indexIn = (key: string | symbol): number => (typeof key === "string" && /^-?\d/.test(key) ? Number(key) : NaN);

/** Only a hole comes this far: an element that is there is found at native speed. */
const FILLS_HOLES: object = new Proxy(Object.create(Array.prototype) as object, {
  get(base, key, array: object[]) {
    const index = indexIn(key);
    return Number.isNaN(index) ? Reflect.get(base, key, array) : Source.elementAt(array, index);
  },
  has: (base, key) => indexIn(key) >= 0 || key in base,
});

function adopt<T extends object>(array: T[], make: (() => T) | undefined): T[] {
  for (let index = 0; index < array.length; index++) {
    const element = array[index];
    if (element && !Element.positionOf(element)) placed(element, array, index);
  }
  return new Source(array, make) as object as T[];
}

export function newArray<T extends object>(length: number, make: () => T): T[] {
  const array: T[] = [];
  if (length > LONGEST_MADE_AT_ONCE) array.length = length;
  else for (let index = 0; index < length; index++) array.push(placed(make(), array, index));
  return new Source(array, make) as object as T[];
}

/** The array grows in place, so this takes time only for the elements that are used. */
export function setLength<T extends object>(array: T[], length: number, make: () => T): T[] {
  if (Source.startOf(array).array !== array) throw new Fault("realloc of a pointer into an array", "SIGABRT");
  Source.makeWith(array, make);
  array.length = length;
  return array;
}

/** Undefined for a struct that is in no array. */
export const knownPositionOf = <T extends object>(element: T): Position<T> | undefined =>
  Element.positionOf(element) as Position<T> | undefined;

/** A single struct is an array of one. */
const positionOf = <T extends object>(element: T): Position<T> =>
  knownPositionOf(element) ?? { array: adopt([element], undefined), index: 0 };

/** An array as a pointer to its first element. */
export const firstOf = <T extends object>(array: T[] | null): T => (array === null ? NULL : array[0]!);

/** `element + count` */
export function elementAfter<T extends object>(element: T, count: number): T {
  if (count === 0) return element;
  const { array, index } = positionOf(element);
  return array[index + count]!;
}

/** The array that starts with an element. */
export function arrayFrom<T extends object>(element: T | null): T[] {
  if (element === null) return NULL;
  const start = positionOf(element);
  return start.index === 0 ? start.array : (new Source([], undefined, start) as object as T[]);
}

/** `a - b`. Structs in different arrays are far apart, in an order that does not change. */
export function elementsBetween<T extends object>(a: T | null, b: T | null): number {
  const [to, from] = [a, b].map((element) => (element === null ? undefined : positionOf(element)));
  const steps = (to?.index ?? 0) - (from?.index ?? 0);
  if (to?.array === from?.array) return steps;
  return ((to ? Source.numberOf(to.array) : 0) - (from ? Source.numberOf(from.array) : 0)) * 2 ** 33 + steps;
}

/** Whether an element is still a hole, and so all zeros. */
export function isUnmade(array: readonly object[], index: number): boolean {
  return array.length > LONGEST_MADE_AT_ONCE && index < array.length && !Object.hasOwn(array, index)
    ? Source.startOf(array as object[]).array === array
    : false;
}

/** The array whose elements a view shares, or the array itself; and how it makes an element that is still a hole. */
export const sourceOf = (array: object[]): { array: object[]; make: (() => object) | undefined } => ({
  array: Source.startOf(array).array,
  make: Source.makerOf(array),
});
