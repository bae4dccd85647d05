import type { Pointer } from "../memory/pointer.ts";
import { decimal, numeric, Sign } from "../pgtypes/structs.ts";

/** Without an indicator, Informix marks NULL with one reserved value of each type. */
export type NullableKind = keyof typeof MARKS;

/** The variable is NULL when it holds `bytes` at `offset`. Marking it first zeroes `cleared` bytes. */
interface Mark {
  readonly bytes: readonly number[];
  readonly offset?: number;
  readonly cleared?: number;
}

const lowest = (size: number): Mark => ({ bytes: Array.from({ length: size }, (_, i) => (i < size - 1 ? 0 : 0x80)) });
const allOnes = (size: number): Mark => ({ bytes: Array.from({ length: size }, () => 0xff) });
const nullSign = (type: typeof numeric | typeof decimal): Mark => ({
  bytes: [0, Sign.null >> 8, 0, 0],
  offset: type.members.get("sign")!.offset,
  cleared: type.size,
});

const MARKS = {
  char: { bytes: [0] },
  short: lowest(2),
  int: lowest(4),
  long: lowest(8),
  float: allOnes(4),
  double: allOnes(8),
  varchar: { bytes: [0], offset: 4, cleared: 4 },
  bytea: { bytes: [0, 0, 0, 0] },
  numeric: nullSign(numeric),
  decimal: nullSign(decimal),
  date: lowest(8),
  timestamp: allOnes(8),
  interval: allOnes(16),
} satisfies Record<string, Mark>;

export function setNullValue(kind: NullableKind, { $block: block, $at: at }: Pointer): void {
  const { bytes, offset = 0, cleared = 0 }: Mark = MARKS[kind];
  block.check(at, Math.max(cleared, offset + bytes.length));
  block.bytes.fill(0, at, at + cleared).set(bytes, at + offset);
}

export function isNullValue(kind: NullableKind, { $block: block, $at: at }: Pointer): boolean {
  const { bytes, offset = 0 }: Mark = MARKS[kind];
  block.check(at + offset, bytes.length);
  return bytes.every((byte, i) => block.bytes[at + offset + i] === byte);
}
