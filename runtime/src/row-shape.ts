import { NOWHERE } from "./memory/block.ts";
import { type Pointer, UNSIZED } from "./memory/pointer.ts";
import { type Members, type Struct, StructType } from "./memory/struct.ts";
import { Loan } from "./out.ts";
import { Shape } from "./shape.ts";
import type { Marks } from "./sql/host.ts";
import { textOf } from "./text/c-string.ts";

type Plain = Record<string, unknown>;
type Layout = StructType<Struct, unknown>;

function copyOut(layout: Layout, { $block: block, $at: at }: Struct, target: Plain): Plain {
  for (const { name, type, offset } of layout.members.values()) {
    const value = type.read(block, at + offset);
    target[name] = type.kind === "array" ? textOf(value as Pointer) : value;
  }
  return target;
}

/** A plain struct of numbers and strings that SQL takes as a row. The C types decide how columns are cut and padded. */
export class RowShape<T extends object> extends Shape<T> {
  readonly #layout: Layout;

  constructor(members: Members) {
    const layout: Layout = new StructType(members, {});
    super(() => copyOut(layout, layout.create(), {}) as T);
    this.#layout = layout;
  }

  /** As an input: one parameter for each member. */
  values(row: T): Pointer {
    return row ? this.#layout.create(row) : this.#layout.pointerAt(NOWHERE, 0, UNSIZED);
  }

  /** As a target. A loop's last fetch may name a row past the end of an array, which is a fault only if it stores. */
  into(row: T, marks?: Marks): Loan {
    const bytes = this.values(row) as Struct;
    if (!row) return new Loan(bytes, marks, () => undefined);
    const layout = this.#layout;
    return new Loan(
      bytes,
      marks,
      () => copyOut(layout, bytes, row as Plain),
      () => layout.write(bytes.$block, bytes.$at, row),
    );
  }
}

export const rowShape = <T extends object>(members: Members): RowShape<T> => new RowShape(members);
