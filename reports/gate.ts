import type { FindingEntry, Status } from "./model.ts";

/** From the most serious to the least. */
export const STATUSES = ["unsupported", "differs", "note", "emulated", "exact"] as const satisfies readonly Status[];

export const FAIL_ON = [...STATUSES, "never"] as const;
export type FailOn = (typeof FAIL_ON)[number];

/** A note is no degree of incompatibility, so it fails only a run that asks for it. */
const FAILING: Readonly<Record<FailOn, readonly Status[]>> = {
  never: [],
  unsupported: ["unsupported"],
  differs: ["unsupported", "differs"],
  note: ["unsupported", "differs", "note"],
  emulated: ["unsupported", "differs", "emulated"],
  exact: ["unsupported", "differs", "emulated", "exact"],
};

export const needsPerson = ({ status }: { readonly status: Status }): boolean =>
  status === "unsupported" || status === "differs";

export const isOpen = ({ accepted, baselined }: FindingEntry): boolean => accepted === undefined && !baselined;

export const reaches = (finding: FindingEntry, failOn: FailOn): boolean =>
  finding.failsFile === true || FAILING[failOn].includes(finding.status);

export const fails = (finding: FindingEntry, failOn: FailOn): boolean => isOpen(finding) && reaches(finding, failOn);

/** Whether the formats that list only what is worth reading have it. */
export const isNotable = (finding: FindingEntry, failOn: FailOn): boolean =>
  needsPerson(finding) || finding.status === "note" || reaches(finding, failOn);

const rankOf = ({ failsFile, status }: FindingEntry): number => (failsFile ? -1 : STATUSES.indexOf(status));

/** The notable findings that nobody has accepted, the most serious first. */
export const openFindings = (findings: readonly FindingEntry[], failOn: FailOn): FindingEntry[] =>
  findings.filter((finding) => isOpen(finding) && isNotable(finding, failOn)).sort((a, b) => rankOf(a) - rankOf(b));
