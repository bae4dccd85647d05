import type { ByteString } from "../../text/encoding.ts";

export const LEFT = 1;
export const ZEROS = 2;
export const PLUS = 4;
export const SPACE = 8;
export const ALTERNATE = 16;
const GROUPED = 32;

/** A width or precision that is not given, or an argument that is not used. */
export const NONE = -1;

/** Some literal text of a printf format, and the conversion after it. */
export interface Directive {
  readonly text: ByteString;
  /** The conversion's letter; "" for text alone, and "cut" where the format ends inside a conversion. */
  readonly letter: string;
  readonly flags: number;
  readonly width: number;
  readonly precision: number;
  /** The size of an integer argument in bytes. */
  readonly size: number;
  readonly argument: number;
  readonly widthArgument: number;
  readonly precisionArgument: number;
}

const CONVERSION =
  /%(?:([1-9]\d*)\$)?([-+ #0'I]*)(\*(?:\d+\$)?|\d*)(?:\.(\*(?:\d+\$)?|\d*))?(hh|ll|[hlLqjzZt]|)([^]?)/g;
const FLAGS: Record<string, number> = { "-": LEFT, "0": ZEROS, "+": PLUS, " ": SPACE, "#": ALTERNATE, "'": GROUPED };
const WITH_ARGUMENT = "diouxXbBeEfFgGaAcCsSpn";

export const integerSize = (modifier: string): number => ({ "": 4, h: 2, hh: 1 })[modifier] ?? 8;

export function parseDirectives(format: ByteString): Directive[] {
  const directives: Directive[] = [];
  let [done, nextArgument] = [0, 0];
  const starred = (field: string | undefined): number =>
    field?.[0] !== "*" ? NONE : field === "*" ? nextArgument++ : Number.parseInt(field.slice(1)) - 1;
  for (const match of `${format}%\0`.matchAll(CONVERSION)) {
    const [whole, position, flags = "", width = "", precision, modifier = "", letter = ""] = match;
    const isLast = match.index + whole.length > format.length;
    const [widthArgument, precisionArgument] = [starred(width), starred(precision)];
    const takesArgument = !isLast && WITH_ARGUMENT.includes(letter);
    directives.push({
      text: format.slice(done, match.index),
      letter: !isLast ? letter : match.index === format.length ? "" : "cut",
      flags: [...flags].reduce((all, flag) => all | (FLAGS[flag] ?? 0), 0),
      width: Number.parseInt(width) || 0,
      precision: precision === undefined ? NONE : Number.parseInt(precision) || 0,
      size: integerSize(modifier),
      argument: !takesArgument ? NONE : position ? Number(position) - 1 : nextArgument++,
      widthArgument,
      precisionArgument,
    });
    done = match.index + whole.length;
  }
  return directives;
}

/** glibc prints a conversion that it does not know, in a tidied spelling. */
export function spellUnknown(letter: string, flags: number, width: number, precision: number): ByteString {
  const shown = flags & ~(flags & PLUS ? SPACE : 0) & ~(flags & LEFT ? ZEROS : 0);
  const marks = [..."#'+ -0"].filter((mark) => shown & FLAGS[mark]!).join("");
  return `%${marks}${width || ""}${precision === NONE ? "" : `.${precision}`}${letter}`;
}
