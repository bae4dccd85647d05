import { allocate, copyBytes } from "../memory/block.ts";
import type { Column, Row } from "../sql/reply.ts";
import { AS_TEXT } from "./column-text.ts";
import type { Destination } from "./cursor-commands.ts";
import { deliverValue } from "./delivery.ts";
import { type Description, TYPE_CODE } from "./describe.ts";
import { Field, rowsIn, UNKNOWN_SIZE } from "./field.ts";
import type { Input } from "./inputs.ts";
import type { Invocation } from "./invocation.ts";
import { layoutOfCode, LAYOUTS } from "./layouts.ts";
import { OraError } from "./ora-error.ts";
import { readField } from "./read-field.ts";
import { setIndicator, writeField } from "./write-field.ts";

const ANSI_CODES: Readonly<Record<number, number>> = {
  [TYPE_CODE.varchar2]: 12,
  [TYPE_CODE.number]: 2,
  [TYPE_CODE.date]: 9,
  [TYPE_CODE.char]: 1,
};

/** One column or parameter of a descriptor. */
export class Item {
  name = "";
  type = 0;
  length = 0;
  precision = 0;
  scale = 0;
  nullable = true;
  /** The program has chosen the type or length of its buffer. */
  sized = false;
  /** With REF, the program's own variables; otherwise copies of them. */
  data: Field | undefined = undefined;
  indicator: Field | undefined = undefined;
  returnedLength: Field | undefined = undefined;
  /** `data` is the program's variable. */
  byReference = false;
  /** What the last FETCH delivered, and for each row its indicator once DATA was taken. */
  fetched: (string | null)[] = [];
  column: Column | undefined = undefined;

  /** A host variable as this item's TYPE and LENGTH say to see it. */
  view(variable: Field, ansi: boolean): Field {
    const named = this.sized ? layoutOfCode(this.type, ansi) : undefined;
    const layout =
      named && variable.layout.form === "text" && LAYOUTS[named].form !== "number" ? LAYOUTS[named] : variable.layout;
    const room = variable.size === UNKNOWN_SIZE ? Infinity : variable.size;
    // CHARZ counts its NUL apart from the LENGTH, if the variable has room for it.
    const length = this.length + Number(layout === LAYOUTS.charz);
    const size =
      this.sized && this.length > 0 && variable.layout.form === "text" ? Math.min(length, room) : variable.size;
    const { stride, count, indirect } = variable;
    return Object.assign(new Field(layout, variable.block, variable.at, size), {
      stride,
      count,
      indirect,
      indicator: this.indicator,
    });
  }
}

export function copyOf(variable: Field): Field {
  const { layout, block, at, size, stride, count } = variable;
  const whole =
    stride > 0 && count !== Infinity ? stride * count : size === UNKNOWN_SIZE || stride > 0 ? Infinity : size + 4;
  const copy = allocate(Math.min(whole, block.end - at));
  copyBytes(copy, copy.start, block, at, copy.end - copy.start);
  return Object.assign(new Field(layout, copy, copy.start, size), { stride, count, indirect: variable.indirect });
}

/** A descriptor of ANSI dynamic SQL. */
export class Descriptor {
  count = 0;
  readonly #capacity: number;
  readonly #items: Item[] = [];

  constructor(capacity: number) {
    this.#capacity = capacity;
  }

  /** Items count from 1. */
  item(number: number): Item {
    if (!(number >= 1 && number <= this.#capacity)) throw new OraError(2140);
    return (this.#items[number - 1] ??= new Item());
  }

  describe(descriptions: readonly Description[], ansi: boolean): void {
    this.count = descriptions.length;
    descriptions.slice(0, this.#capacity).forEach((description, i) => {
      const type = ansi ? (ANSI_CODES[description.type] ?? -description.type) : description.type;
      this.#items[i] = Object.assign(new Item(), description, { type });
    });
  }

  inputs(ansi: boolean): Input[] {
    return Array.from({ length: this.count }, (_, i) => {
      const item = this.item(i + 1);
      if (item.data) return item.view(item.data, ansi);
      if (item.indicator && readField(item.indicator, 0) === "-1") return { kind: "text", value: null };
      throw new OraError(1008);
    });
  }

  destination(call: Invocation): Destination {
    const ansi = call.settings.typeCode === "ansi";
    const references = this.#items.flatMap((item) => (item.byReference && item.data ? [item.data] : []));
    for (const item of this.#items) if (item) item.fetched = [];
    return {
      room: call.settings.count === undefined ? 1 : rowsIn(references, call.settings.count),
      take: (index: number, row: Row, { columns, session }) => {
        this.count ||= row.length;
        row.slice(0, this.#capacity).forEach((value, i) => {
          const item = this.item(i + 1);
          [item.fetched[index], item.column] = [value, columns[i]];
          if (!item.byReference || !item.data) return;
          deliverValue(item.view(item.data, ansi), index, value, columns[i]!, call.delivery(session));
          if (item.returnedLength)
            writeField(item.returnedLength, index, String(value?.length ?? 0), AS_TEXT, session.nls);
        });
      },
    };
  }
}

/** GET DESCRIPTOR of DATA and INDICATOR, either of which may be missing. */
export function takeData(call: Invocation, item: Item, data: Field | undefined, indicator: Field | undefined): void {
  const session = [...call.context.sessions.values()][0] ?? call.session;
  const rows = Math.min(item.fetched.length, rowsIn([data ?? indicator!], call.settings.count));
  for (let row = 0; row < rows; row++) {
    const value = item.fetched[row]!;
    if (data)
      deliverValue(data.withIndicator(indicator), row, value, item.column!, {
        ...call.delivery(session),
        unsafeNull: true,
      });
    else setIndicator(indicator!.withIndicator(indicator), row, value === null || value === "" ? -1 : 0);
  }
}
