import type { Verdict } from "../verifier.ts";
import { passed, type Results } from "./results.ts";
import { differencesText } from "./text.ts";

/** XML cannot hold most control characters, even as references. */
const escaped = (text: string): string =>
  text.replace(/[^\P{Cc}\n\t]|[\p{Cs}\uFFFE\uFFFF]/gu, "?").replace(/[<>&"]/g, (mark) => `&#${mark.charCodeAt(0)};`);

function testCase(verdict: Verdict): string {
  const { scenario, program, seconds, differences } = verdict;
  const opening = `    <testcase classname="${escaped(program)}" name="${escaped(scenario)}" time="${seconds}"`;
  if (passed(verdict)) return `${opening}/>\n`;
  const message = escaped(differences.map((difference) => difference.message).join("; "));
  return `${opening}>\n      <failure message="${message}">${escaped(differencesText(verdict))}</failure>\n    </testcase>\n`;
}

export function junitOf({ verdicts }: Results): string {
  const counts = `tests="${verdicts.length}" failures="${verdicts.length - verdicts.filter(passed).length}"`;
  return `<?xml version="1.0" encoding="UTF-8"?>
<testsuites ${counts}>
  <testsuite name="ecpg2ts verify" ${counts}>
${verdicts.map(testCase).join("")}  </testsuite>
</testsuites>
`;
}
