import type { FileCoverage } from "../coverage.ts";
import type { Verdict } from "../verifier.ts";

export interface Results {
  readonly verdicts: readonly Verdict[];
  readonly coverage: readonly FileCoverage[] | undefined;
}

export const passed = ({ differences }: Verdict): boolean => differences.length === 0;

export function jsonOf({ verdicts, coverage }: Results): string {
  const scenarios = verdicts.map(({ scenario, ...rest }) => ({
    name: scenario,
    passed: rest.differences.length === 0,
    ...rest,
  }));
  return `${JSON.stringify({ version: 1, passed: verdicts.every(passed), scenarios, coverage }, undefined, 2)}\n`;
}
