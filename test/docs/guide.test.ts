import fs from "node:fs";
import path from "node:path";
import { expect, test } from "@jest/globals";
import { ecpg2ts, folderWith, PROJECT_ROOT } from "../support/index.ts";

const read = (name: string) => fs.readFileSync(path.join(PROJECT_ROOT, name), "utf8");
const blocks = (page: string, language: string) =>
  [...read(page).matchAll(new RegExp("```" + language + "\\n([^]*?)```", "g"))].map((match) => match[1]!);
const squeezed = (code: string) => code.replace(/\s+/g, " ").trim();

test("the commands of the migration guide work, and give what the README shows", async () => {
  const cwd = folderWith();
  for (const folder of ["examples", "corpus/ecpg/shared-header"]) {
    fs.cpSync(path.join(PROJECT_ROOT, folder), path.join(cwd, folder), { recursive: true });
  }
  const commands = blocks("docs/migrating.md", "sh").flatMap((block) => block.trim().split("\n"));
  expect(commands.length).toBeGreaterThan(4);
  for (const command of commands) {
    const { status, stderr } = await ecpg2ts(command.split(" ").slice(1), { cwd });
    expect({ command, status, stderr: status === 0 ? "" : stderr }).toEqual({ command, status: 0, stderr: "" });
  }
  const migrated = fs.readFileSync(path.join(cwd, "migrated/src/load_stock.ts"), "utf8");
  expect(squeezed(read("examples/stock-loader/load_stock.pc"))).toContain(squeezed(blocks("README.md", "c")[0]!));
  expect(squeezed(migrated)).toContain(squeezed(blocks("README.md", "ts")[0]!));
});

test("every link between the pages leads to a file", () => {
  const pages = ["README.md", ...fs.readdirSync(path.join(PROJECT_ROOT, "docs")).map((name) => `docs/${name}`)];
  const broken = pages
    .filter((page) => page.endsWith(".md"))
    .flatMap((page) =>
      [
        ...read(page)
          .replace(/```[^]*?```|`[^`\n]*`/g, "")
          .matchAll(/\]\((?!https?:|#)([^)#]+)/g),
      ]
        .filter(([, target]) => !fs.existsSync(path.join(PROJECT_ROOT, path.dirname(page), target!)))
        .map(([, target]) => `${page}: ${target}`),
    );
  expect(broken).toEqual([]);
});
