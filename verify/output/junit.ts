import { type Markup, markup } from "../../reports/markup.ts";
import type { Verdict } from "../verifier.ts";
import { passed, type Results } from "./results.ts";
import { differencesText } from "./text.ts";

function testCase(verdict: Verdict): Markup {
  const { scenario, program, seconds, differences } = verdict;
  const opening = markup`    <testcase classname="${program}" name="${scenario}" time="${seconds}"`;
  if (passed(verdict)) return markup`${opening}/>\n`;
  const message = differences.map((difference) => difference.message).join("; ");
  return markup`${opening}>\n      <failure message="${message}">${differencesText(verdict)}</failure>\n    </testcase>\n`;
}

export function junitOf({ verdicts }: Results): string {
  const counts = markup`tests="${verdicts.length}" failures="${verdicts.length - verdicts.filter(passed).length}"`;
  return markup`<?xml version="1.0" encoding="UTF-8"?>
<testsuites ${counts}>
  <testsuite name="ecpg2ts verify" ${counts}>
${verdicts.map(testCase)}  </testsuite>
</testsuites>
`.text;
}
