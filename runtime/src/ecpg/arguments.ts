import type { Pointer } from "../memory/pointer.ts";
import type { Marked } from "../sql/host.ts";
import type { CText } from "../text/c-string.ts";

/** A value for SQL, or a C variable: a cell, an array or a struct. */
export type HostValue = number | bigint | boolean | string | Uint8Array | null | Pointer | Marked;

/** What stands in a `${…}` or in a USING or INTO list. */
export type Argument = HostValue | Indicated | DescriptorName | SqldaPointer | Spliced;

export class Indicated {
  readonly value: HostValue;
  readonly indicator: HostValue;

  constructor(value: HostValue, indicator: HostValue) {
    this.value = value;
    this.indicator = indicator;
  }
}

export class DescriptorName {
  readonly name: CText;

  constructor(name: CText) {
    this.name = name;
  }
}

export class SqldaPointer {
  readonly pointer: Pointer;

  constructor(pointer: Pointer) {
    this.pointer = pointer;
  }
}

/** It becomes part of the statement's text, where PostgreSQL takes no parameter. */
export class Spliced {
  readonly as: "verbatim" | "identifier" | "prepared";
  readonly value: HostValue;

  constructor(as: Spliced["as"], value: HostValue) {
    this.as = as;
    this.value = value;
  }
}

/** `:value:indicator` in a list. In a template, write `${value}:${indicator}`. */
export const nullable = (value: HostValue, indicator: HostValue): Indicated => new Indicated(value, indicator);

/** `SQL DESCRIPTOR name` */
export const descriptor = (name: CText): DescriptorName => new DescriptorName(name);

/** `DESCRIPTOR name`: an SQLDA as an input, and as a target the cell that gets the pointer to a new one. */
export const sqlda = (pointer: Pointer): SqldaPointer => new SqldaPointer(pointer);

/** Text that the server reads as SQL: a cursor's name, a FETCH count, a SET value. Never give it untrusted text. */
export const verbatim = (value: HostValue): Spliced => new Spliced("verbatim", value);

/** A name, in double quotes. */
export const identifier = (name: CText): Spliced => new Spliced("identifier", name);

/** The text of a prepared statement, as the query of a cursor. */
export const prepared = (name: CText): Spliced => new Spliced("prepared", name);
