import { NOWHERE } from "../memory/block.ts";
import type { CType } from "../memory/c-type.ts";
import type { ElementType } from "../memory/element-type.ts";
import { Ptr, SINGLE } from "../memory/pointer.ts";
import type { WithCells } from "./overflow.ts";

/** It has no bytes: all but following it stops the program. */
export class MemberPointer<T> extends Ptr<T> {
  readonly #struct: Record<string, unknown>;
  readonly #name: string;
  readonly #number: ElementType<T> | undefined;

  constructor(struct: object, name: string, number: ElementType<T> | undefined) {
    super(number as CType<T, T>, NOWHERE, 1, SINGLE);
    this.#struct = struct as Record<string, unknown>;
    this.#name = name;
    this.#number = number;
  }

  get struct(): object {
    return this.#struct;
  }

  override get(index: number): T {
    if (index !== 0) throw NOWHERE.outside(index, 1);
    return this.#struct[this.#name] as T;
  }

  override set(index: number, value: T): void {
    if (index !== 0) throw NOWHERE.outside(index, 1);
    // Code that stores through a pointer leaves it to the bytes to wrap a number.
    this.#struct[this.#name] = this.#number ? this.#number.cell(value).value : value;
  }
}

/** `&struct.name` of a plain struct, for code that only follows it, unless the shape lists it as `addressed`. A number comes with its C type. */
export function pointerTo<S extends object, Name extends keyof S & string>(
  struct: S,
  name: Name,
  number?: ElementType<NonNullable<S[Name]>>,
): Ptr<NonNullable<S[Name]>> {
  const cell = (struct as Partial<WithCells>).$cell?.(name) as Ptr<NonNullable<S[Name]>> | undefined;
  return cell ?? new MemberPointer(struct, name, number);
}
