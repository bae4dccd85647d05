export interface Settings {
  /** Multiplies every count of rows, statements and lines. */
  readonly size: number;
  /** How many pairs of runs a median is taken of. */
  readonly runs: number;
  /** If any are named, only these programs run. */
  readonly programs: readonly string[];
}

export interface Line {
  readonly cells: readonly string[];
  readonly missed?: boolean;
}

/** One table of docs/performance.md. */
export interface Section {
  readonly title: string;
  readonly columns: readonly string[];
  measure(settings: Settings): AsyncGenerator<Line>;
}

export const scaled = (count: number, { size }: Settings): number => Math.max(1, Math.round(count * size));
export const isChosen = (name: string, { programs }: Settings): boolean =>
  programs.length === 0 || programs.includes(name);

export const count = (value: number): string => value.toLocaleString("en");
export const seconds = (value: number): string => `${value.toFixed(2)} s`;
export const megabytes = (bytes: number): string => `${count(Math.round(bytes / 2 ** 20))} MB`;
export const times = (ratio: number): string => `${ratio.toFixed(ratio < 10 ? 2 : 1)}×`;

/** Ends a line with a ratio and the bound that it should keep. */
export function judged(cells: readonly string[], ratio: number, bound: { least: number } | { most: number }): Line {
  const [target, missed] =
    "least" in bound ? [`≥ ${bound.least}×`, ratio < bound.least] : [`≤ ${bound.most}×`, ratio > bound.most];
  return { cells: [...cells, times(ratio), missed ? `${target}, **missed**` : target], missed };
}
