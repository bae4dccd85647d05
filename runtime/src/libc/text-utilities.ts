import { type CString, NULL, type Pointer, type Ptr } from "../memory/pointer.ts";
import { bytesOf, byteString, type CText, newString, writeBytes } from "../text/c-string.ts";
import { pointerTo } from "./bytes.ts";

export function swab(source: CText, target: Pointer, size: number): void {
  const { $block: block, $at: at } = pointerTo(source);
  const even = Math.max(size - (size % 2), 0);
  block.check(at, even);
  writeBytes(target, byteString(block.bytes, at, at + even).replace(/([^])([^])/g, "$2$1"));
}

const DIGITS_64 = "./0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";

export function l64a(value: bigint): CString {
  let text = "";
  for (let rest = Number(BigInt.asUintN(32, value)); rest > 0; rest >>>= 6) text += DIGITS_64.charAt(rest & 63);
  return newString(text);
}

export function a64l(text: CText): number {
  const digits = bytesOf(text, 6).replace(/[^./0-9A-Za-z][^]*/, "");
  return [...digits].reduceRight((value, digit) => ((value << 6) | DIGITS_64.indexOf(digit)) >>> 0, 0);
}

export function getsubopt(rest: Ptr<CString>, names: Ptr<CString>, value: Ptr<CString>): number {
  const start = rest.value;
  const all = bytesOf(start);
  if (all === "") return -1;
  const [option = ""] = all.split(",");
  const [name = ""] = option.split("=");
  const isLast = option.length === all.length;
  if (!isLast) start.set(option.length, 0);
  rest.value = start.plus(option.length + (isLast ? 0 : 1));
  for (let index = 0; names.get(index) !== NULL; index++) {
    if (bytesOf(names.get(index)) !== name) continue;
    value.value = name === option ? NULL : start.plus(name.length + 1);
    return index;
  }
  value.value = start;
  return -1;
}
