// Makes the fuzzer's inputs from the corpus. An input depends only on the seed and its number.
import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { buildSync } from "esbuild";
import { excerptsOf } from "./excerpts.js";

const CORPUS = path.join(import.meta.dirname, "../../corpus");
const TOKEN = /\s+|\w+|"(?:\\.|[^"\n])*"|->|\+\+|--|&&|\|\||[-+*/%&|^<>=!]=|[^]/g;
const STATEMENT =
  /EXEC SQL\s+((?:select|insert|update|delete|merge|call|create|alter)\b[^;]*)|\bFOR\s+(select\b[^;]*)|EXEC SQL EXECUTE\s+((?:begin|declare)\b[^]*?)END-EXEC/gi;
const split = (words) => words.split(/[ \n]+/);

const DEBRIS = split(`( ) { } [ ] ; , : ? * & # ## \\ " ' /* */ // -- ... = . -> \0 \u00e9 \u2028 \` \${ $ :n (+) @ %
  goto case default else do break continue return sizeof struct union enum typedef static extern const (void) (char*)
  EXEC SQL ORACLE END-EXEC INTO FOR AT USING INDICATOR VARCHAR SELECT FROM WHERE NULL ROWNUM PRIOR constructor __proto__`);
const DIRECTIVES = [
  "#if 0",
  "#if ",
  "#ifdef ",
  "#elif ",
  "#else",
  "#endif",
  "#undef ",
  "#define ",
  "#include ",
  "#line ",
];
/** Swapping within a class keeps the syntax, so the input gets past the parser to the later stages. */
const CLASSES = [
  split('0 1 2 -1 255 65536 2147483648 0xffffffffffffffff 1e999 0.5 1.f 0x 08 \'a\' \'\' "" "%s%n%*d" L"w" NULL'),
  split("+ - * / % & | ^ << >> < > <= >= == != && || = += -= *= /= %= |= , ."),
  [...split("void char short int long unsigned float double _Bool VARCHAR varchar char* int* void*"), "long double"],
];

