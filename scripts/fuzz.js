// Migrates mutated corpus files, and fails if any ends in a crash and not in output or a finding.
// Usage: node scripts/fuzz.js [inputs] [seed]
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { migrateTree } from "../dist/transpiler/migrate.js";

const [inputs = 200, seed = 1] = process.argv.slice(2).map(Number);
const PER_TREE = 100;
const LONGEST = 6000;
const TOKEN = /\s+|\w+|"(?:\\.|[^"\n])*"|[^]/g;
const DEBRIS =
  `( ) { } [ ] ; , : * & # ## \\ " ' /* // -- ... = 0 1e999 0x goto case else struct typedef void long static
  EXEC SQL END-EXEC INTO FOR :n (+) \0 \u2028 \` \${`.split(/[ \n]+/);

let state = seed;
const below = (limit) => ((state = (Math.imul(state, 1103515245) + 12345) >>> 0) >>> 8) % limit;
const oneOf = (items) => items[below(items.length)];

function mutated(source) {
  const tokens = [...source.tokens];
  for (let edits = 1 + below(4); edits > 0; edits--) {
    const at = below(tokens.length);
    const edit = oneOf([
      () => tokens.splice(at, 1 + below(6)),
      () => tokens.splice(at, 0, ` ${oneOf(DEBRIS)} `),
      () => tokens.splice(at, 1, oneOf(source.words)),
      () => tokens.splice(at, 0, ...source.tokens.slice(below(tokens.length)).slice(0, 12)),
      () => tokens.splice(tokens.indexOf(oneOf(source.words)), 1, oneOf(source.words)),
    ]);
    edit();
  }
  return tokens.join("");
}

const corpus = path.join(import.meta.dirname, "../corpus");
const sources = fs
  .readdirSync(corpus, { recursive: true })
  .filter((name) => /\.(c|pc|pgc)$/.test(name))
  .sort()
  .map((name) => ({ extension: path.extname(name), text: fs.readFileSync(path.join(corpus, name), "latin1") }))
  .filter(({ text }) => text.length < LONGEST && /\w/.test(text))
  .map(({ extension, text }) => ({ extension, tokens: text.match(TOKEN), words: text.match(/\w+/g) }));

// A fault of our own is normally turned into a finding; here it must show.
process.env.ECPG2TS_STACK = "1";

async function crashIn(files) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "ecpg2ts-fuzz-"));
  for (const [name, text] of files) fs.writeFileSync(path.join(folder, name), text, "latin1");
  const error = await migrateTree({ paths: [folder] }).then(
    () => undefined,
    (thrown) => thrown,
  );
  if (!error || files.length > 1) fs.rmSync(folder, { recursive: true });
  if (!error || files.length === 1) return error && `${folder}: ${error.stack}`;
  const half = files.length >> 1;
  return (await crashIn(files.slice(0, half))) ?? (await crashIn(files.slice(half))) ?? error.stack;
}

let crashes = 0;
for (let done = 0; done < inputs; done += PER_TREE) {
  const files = Array.from({ length: Math.min(PER_TREE, inputs - done) }, (_, index) => {
    const source = oneOf(sources);
    return [`input${done + index}${source.extension}`, mutated(source)];
  });
  const crash = await crashIn(files);
  if (crash) console.error(crash);
  if (crash) crashes++;
}
console.log(`${inputs} inputs, ${crashes} crashes`);
process.exitCode = crashes > 0 ? 1 : 0;
