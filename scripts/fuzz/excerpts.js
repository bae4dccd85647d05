// Cuts a few statements out of a C++ file, with the declarations and headers that they need. A mutation of such an
// excerpt reaches every stage that one of the whole file would, at a tenth of the cost.

const TOKEN = /^[ \t]*#(?:\\\n|.)*|\/\/.*|\/\*[^]*?\*\/|\s|\w+|"(?:\\.|[^"\n])*"|'(?:\\.|[^'\n])+'|[^]/gm;
const MOST_STATEMENTS = 4;

const KEYWORDS = new Set(
  `void char short int long float double signed unsigned bool const static extern inline virtual typedef class struct
  union enum template typename namespace using operator public private return if else for while do std EXEC SQL`.split(
    /\s+/,
  ),
);

/** The words for which a header of the C++ library is kept. One that is not listed always is. */
const NEEDED_FOR = {
  algorithm: /\b(\w*sort|reverse|copy|transform|remove|unique|find\w*|count_if|for_each|m(ax|in)\w*|swap|fill)\(/,
  fstream: /\b[io]?fstream\b/,
  functional: /\b(bind\w+|greater|less)\b/,
  iomanip: /\bset(w|fill|precision)\b/,
  iostream: /\b(cout|cerr|cin|endl|[io]stream)\b/,
  iterator: /\b(\w*inserter|\w+stream_iterator)\b/,
  list: /\blist\b/,
  map: /\b(multi)?map\b/,
  memory: /\bauto_ptr\b/,
  numeric: /\baccumulate\b/,
  queue: /\b(queue|stack)\b/,
  set: /\b(multi)?set\b/,
  sstream: /stringstream\b/,
  stdexcept: /\b(\w+_error|out_of_range)\b/,
  string: /\bstring\b/,
  vector: /\bvector\b/,
};

const isWord = (token) => /^[A-Za-z_]/.test(token);
const isBlank = (token) => /^(\s+$|\/[/*])/.test(token);
const nextWord = (tokens, at) => tokens.slice(at + 1, at + 40).find((token) => !isBlank(token)) ?? "";

const definesType = ({ tokens, outer }) =>
  !tokens.slice(0, tokens.indexOf("{")).includes("(") && outer.some((word) => /^(class|struct|union|enum)$/.test(word));

/** Splits tokens into declarations or statements. Each has the words that stand in it outside brackets. */
function piecesOf(tokens) {
  const pieces = [];
  let piece = { tokens: [], outer: [] };
  let depth = 0;
  tokens.forEach((token, at) => {
    piece.tokens.push(token);
    if ("([{".includes(token)) depth++;
    else if (")]}".includes(token)) depth--;
    else if (isWord(token) && (depth === 0 || piece.outer.includes("enum"))) piece.outer.push(token);
    const isDirective = /^\s*#/.test(token);
    const endsBlock = token === "}" && depth === 0 && !definesType(piece);
    if (depth !== 0 || !(token === ";" || endsBlock || isDirective)) return;
    if (!isDirective && /^(else|catch|[;,])$/.test(nextWord(tokens, at))) return;
    if (endsBlock && piece.outer[0] === "do") return;
    if (isDirective) piece.outer.push(...(/#\s*define\s+(\w+)/.exec(token)?.slice(1) ?? []));
    pieces.push(piece);
    piece = { tokens: [], outer: [] };
  });
  return pieces;
}

/** The pieces that first name a word of `text`, and in turn those that they need, in their order. */
function neededBy(text, pieces) {
  const firsts = new Map();
  for (const piece of pieces)
    for (const word of piece.outer) {
      const isOfLibrary = Object.values(NEEDED_FOR).some((pattern) => pattern.test(`${word}(`));
      if (!KEYWORDS.has(word) && !firsts.has(word) && (!isOfLibrary || piece.outer[0] === "using"))
        firsts.set(word, piece);
    }
  const words = new Set(text.match(/\w+/g));
  const kept = new Set();
  for (const word of words) {
    const piece = firsts.get(word);
    if (!piece || kept.has(piece)) continue;
    kept.add(piece);
    for (const token of piece.tokens) if (isWord(token)) words.add(token);
  }
  return pieces.filter((piece) => kept.has(piece));
}

const textOf = (pieces) => pieces.map(({ tokens }) => tokens.join("")).join("");

/** A function with a few of its statements. Any other declaration stays whole. */
function shortened({ tokens }, { below }) {
  const open = tokens.indexOf("{");
  if (open < 0 || tokens.at(-1) !== "}" || !tokens.slice(0, open).includes("(")) return tokens.join("");
  const statements = piecesOf(tokens.slice(open + 1, -1));
  const start = below(statements.length);
  const chosen = textOf(statements.slice(start, start + 1 + below(MOST_STATEMENTS)));
  const declarations = statements
    .slice(0, start)
    .filter(({ outer }) => !/^(if|for|while|try|puts|printf|cout)$/.test(outer[0]));
  return `${tokens.slice(0, open + 1).join("")}${textOf(neededBy(chosen, declarations))}${chosen}\n}`;
}

/** Gives a function that makes an excerpt of `source` from a source of random numbers. */
export function excerptsOf(source) {
  const pieces = piecesOf(source.match(TOKEN).filter((token) => !/^\s*#\s*(if|el|endif)/.test(token)));
  const isSetting = ({ tokens }) =>
    /#\s*include|using\s+namespace|EXEC SQL (INCLUDE|\w+ DECLARE)/.test(tokens.join(""));
  const roots = pieces.filter((piece) => !isSetting(piece) && piece.tokens.includes("{"));
  // A long function has more to choose from.
  const weighted = roots.flatMap((piece) => Array.from({ length: 1 + (piece.tokens.length >> 4) }, () => piece));
  return (random) => {
    const root = random.oneOf(weighted);
    if (!root) return source;
    const own = shortened(root, random);
    const before = pieces.slice(0, pieces.indexOf(root));
    const declarations = before.filter((piece) => !isSetting(piece));
    const needed = new Set(neededBy(own, declarations));
    const code = textOf([...needed]) + own;
    const isWanted = (piece) => NEEDED_FOR[/#\s*include\s*<(\w+)>/.exec(textOf([piece]))?.[1]]?.test(code) !== false;
    return `${textOf(before.filter((piece) => needed.has(piece) || (isSetting(piece) && isWanted(piece))))}${own}\n`;
  };
}
