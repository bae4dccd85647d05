// Prints functions drawn at random, each in C and in TypeScript. docs/lifting.md describes the review that uses them.
import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";

const USAGE = "Usage: node scripts/draw-functions.js SEED COUNT TREE MIGRATED [TREE MIGRATED]…";
const COMMENT_LINE = /^\s*(\/\/|\/\*|\*)|\*\/\s*$/;

function fail(message) {
  console.error(message);
  process.exit(2);
}

function linesOf(file) {
  const bytes = fs.readFileSync(file);
  const text = bytes.toString("utf8");
  return (text.includes("\uFFFD") ? bytes.toString("latin1") : text).split(/\r\n|\r|\n/);
}

/** The report has a finding for each function. A template has one for each instance, and counts once. */
function functionsOf(tree, migrated) {
  const report = path.join(migrated, "report.json");
  if (!fs.existsSync(report)) fail(`${report} does not exist. Give each tree's output of ecpg2ts migrate after it.`);
  const { findings } = JSON.parse(fs.readFileSync(report, "utf8"));
  const functions = new Map();
  for (const finding of findings) {
    const place = `${finding.file}:${finding.line}:${finding.column}`;
    // A file in angle brackets is one of our own headers.
    const isOfTree = finding.rule === "c/function" && !finding.file.startsWith("<");
    if (isOfTree && !functions.has(place)) functions.set(place, { ...finding, tree, migrated });
  }
  return [...functions.values()];
}

/** Goes by the source alone, so a seed draws the same functions from any translation of it. */
function rankOf(seed, { tree, file, line, column }) {
  const name = `${seed}\n${path.basename(path.resolve(tree))}\n${file}\n${line}:${column}`;
  return createHash("sha256").update(name).digest("hex");
}

function sourceOf({ tree, file, line, endLine = line }) {
  const lines = linesOf(path.join(tree, file));
  const above = lines[line - 2] ?? "";
  const hasTypeAbove = /^[\w\s*]*[\w*]\s*$/.test(above) && !COMMENT_LINE.test(above);
  return lines.slice(line - (hasTypeAbove ? 2 : 1), endLine).join("\n");
}

/** The output is formatted, so a function ends at the first brace that is indented as it is. Its rows may stand above it. */
function translationOf({ migrated, became }) {
  if (!became) return "// The report names no place in the output.";
  const lines = linesOf(path.join(migrated, became.file)).slice(became.line - 1);
  const end = `${/^ */.exec(lines[0])[0]}}`;
  const isLast = (line) => line === end || line.startsWith(`${end} /`) || line.endsWith(" {}");
  const last = lines.findIndex((line) => isLast(line) && line[end.length - 1] !== " ");
  return lines.slice(0, last + 1).join("\n");
}

const [seed, count, ...folders] = process.argv.slice(2);
if (!/^[1-9]\d*$/.test(count ?? "") || folders.length === 0 || folders.length % 2 !== 0) fail(USAGE);
const functions = folders.flatMap((tree, at) => (at % 2 === 0 ? functionsOf(tree, folders[at + 1]) : []));
const drawn = functions
  .map((fn) => ({ ...fn, rank: rankOf(seed, fn) }))
  .sort((a, b) => (a.rank < b.rank ? -1 : 1))
  .slice(0, Number(count));

console.log(`# ${drawn.length} of ${functions.length} functions, with the seed ${seed}`);
drawn.forEach((fn, at) => {
  console.log(`\n## ${at + 1}. ${path.join(fn.tree, fn.file)}:${fn.line}\n`);
  console.log(`\`\`\`\`c\n${sourceOf(fn)}\n\`\`\`\`\n\n\`\`\`\`ts\n${translationOf(fn)}\n\`\`\`\``);
});
