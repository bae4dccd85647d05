import type { Totals } from "./model.ts";

const attention = ({ findings }: Totals): number => findings.unsupported + findings.differs;

export const byEffort = <T extends Totals>(entries: readonly T[]): T[] =>
  entries.toSorted((a, b) => b.effortMinutes - a.effortMinutes || attention(b) - attention(a));

/** The entries that need a person most. */
export const costliest = <T extends Totals>(entries: readonly T[], most: number): T[] =>
  byEffort(entries.filter((entry) => attention(entry) > 0)).slice(0, most);
