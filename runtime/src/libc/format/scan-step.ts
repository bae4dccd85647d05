import type { ByteString } from "../../text/encoding.ts";
import { isBlankByte } from "../bytes.ts";
import { integerSize } from "./directive.ts";

export interface ScanConversion {
  readonly kind: "conversion";
  readonly letter: string;
  readonly skipsBlanks: boolean;
  readonly width: number;
  readonly size: number;
  /** Negative under `*`. */
  readonly argument: number;
  readonly allocates: boolean;
  /** For `%c`, `%s` and `%[`: 1 for each byte that belongs. */
  readonly members: Uint8Array | undefined;
}

export type ScanStep =
  | ScanConversion
  | { readonly kind: "byte"; readonly byte: number; readonly skipsBlanks: boolean }
  | { readonly kind: "blanks" }
  | { readonly kind: "invalid" };

const STEP = /[ \t-\r]+|%(?:(\d+)\$)?([*'I]*)(\d*)(m?)(hh|ll|[hlLqjzt]|)(\[(?:\^[^]|[^^])[^\]]*\]|[^]?)|[^]/g;

const byteSet = (belongs: (byte: number) => boolean): Uint8Array =>
  Uint8Array.from({ length: 256 }, (_, byte) => Number(belongs(byte)));

function listedBytes(list: ByteString): Uint8Array {
  const negated = list[0] === "^";
  const listed = new Uint8Array(256);
  for (let first = Number(negated), i = first; i < list.length; i++) {
    const [low, high] = [list.charCodeAt(i - 1), list.charCodeAt(i + 1)];
    if (list[i] === "-" && i > first && low <= high) listed.fill(1, low, high);
    else listed[list.charCodeAt(i)] = 1;
  }
  return byteSet((byte) => (listed[byte] === 1) !== negated);
}

function membersOf(conversion: string): Uint8Array | undefined {
  if (conversion === "c") return byteSet(() => true);
  if (conversion === "s") return byteSet((byte) => !isBlankByte(byte));
  return conversion.length > 1 ? listedBytes(conversion.slice(1, -1)) : undefined;
}

export function parseScanSteps(format: ByteString): ScanStep[] {
  let nextArgument = 0;
  return [...format.matchAll(STEP)].map(([whole, position, flags, width, allocates, modifier = "", conversion]) => {
    const byte = whole.charCodeAt(0);
    if (isBlankByte(byte)) return { kind: "blanks" };
    if (conversion === undefined || conversion === "%") return { kind: "byte", byte, skipsBlanks: conversion === "%" };
    if (!/^(?:[diouxXpeEfFgGaAcsn]|\[[^]+)$/.test(conversion)) return { kind: "invalid" };
    const letter = conversion[0]!;
    return {
      kind: "conversion",
      letter,
      skipsBlanks: !"c[n".includes(letter),
      width: Number(width) || (letter === "c" ? 1 : Infinity),
      size: integerSize(modifier),
      argument: flags?.includes("*") ? -1 : position ? Number(position) - 1 : nextArgument++,
      allocates: allocates === "m",
      members: membersOf(conversion),
    };
  });
}
