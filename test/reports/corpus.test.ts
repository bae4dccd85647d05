import fs from "node:fs";
import path from "node:path";
import { expect, test } from "@jest/globals";
import { type FindingEntry, migrate, report } from "../../api/index.ts";
import { folderWith, PROJECT_ROOT } from "../support/index.ts";

const CORPUS = path.join(PROJECT_ROOT, "corpus");
const trees = fs
  .readdirSync(CORPUS, { recursive: true, encoding: "utf8" })
  .filter((name) => path.basename(name) === "entry.json")
  .map((name) => path.dirname(name));

/** Found without the transpiler: by the text, outside comments and strings. */
function statementLines(text: string): number[] {
  const code = text.replace(/\/\*[^]*?\*\/|\/\/.*|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'/g, (skipped) =>
    skipped.replace(/./g, " "),
  );
  return code.split("\n").flatMap((line, index) => (/\bexec\s+(sql|oracle)\b/i.test(line) ? [index + 1] : []));
}

const isLeftOut = (at: number, { rule, line, endLine }: FindingEntry): boolean =>
  rule === "source/left-out" && line <= at && at <= endLine;

test("each EXEC SQL statement of the corpus has a finding at its own line", async () => {
  const unreported: string[] = [];
  let statements = 0;
  for (const tree of trees) {
    const source = path.join(CORPUS, tree, "src");
    const { files, findings } = (await report({ paths: [source] })).report;
    for (const file of files) {
      const own = findings.filter((finding) => finding.file === file.path && !finding.rule.startsWith("c/"));
      for (const line of statementLines(fs.readFileSync(path.join(source, file.path), "latin1"))) {
        statements++;
        if (!own.some((finding) => finding.line === line || isLeftOut(line, finding)))
          unreported.push(`${tree}/${file.path}:${line}`);
      }
    }
  }
  expect(unreported).toEqual([]);
  expect(statements).toBeGreaterThan(300);
});

test("migrate and report agree on the corpus", async () => {
  // One entry prints __TIME__, which would move on between the two runs.
  process.env["SOURCE_DATE_EPOCH"] = "0";
  const [paths, out] = [[CORPUS], folderWith()];
  await migrate({ paths, out });
  expect(fs.readFileSync(path.join(out, "report.json"), "utf8")).toBe((await report({ paths })).format("json"));
});
