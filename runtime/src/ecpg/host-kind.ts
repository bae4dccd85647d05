import type { NullableKind } from "../informix/null-value.ts";
import { Pointer } from "../memory/pointer.ts";
import type { PgtypesKind } from "../pgtypes/host-value.ts";
import type { Host } from "../sql/host.ts";

/** Where the bytes of a `varchar` or `bytea` start, after its length. */
export const VARYING_HEADER = 4;

const PGTYPES = new Set(["numeric", "decimal", "date", "timestamp", "interval"]);

/** Informix's `string` is text whose trailing blanks are dropped. */
export const kindOf = ({ mark, kind }: Host): string => (mark === undefined || mark === "string" ? kind : mark);

export const isPgtypes = (kind: string): kind is PgtypesKind => PGTYPES.has(kind);

export const isInteger = (kind: string): boolean =>
  kind === "int" || kind === "long" || kind === "short" || kind === "uint" || kind === "ulong" || kind === "ushort";

export const isText = (kind: string): boolean => kind === "text" || kind === "char" || kind === "uchar";

export const elementOf = (host: Host, index: number): Pointer => new Pointer(host.block, host.at + index * host.stride);

/** The family whose reserved value stands for NULL; `bool` has none. */
export function nullableKind(kind: string): NullableKind | undefined {
  if (isText(kind)) return "char";
  return kind === "bool" || kind === "other" ? undefined : (kind.replace(/^u/, "") as NullableKind);
}

/** Stores an integer in a numeric variable of any width. */
export function writeNumber(host: Host, index: number, value: number): void {
  const wide = host.kind === "long" || host.kind === "ulong";
  const at = host.at + index * host.stride;
  if (!wide) return host.type.write(host.block, at, value);
  host.block.check(at, 8);
  host.block.view.setBigInt64(at, BigInt(value), true);
}
