import type { SequenceOptions } from "../../syntax/ddl-tree.ts";

const LARGEST_BIGINT = 2n ** 63n - 1n;

const clamped = (size: bigint): bigint =>
  size > LARGEST_BIGINT ? LARGEST_BIGINT : size < -LARGEST_BIGINT ? -LARGEST_BIGINT : size;

function option(keyword: string, size: bigint | null | undefined): string[] {
  if (size === undefined) return [];
  return [size === null ? `NO ${keyword}` : `${keyword} ${clamped(size)}`];
}

/** CACHE is left out: PostgreSQL's is per session, which would hand out other numbers. */
export function sequenceOptions({ start, increment, least, most, cycles }: SequenceOptions): string {
  const cycling = cycles === undefined ? [] : [cycles ? "CYCLE" : "NO CYCLE"];
  const sizes = [
    option("START WITH", start),
    option("INCREMENT BY", increment),
    option("MINVALUE", least),
    option("MAXVALUE", most),
  ];
  return [...sizes.flat(), ...cycling].join(" ");
}
