import { bytesOf, type CText } from "../../text/c-string.ts";
import type { VarArg } from "../../varargs.ts";
import { type Directive, parseDirectives } from "./directive.ts";

/** A format with its values. Nothing is read from them until it is printed. */
export class Message {
  readonly parts: TemplateStringsArray;
  readonly values: readonly VarArg[];

  constructor(parts: TemplateStringsArray, values: readonly VarArg[]) {
    this.parts = parts;
    this.values = values;
  }
}

/** What the `printf` family takes as its format. */
export type Format = CText | Message;

/**
 * A format with each value in its place: fmt`${name} owes ${total}%.2f\n`. A conversion stands after its value; with
 * none, text prints as by `%s` and a number as it is. `%%` is a percent sign. A backslash at the end of a line joins
 * the next to it, without its indentation.
 */
export const fmt = (parts: TemplateStringsArray, ...values: (VarArg | null)[]): Message =>
  new Message(parts, values as VarArg[]);

/** The letter of the directive for a value that has no conversion. */
export const AS_IT_IS = "as it is";

/** The conversions that can stand after a value. */
export const CONVERSION_AFTER = /^%[-+ #0']*\d*(?:\.\d*)?(?:hh|ll|[hlLqjzt])?[diouxXeEfFgGaAcsp]/;

const ESCAPE = /\\(?:\r?\n[ \t]*|u\{(\w+)\}|u(\w{4})|x(\w{2})|([^]))/g;
const CONTROLS: Record<string, string> = { n: "\n", t: "\t", r: "\r", b: "\b", f: "\f", v: "\v", 0: "\0" };

const unescaped = (raw: string): string =>
  raw.replace(ESCAPE, (_, ...[braced, long, short, letter = ""]: (string | undefined)[]) => {
    const code = braced ?? long ?? short;
    return code ? String.fromCodePoint(Number.parseInt(code, 16)) : (CONTROLS[letter] ?? letter);
  });

/** One directive for each part: its text, and the conversion of the value after it. */
export function directivesOf({ raw }: TemplateStringsArray): Directive[] {
  const conversions = raw.map((part, at) => (at > 0 ? (CONVERSION_AFTER.exec(part)?.[0] ?? "") : ""));
  return raw.map((part, at) => {
    const text = bytesOf(unescaped(part.slice(conversions[at]!.length)).replaceAll("%%", "%"));
    const conversion = conversions[at + 1];
    const directive = parseDirectives(conversion ?? "")[0]!;
    if (conversion === undefined) return { ...directive, text };
    return { ...directive, text, letter: directive.letter || AS_IT_IS, argument: at };
  });
}
