import { deflateSync } from "node:zlib";
import type { Assessment } from "../assess.ts";
import { compareText } from "../grouping.ts";
import { type Markup, markup } from "../markup.ts";
import type { FindingEntry } from "../model.ts";
import { duration } from "../wording.ts";
import type { PackedFinding, PageData, PageSource } from "./data.ts";

const SEARCHED_COLUMNS = 160;

function remarkOn({ accepted, baselined, effortMinutes }: FindingEntry): string {
  if (accepted !== undefined) return `Accepted: ${accepted}`;
  return [effortMinutes ? `Estimate: ${duration(effortMinutes)}.` : "", baselined ? "In the baseline." : ""]
    .join(" ")
    .trim();
}

function pageData({ report, listing, filesOfPrograms }: Assessment, files: readonly string[]): PageData {
  const fileIndex = new Map(files.map((path, index) => [path, index]));
  const ruleIndex = new Map(report.rules.map(({ id }, index) => [id, index]));
  const texts = new Map<string, number>();
  const indexOf = (text: string): number => texts.get(text) ?? texts.set(text, texts.size).size - 1;
  const findings = report.findings.map((finding): PackedFinding => {
    const { file, line, endLine, rule, status, message, source, became } = finding;
    const firstLine = source.split("\n", 1)[0]!.trim().slice(0, SEARCHED_COLUMNS);
    const place = [fileIndex.get(file)!, line, endLine] as const;
    const packed = [
      ...place,
      ruleIndex.get(rule)!,
      status,
      indexOf(message),
      indexOf(firstLine),
      indexOf(remarkOn(finding)),
    ] as const;
    if (!became || became.file !== listing.get(file)?.module?.path) return packed;
    return [...packed, became.line, became.line + became.text.split("\n").length];
  });
  return {
    files,
    rules: report.rules.map(({ id, title, explanation, remedy }) => ({ id, title, explanation, remedy })),
    programs: [...filesOfPrograms].map(([name, paths]) => ({
      name,
      files: paths.flatMap((path) => fileIndex.get(path) ?? []),
    })),
    texts: [...texts.keys()],
    findings,
  };
}

/** The findings and the sources, as elements that a browser neither shows nor runs. */
export function packedData(assessment: Assessment): Markup {
  const files = [...assessment.listing.values()].sort((a, b) => compareText(a.path, b.path));
  const data = JSON.stringify(
    pageData(
      assessment,
      files.map(({ path }) => path),
    ),
  ).replaceAll("<", "\\u003c");
  const sources = files.map(({ lines, module }, index) => {
    const source: PageSource = { lines, ...(module && { module }) };
    const text = deflateSync(JSON.stringify(source)).toString("base64");
    return markup`<script type="text/plain" id="source-${index}">${{ text }}</script>\n`;
  });
  return markup`<script type="application/json" id="data">${{ text: data }}</script>\n${sources}`;
}
