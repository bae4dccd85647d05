import type { ByteString } from "../text/encoding.ts";
import { leadingInt, type Parsed } from "./c-text.ts";

/** A piece of a date, timestamp or interval, in lower case. */
export interface TimeToken {
  readonly kind: "clock" | "joined" | "number" | "signed" | "word";
  readonly text: string;
}

const LONGEST_TEXT = 128;
const MOST_TOKENS = 25;

/** The first that matches wins. "joined" is parts with `-`, `/` or `.` between them, usually a date. */
const SHAPES: readonly (readonly [TimeToken["kind"] | "gap", RegExp])[] = [
  ["clock", /^\d+:[\d:.]*/],
  ["joined", /^\d+([-/.])\d+\1(?:\d|\1)*|^\d+[-/]\d+/],
  ["number", /^\d+\.\d+/],
  ["joined", /^\d+([-/.])(?:[a-z\d]|\1)*|^[a-z]+([-/.])(?:\d|\2)*/i],
  ["number", /^\d+|^\.\d*/],
  ["word", /^(?:[+-][ \t-\r]*)?[a-z]+/i],
  ["signed", /^[+-][ \t-\r]*\d[\d:.]*/],
  ["gap", /^(?![+-])[\t-\r -~]/],
];

function nextToken(text: ByteString): readonly [TimeToken["kind"] | "gap", string] | undefined {
  for (const [kind, shape] of SHAPES) {
    const match = shape.exec(text);
    if (match) return [kind, match[0]];
  }
  return undefined;
}

export function timeTokens(text: ByteString): Parsed<TimeToken[]> {
  if (text.length > LONGEST_TEXT) return { value: undefined };
  const tokens: TimeToken[] = [];
  let end = 0;
  while (end < text.length) {
    if (tokens.length === MOST_TOKENS) return { value: undefined, end };
    const rest = text.slice(end);
    const [kind, matched] = nextToken(rest) ?? [];
    if (!kind || !matched) return { value: undefined, end: end + (/^[+-][ \t-\r]*/.exec(rest)?.[0].length ?? 0) };
    if (kind !== "gap") tokens.push({ kind, text: matched.replace(/\s/g, "").toLowerCase() });
    end += matched.length;
  }
  return { value: tokens, end };
}

export interface Clock {
  hour: number;
  minute: number;
  second: number;
  microsecond: number;
}

/** `h:m[:s[.f]]` with any number of hours. Digits after the sixth decimal place are dropped. */
export function readClock(text: string): Clock | undefined {
  const match = /^(\d+):(\d*)(?::(\d*)(?:\.(\d{6}(?=.)|\d*$).*)?)?$/.exec(text);
  if (!match) return undefined;
  const [, hours = "", minutes = "", seconds = "", fraction = ""] = match;
  const [hour, minute, second] = [leadingInt(hours), leadingInt(minutes), leadingInt(seconds)];
  if (Math.min(hour, minute, second) < 0 || Math.max(minute, second) > 59) return undefined;
  return { hour, minute, second, microsecond: Number(fraction.padEnd(6, "0")) };
}
