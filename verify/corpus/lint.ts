import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { packageRoot } from "../../transpiler/installation.ts";

const CONFIG = {
  categories: { correctness: "error" },
  rules: { "typescript/no-explicit-any": "error", "typescript/ban-ts-comment": "error" },
};

interface Diagnostic {
  readonly filename: string;
  readonly code?: string;
  readonly message: string;
  readonly labels: readonly { readonly span: { readonly line: number } }[];
}

/** What oxlint's default rules, and those against `any` and `@ts-` comments, find in these folders of `root`. */
export function lintProblems(root: string, folders: readonly string[]): string[] {
  const config = path.join(root, "oxlint.json");
  fs.writeFileSync(config, JSON.stringify(CONFIG));
  const { stdout, stderr } = spawnSync(
    path.join(packageRoot(), "node_modules/.bin/oxlint"),
    ["--config", config, "--format", "json", "--no-ignore", ...folders],
    { cwd: root, encoding: "utf8", maxBuffer: 2 ** 28 },
  );
  if (!stdout.startsWith("{")) throw new Error(`oxlint did not run:\n${stdout}${stderr}`);
  return (JSON.parse(stdout) as { diagnostics: Diagnostic[] }).diagnostics.map(
    ({ filename, labels, code, message }) => `${filename}:${labels[0]?.span.line ?? 1}: ${code}: ${message}`,
  );
}
