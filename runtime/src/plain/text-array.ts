import { Fault } from "../fault.ts";
import { array } from "../memory/array-type.ts";
import type { Block } from "../memory/block.ts";
import { char } from "../memory/scalars.ts";
import { fillBytes } from "../memory/words.ts";
import type { Loan } from "../out.ts";
import type { Marks } from "../sql/host.ts";
import { bytesOf, putBytes, textAt } from "../text/c-string.ts";
import type { text } from "../text/strings.ts";
import { Existing } from "./existing.ts";
import { Mirror } from "./mirror.ts";

// `char names[100][21]` is an array of strings.

/** Writes text that fits, or fills, an array of `size` bytes, and zeros after it. */
export function putText(block: Block, at: number, size: number, value: string): void {
  const bytes = bytesOf(value, size);
  putBytes(block, at, bytes);
  fillBytes(block, at + bytes.length, size - bytes.length, 0);
}

function mirrorFor(texts: string[], size: number): Mirror {
  const known = Array.from({ length: texts.length }, () => "");
  return new Mirror(array(char, size), texts.length, {
    toBytes(index, block, at) {
      if (texts[index] === known[index]) return false;
      putText(block, at, size, (known[index] = texts[index]!));
      return true;
    },
    fromBytes(index, block, at) {
      const stored = textAt(block, at, size);
      if (stored !== known[index]) texts[index] = known[index] = stored;
    },
  });
}

class Texts extends Existing {
  readonly #size: number;
  /** Nothing of the program's lies behind it. */
  readonly #isAlone: boolean;
  #mirror: Mirror | undefined;

  constructor(texts: string[], size: number, isAlone: boolean) {
    super(Object.setPrototypeOf(texts, TEXTS) as object);
    this.#size = size;
    this.#isAlone = isAlone;
  }

  static is(value: object): value is string[] {
    return #size in value;
  }

  static mirrorOf(texts: string[]): Mirror {
    if (!(#size in texts)) throw new Fault("SQL is given an array of strings that textArray has not made");
    return (texts.#mirror ??= mirrorFor(texts, texts.#size));
  }

  /** `names[i][0] && i < count` reads one element too far, and works in production. */
  static checkOutside(texts: string[], key: string, value: unknown): void {
    if (!(#size in texts && texts.#isAlone && Number(key) === texts.length && value === ""))
      throw new Fault(`text ${key} is used, outside an array of ${texts.length}`);
  }
}

const isIndex = (key: string | symbol): key is string => typeof key === "string" && /^-?\d/.test(key);

/** Only a subscript that is outside its array comes this far. */
const OUTSIDE: object = new Proxy(Object.create(Array.prototype) as object, {
  get: (base, key, texts: string[]) =>
    isIndex(key) ? (Texts.checkOutside(texts, key, ""), "") : Reflect.get(base, key, texts),
  set: (base, key, value, texts: string[]) =>
    isIndex(key) ? (Texts.checkOutside(texts, key, value), true) : Reflect.set(base, key, value, texts),
});

/** Over such a prototype, the built-in `fill` is slow. */
function fill(this: string[], value: string, from?: number, to?: number): string[] {
  if (from !== undefined || to !== undefined) return Array.prototype.fill.call(this, value, from, to);
  for (let index = 0; index < this.length; index++) this[index] = value;
  return this;
}

const TEXTS = Object.create(OUTSIDE, { fill: { value: fill } }) as object;

function newTexts(length: number, size: number, init: readonly string[], isAlone: boolean): text[] {
  const texts = [...init];
  while (texts.length < length) texts.push("");
  return new Texts(texts, size, isAlone) as object as text[];
}

/** `char texts[length][size]` */
export const textArray = (length: number, size: number, init: readonly string[] = []): text[] =>
  newTexts(length, size, init, true);

/** The same as a struct's member, where a subscript past the end would reach the next. */
export const memberTextArray = (length: number, size: number): text[] => newTexts(length, size, [], false);

export const isTextArray = (value: object): value is string[] => Texts.is(value);

/** The array as a host array, be it an input or a target. */
export const lendTexts = (texts: string[], marks?: Marks): Loan => Texts.mirrorOf(texts).lend(marks);
