export type Span = readonly [kind: string, text: string];

const words = (list: string): Set<string> => new Set(list.split(" "));

const KEYWORDS = words(
  "async auto await bigint boolean break case catch char class const continue default do double else enum export " +
    "extern false float for from function goto if import int let long new null number register return short signed " +
    "sizeof static struct switch throw true try type typedef union unsigned void volatile while",
);

const COMMON = String.raw`(?<comment>/\*[^]*?(?:\*/|$)|//.*)|(?<string>"(?:[^"\\\n]|\\[^])*"|'(?:[^'\\\n]|\\.)*')`;
const NUMBER_OR_WORD = String.raw`(?<number>\b\d[\w.]*)|(?<word>\w+)`;
const C = new RegExp(
  String.raw`${COMMON}|(?<sql>\bexec\s+sql\s+execute\s+(?:begin|declare)\b[^]*?\bend-exec|\bexec\s+(?:sql|oracle)\b(?:'[^'\n]*'|[^;])*)|(?<keyword>#[ \t]*\w+)|${NUMBER_OR_WORD}`,
  "gi",
);
const TYPESCRIPT = new RegExp(String.raw`${COMMON}|(?<sql>\x60(?:[^\x60\\]|\\[^])*\x60)|${NUMBER_OR_WORD}`, "g");
const HOST_VARIABLE = { c: /((?<!:):[A-Za-z_][\w.]*)/, typescript: /(\$\{[^}]*\})/ };

/** Cuts each line into spans of one kind. The whole text is read at once, as comments and SQL run over lines. */
export function highlight(lines: readonly string[], language: "c" | "typescript"): Span[][] {
  const text = lines.join("\n");
  const spans: Span[][] = [[]];
  function add(kind: string, part: string): void {
    part.split("\n").forEach((piece, at) => {
      if (at > 0) spans.push([]);
      if (piece) spans.at(-1)!.push([kind, piece]);
    });
  }
  let done = 0;
  for (const { 0: token, groups, index } of text.matchAll(language === "c" ? C : TYPESCRIPT)) {
    if (groups!["word"] && !KEYWORDS.has(token)) continue;
    const kind = ["comment", "string", "sql", "number"].find((name) => groups![name]) ?? "keyword";
    add("", text.slice(done, index));
    if (kind === "sql")
      token.split(HOST_VARIABLE[language]).forEach((part, at) => add(at % 2 === 1 ? "host" : "sql", part));
    else add(kind, token);
    done = index + token.length;
  }
  add("", text.slice(done));
  return spans;
}
