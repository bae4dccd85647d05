import fs from "node:fs";
import path from "node:path";
import { PROJECT_ROOT } from "../support/index.ts";

export const PAGES = [
  "README.md",
  ...fs.readdirSync(path.join(PROJECT_ROOT, "docs")).flatMap((name) => (name.endsWith(".md") ? `docs/${name}` : [])),
];

export const read = (name: string): string => fs.readFileSync(path.join(PROJECT_ROOT, name), "utf8");

export const blocks = (page: string, language: string): string[] =>
  [...read(page).matchAll(new RegExp("```" + language + "\\n([^]*?)```", "g"))].map((match) => match[1]!);

/** The lines of a page's shell blocks, without their comments. */
export const commandsOf = (page: string): string[] =>
  blocks(page, "sh").flatMap((block) => block.replace(/ +#.*/g, "").trim().split("\n"));
