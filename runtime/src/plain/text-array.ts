import { Fault } from "../fault.ts";
import { array } from "../memory/array-type.ts";
import { allocate, type Block } from "../memory/block.ts";
import type { Pointer } from "../memory/pointer.ts";
import { char } from "../memory/scalars.ts";
import { fillBytes } from "../memory/words.ts";
import { Loan } from "../out.ts";
import type { Marks } from "../sql/host.ts";
import { bytesOf, putBytes, textAt } from "../text/c-string.ts";
import type { text } from "../text/strings.ts";
import { Existing } from "./existing.ts";

// `char names[100][21]` is an array of strings. SQL works on bytes, which the array keeps from one statement to the next,
// so that only the elements which have changed are converted.

/** After a statement, the bytes are compared with their earlier selves in pieces of this many elements. */
const PIECE = 64;

class Mirror {
  readonly pointer: Pointer;
  readonly #texts: string[];
  readonly #size: number;
  readonly #block: Block;
  /** The bytes as they were when they last stood for `#known`. */
  readonly #before: Buffer;
  readonly #known: string[] = [];

  constructor(texts: string[], size: number) {
    this.#texts = texts;
    this.#size = size;
    this.#block = allocate(texts.length * size);
    this.#before = Buffer.alloc(texts.length * size);
    for (let left = texts.length; left > 0; left--) this.#known.push("");
    this.pointer = array(char, size).pointerAt(this.#block, this.#block.start, texts.length);
  }

  #differs(from: number, to: number): boolean {
    const { bytes, start } = this.#block;
    return (
      bytes.compare(
        this.#before,
        from * this.#size,
        to * this.#size,
        start + from * this.#size,
        start + to * this.#size,
      ) !== 0
    );
  }

  #remember(from: number, to: number): void {
    const { bytes, start } = this.#block;
    bytes.copy(this.#before, from * this.#size, start + from * this.#size, start + to * this.#size);
  }

  /** Brings the bytes up to date. */
  readonly renew = (): void => {
    const [texts, known, size, block] = [this.#texts, this.#known, this.#size, this.#block];
    // A loop that runs ahead may have rewound them.
    if (this.#differs(0, known.length)) this.#before.copy(block.bytes, block.start);
    let end = 0;
    for (let index = 0; index < known.length; index++) {
      if (texts[index] === known[index]) continue;
      const [bytes, at] = [bytesOf((known[index] = texts[index]!), size), block.start + index * size];
      putBytes(block, at, bytes);
      fillBytes(block, at + bytes.length, size - bytes.length, 0);
      end = index + 1;
    }
    this.#remember(0, end);
  };

  /** Takes over what has been stored in the bytes. */
  readonly settle = (): void => {
    const [texts, known, size, block] = [this.#texts, this.#known, this.#size, this.#block];
    for (let from = 0; from < known.length && this.#differs(from, known.length);) {
      const to = Math.min(2 * from + PIECE, known.length);
      for (let index = from; index < to; index++) {
        const stored = textAt(block, block.start + index * size, size);
        if (stored !== known[index]) texts[index] = known[index] = stored;
      }
      this.#remember(from, to);
      from = to;
    }
  };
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
    return (texts.#mirror ??= new Mirror(texts, texts.#size));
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
export function lendTexts(texts: string[], marks?: Marks): Loan {
  const { pointer, renew, settle } = Texts.mirrorOf(texts);
  renew();
  return new Loan(pointer, marks, settle, renew);
}
