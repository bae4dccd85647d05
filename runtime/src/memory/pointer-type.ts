import { cstr } from "../text/c-string.ts";
import type { Block } from "./block.ts";
import type { CType } from "./c-type.ts";
import { ElementType } from "./element-type.ts";
import { cast, fromAddress, type CFunction, toAddress, toFunction, toPointer } from "./casts.ts";
import type { Pointer } from "./pointer.ts";
import { readSmallLong, writeSmallLong } from "./scalars.ts";

/** The bytes hold the address, so they can be copied, compared and cleared; `stored` holds the pointer itself. */
function store(block: Block, at: number, pointer: Pointer): void {
  const address = toAddress(pointer);
  writeSmallLong(block, at, address);
  if (address !== 0) block.keep(at, pointer);
  else if (block.stored) block.keep(at, undefined);
}

function load(block: Block, at: number): Pointer {
  block.check(at, 8);
  const known = block.stored?.[block.slotAt(at)];
  return known !== undefined && block.holds(at, known) ? known : fromAddress(readSmallLong(block, at));
}

type Target<P extends Pointer> = CType<unknown, never, P>;

export class PointerType<P extends Pointer> extends ElementType<P, string> {
  readonly kind = "pointer";
  readonly size = 8;
  readonly align = 8;
  #target: Target<P> | (() => Target<P>) | undefined;

  constructor(target: Target<P> | (() => Target<P>) | undefined) {
    super();
    this.#target = target;
  }

  /** What it points at; undefined for `void *`. */
  get target(): Target<P> | undefined {
    if (typeof this.#target === "function") this.#target = this.#target();
    return this.#target;
  }

  read(block: Block, at: number): P {
    const { target } = this;
    return target ? cast(load(block, at), target) : (load(block, at) as P);
  }

  write(block: Block, at: number, value: P | string): void {
    store(block, at, typeof value === "string" ? cstr(value) : value);
  }
}

/** The type `target *`. Pass a function where the target is declared further down. */
export function ptr<P extends Pointer>(target: Target<P> | (() => Target<P>)): PointerType<P> {
  return new PointerType(target);
}

export const voidPtr = new PointerType<Pointer>(undefined);

export class FunctionPointerType<F extends CFunction> extends ElementType<F> {
  readonly kind = "function";
  readonly size = 8;
  readonly align = 8;

  read(block: Block, at: number): F {
    return toFunction<F>(load(block, at));
  }

  write(block: Block, at: number, value: F): void {
    store(block, at, toPointer(value));
  }
}

export function functionPtr<F extends CFunction>(): FunctionPointerType<F> {
  return new FunctionPointerType();
}
