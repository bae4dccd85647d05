import type { Assessment } from "../assess.ts";

export const FORMAT_NAMES = ["text", "json", "markdown", "html", "sarif", "junit", "github", "csv"] as const;
export type FormatName = (typeof FORMAT_NAMES)[number];

export interface Presentation {
  /** The input folder as an editor or a CI service finds it: "" or "legacy/". */
  readonly prefix: string;
  readonly colour: boolean;
}

export type Format = (assessment: Assessment, presentation: Presentation) => string;