function randomFor(...key) {
  let state = createHash("md5").update(key.join()).digest().readUInt32LE();
  const below = (limit) => Math.floor(((state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32) * limit);
  return { below, oneOf: (items) => items[below(items.length)] };
}

function sample(text, extension) {
  const tokens = text.match(TOKEN);
  return { extension, tokens, words: text.match(/\w+/g), lines: text.split("\n"), size: text.length };
}

function mutated(source, others, { below, oneOf }) {
  const tokens = [...source.tokens];
  const where = (test) => oneOf(tokens.flatMap((token, at) => (test(token) ? [at] : []))) ?? 0;
  const lineStart = () => where((token) => token.includes("\n")) + 1;
  const swapIn = (members, test) => tokens.splice(where(test), 1, oneOf(members));
  const rename = () => swapIn(source.words, (token) => /^\w/.test(token));
  const edits = [
    () => tokens.splice(below(tokens.length), 1 + below(6)),
    () => tokens.splice(below(tokens.length), 0, ` ${oneOf(source.debris && below(2) ? source.debris : DEBRIS)} `),
    () => tokens.splice(below(tokens.length), 0, ...source.tokens.slice(below(tokens.length)).slice(0, 1 + below(12))),
    rename,
    rename,
    () => swapIn(CLASSES[0], (token) => /^[\d"]/.test(token)),
    () => swapIn(CLASSES[1], (token) => CLASSES[1].includes(token)),
    () => swapIn(CLASSES[2], (token) => CLASSES[2].includes(token)),
    () => tokens.splice(lineStart(), 0, `${oneOf(source.lines)}\n`),
    () => tokens.splice(lineStart(), 0, `${oneOf(oneOf(others).lines)}\n`),
    () => {
      const start = lineStart();
      tokens.splice(start, 1 + tokens.slice(start).findIndex((token) => token.includes("\n")));
    },
    () => tokens.splice(lineStart(), 0, `\n${oneOf(DIRECTIVES)}${oneOf(source.words)} ${oneOf(source.words)}\n`),
  ];
  for (let left = 1 + below(4); left > 0; left--) oneOf(edits)();
  return tokens.join("");
}

const files = fs
  .readdirSync(CORPUS, { recursive: true })
  .filter((name) => /\.(c|cpp|h|pc|pgc|pgcpp|sql)$/.test(name))
  .sort()
  .map((name) => ({ name, text: fs.readFileSync(path.join(CORPUS, name), "latin1") }))
  .filter(({ text }) => /\w/.test(text));
const ending = (pattern) => files.filter(({ name }) => pattern.test(name));

const sources = ending(/\.(c|pc|pgc)$/).map(({ name, text }) => sample(text, path.extname(name)));
const sqlTexts = [
  ...ending(/schema\.sql$|\/oracle\//).map(({ text }) => sample(text, ".sql")),
  ...ending(/\.pc$/).flatMap(({ text }) =>
    [...text.matchAll(STATEMENT)].map((match) => sample(match.slice(1).join(""), ".sql")),
  ),
];

const CPP_TESTS = path.join(import.meta.dirname, "../../test/cpp/programs");
const CPP_DEBRIS =
  split(`:: < > ~ & .* ->* class template typename operator virtual friend public: new delete this throw try
  catch using namespace explicit mutable bool true static_cast dynamic_cast const_cast string vector`);
const cppFilesIn = (folder) =>
  fs
    .readdirSync(folder, { recursive: true })
    .filter((name) => /\.(cpp|pgcpp|h)$/.test(name))
    .sort()
    .map((name) => ({ name, text: fs.readFileSync(path.join(folder, name), "latin1") }));

async function generatedCppFiles() {
  const entryPoints = [path.join(import.meta.dirname, "../../test/generated/classes/program.ts")];
  const [{ text }] = buildSync({ entryPoints, bundle: true, format: "esm", write: false }).outputFiles;
  const { generateClassProgram } = await import(`data:text/javascript,${encodeURIComponent(text)}`);
  return Array.from({ length: 200 }, (_, seed) => ({ name: "generated.cpp", text: generateClassProgram(seed + 1) }));
}

/** The sources among some files, each with its own headers in its text, so that those are mutated too. */
function cppSamples(given) {
  const headerNamed = (wanted) => given.find(({ name }) => path.basename(name) === wanted)?.text;
  const withHeaders = (text, seen) =>
    text.replace(/^#include "(.*)"/gm, (line, name) => {
      const header = seen.has(name) ? "" : headerNamed(name);
      return header === undefined ? line : withHeaders(header, seen.add(name));
    });
  return given
    .filter(({ name, text }) => !name.endsWith(".h") && /\w/.test(text))
    .map(({ name, text }) => ({
      ...sample(text, path.extname(name)),
      excerpt: excerptsOf(withHeaders(text, new Set())),
    }));
}

/** Each is drawn from as often as the next. CPP_SEEDS names a further folder of C++ files. */
const cppGroups = process.env.CPP_ONLY
  ? [
      cppFilesIn(CPP_TESTS),
      [...cppFilesIn(CPP_TESTS), ...cppFilesIn(CORPUS)],
      await generatedCppFiles(),
      ...(process.env.CPP_SEEDS ? [cppFilesIn(process.env.CPP_SEEDS)] : []),
    ].map(cppSamples)
  : [];

/** The corpus's headers, for the sources to include. */
export const headers = ending(/\.h$/).map(({ name, text }) => ({ name: path.basename(name), text }));

function inputFrom(samples, seed, number) {
  const random = randomFor(seed, number, samples.length);
  // The smaller of two, as a mutation of a small file finds as much for less.
  const [source] = [random.oneOf(samples), random.oneOf(samples)].sort((a, b) => a.size - b.size);
  return { name: `input${number}${source.extension}`, text: mutated(source, samples, random) };
}

export const sourceInput = (seed, number) => inputFrom(sources, seed, number);

export function cppInput(seed, number) {
  const random = randomFor(seed, number, "C++");
  const group = random.oneOf(cppGroups);
  const [text, extension] = [0, 1]
    .map(() => random.oneOf(group))
    .map((source) => [source.excerpt(random), source.extension])
    .sort(([a], [b]) => a.length - b.length)[0];
  return {
    name: `input${number}${extension}`,
    text: mutated({ ...sample(text, extension), debris: CPP_DEBRIS }, group, random),
  };
}

/** A statement or a script, as dynamic SQL and `--schema` bring them. */
export const sqlInput = (seed, number) => inputFrom(sqlTexts, seed, number);
