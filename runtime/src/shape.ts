import { reserveAddress } from "./memory/address.ts";
import { allocate, type Block } from "./memory/block.ts";
import { ElementType } from "./memory/element-type.ts";
import { overwrite } from "./memory/pointer-math.ts";
import { voidPtr } from "./memory/pointer-type.ts";
import { NULL, Pointer, Ptr } from "./memory/pointer.ts";
import { Fault } from "./fault.ts";

type Members = Record<string, unknown>;

/** Some members of a plain struct, to any depth. */
export type Init<T> = {
  readonly [Name in keyof T]?:
    | T[Name]
    | (T[Name] extends Ptr<infer E> | (infer E)[] ? readonly (E | Init<E> | undefined)[] : Init<T[Name]>);
};

/** `blank` tells what is part of the struct, and is copied, from what it only points at: in a blank one, pointers are null. */
function fill(target: Members, source: Members, blank: Members): void {
  for (const name of Object.keys(source)) {
    const [value, part] = [source[name], blank[name]];
    if (value === undefined) continue;
    if (part === null || typeof part !== "object") target[name] = value;
    else if (!(part instanceof Ptr)) fill(target[name] as Members, value as Members, part as Members);
    else if (value instanceof Ptr) overwrite(target[name] as Pointer, value);
    else
      (value as unknown[]).forEach(
        (element, at) => element !== undefined && (target[name] as Ptr<unknown>).set(at, element),
      );
  }
}

/** A struct that the program never sees as bytes, and that is therefore a plain object. */
export class Shape<T extends object> {
  readonly #blank: () => T;
  #template: T | undefined;

  constructor(blank: () => T) {
    this.#blank = blank;
  }

  /** A new struct: zeros, some members, or a copy of another. */
  create(init?: T | Init<T>): T {
    return init ? this.assign(this.#blank(), init) : this.#blank();
  }

  array(length: number, init: readonly (T | Init<T> | undefined)[] = []): T[] {
    return Array.from({ length }, (_, at) => this.create(init[at]));
  }

  /** `*target = *source` */
  assign(target: T, source: T | Init<T>): T {
    fill(target as Members, source as Members, (this.#template ??= this.#blank()) as Members);
    return target;
  }

  /** The same for a whole array. Pointers to its elements stay good. */
  assignEach(targets: readonly T[], sources: readonly T[]): void {
    targets.forEach((target, at) => this.assign(target, sources[at]!));
  }

  /** `memset` to zero, of a struct or an array of them. */
  clear(target: T | T[]): void {
    for (const each of Array.isArray(target) ? target : [target]) this.assign(each, (this.#template ??= this.#blank()));
  }
}

export const shape = <T extends object>(blank: () => T): Shape<T> => new Shape(blank);

/** A constructor that gives back its argument, so that a subclass adds its private fields to that object. */
const Existing = function (value: object): object {
  return value;
} as unknown as new (value: object) => object;

/** Keeps a struct's handle on the struct, unseen. A WeakMap would hold short-lived ones until a full collection. */
class Handled extends Existing {
  readonly #handle: Pointer;

  private constructor(value: object) {
    super(value);
    const block = allocate(0);
    block.owner = value;
    // No `free` comes for a plain struct, and its pointer is never made from an integer, so the address must not hold it.
    reserveAddress(block);
    this.#handle = new Pointer(block, block.start);
  }

  static handleOf(value: object): Pointer {
    return (#handle in value ? value : new Handled(value)).#handle;
  }
}

class ObjectPointerType<T extends object> extends ElementType<T> {
  readonly kind = "pointer";
  readonly size = 8;
  readonly align = 8;

  read(block: Block, at: number): T {
    const handle = voidPtr.read(block, at);
    if (handle !== NULL && handle.$block.owner === undefined) throw new Fault("invalid pointer to a struct");
    return handle === NULL ? NULL : (handle.$block.owner as T);
  }

  write(block: Block, at: number, value: T): void {
    voidPtr.write(block, at, value ? Handled.handleOf(value) : NULL);
  }
}

/** The type of a pointer to a plain struct, for where the pointer itself is kept in bytes. */
export const objectPtr = <T extends object>(): ElementType<T> => new ObjectPointerType<T>();
