import { Duration, type Span, type Unit } from "./duration.ts";

const NUMBER = String.raw`-?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?`;

/** One side of the `T` in an ISO 8601 duration. */
interface Section {
  readonly designators: Readonly<Record<string, Unit>>;
  /** The units of the forms without designators: `0001-02-03` and `00010203`. */
  readonly units: readonly [Unit, Unit, Unit];
  readonly separator: string;
  readonly packedDigits: number;
}

const DATE: Section = {
  designators: { Y: "year", M: "month", W: "week", D: "day" },
  units: ["year", "month", "day"],
  separator: "-",
  packedDigits: 8,
};
const TIME: Section = {
  designators: { H: "hour", M: "minute", S: "second" },
  units: ["hour", "minute", "second"],
  separator: ":",
  packedDigits: 6,
};

type Amount = readonly [unit: Unit | undefined, value: number, fraction?: number];

function designated(text: string, { designators }: Section): Amount[] | undefined {
  const matches = [...text.matchAll(new RegExp(`(${NUMBER})([A-Z])`, "gy"))];
  if (matches.map((match) => match[0]).join("") !== text) return undefined;
  return matches.map(([, number, letter]) => [designators[letter!], Number(number)]);
}

function positional(text: string, { units, separator, packedDigits }: Section): Amount[] | undefined {
  const match = new RegExp(`^(${NUMBER})(?:${separator}(${NUMBER})(?:${separator}(${NUMBER}))?)?$`).exec(text);
  if (!match) return undefined;
  const values = match.slice(1).filter(Boolean).map(Number);
  if (values.length > 1 || /^-?(\d*)/.exec(text)![1]!.length !== packedDigits) {
    return values.map((value, index) => [units[index], value]);
  }
  const packed = Math.trunc(values[0]!);
  return [
    [units[0], Math.trunc(packed / 10_000)],
    [units[1], Math.trunc(packed / 100) % 100],
    [units[2], packed % 100, values[0]! - packed],
  ];
}

/** `P1Y2M3DT4H5M6S`, `P0001-02-03T04:05:06` or `P00010203T040506`. */
export function readIsoInterval(text: string): Span | undefined {
  if (text.length < 2 || !text.startsWith("P")) return undefined;
  const duration = new Duration();
  const sections = text.slice(1).split("T");
  for (const [index, part] of sections.entries()) {
    const section = index === 0 ? DATE : TIME;
    const mayBePositional = index === 0 || index === sections.length - 1;
    const amounts = designated(part, section) ?? (mayBePositional ? positional(part, section) : undefined);
    if (!amounts) return undefined;
    for (const [unit, value, fraction = value % 1] of amounts) {
      if (!unit || value < -(2 ** 31) || value > 2 ** 31 - 1) return undefined;
      duration.add(unit, Math.trunc(value), fraction);
    }
  }
  return duration.toSpan();
}
