import { quoteString, quoteTemplatePart } from "./quoting.ts";

/** A text of this many columns still fits on a line of its own, at a usual depth. */
const ONE_LINE = 104;
const WRAPPED = 96;
/** A shorter piece stays with its neighbour. */
const SHORTEST = 6;

/** A backslash and what it escapes, or one character. */
const ATOM = /\\u\{\w+\}|\\u\w{4}|\\[^]|[^]/gu;

const escaped = (part: string): string => quoteTemplatePart(part).replaceAll("\n", "\\n").replaceAll("\t", "\\t");
const widthOf = (atoms: readonly string[]): number => atoms.join("").length;

/** Cuts before each atom where `canCut` allows it, once a piece would otherwise grow wider than `width`. */
function cut(atoms: readonly string[], width: number, canCut: (at: number) => boolean): string[][] {
  const pieces: string[][] = [];
  let [line, word] = [[] as string[], [] as string[]];
  for (let at = 0; at <= atoms.length; at++) {
    if (at === atoms.length || (at > 0 && canCut(at))) {
      const [before, after] = [widthOf(line), widthOf(word)];
      if (before + after > width && before >= SHORTEST && after >= SHORTEST) pieces.push(line.splice(0));
      line.push(...word.splice(0));
    }
    word.push(...atoms.slice(at, at + 1));
  }
  return [...pieces, line];
}

/** A long text as the lines that it prints, and those wrapped between words. No piece starts with a blank. */
function linesOf(atoms: readonly string[], isValue: (atom: string) => boolean): string[] {
  if (widthOf(atoms) <= ONE_LINE) return [atoms.join("")];
  const isBreak = (at: number): boolean => atoms[at] === "\\n";
  const leads = isBreak(0) || !isBreak(atoms.length - 1) || atoms.join("").includes("\\n ");
  const printed = cut(atoms, 0, (at) => (leads ? isBreak(at) && !isBreak(at - 1) : isBreak(at - 1) && !isBreak(at)));
  return printed.flatMap((line) => {
    const startsWord = (at: number): boolean =>
      line[at] !== " " &&
      (line[at - 1] === " " || line[at - 1] === "," || (isValue(line[at]!) && isValue(line[at - 1]!)));
    return cut(line, WRAPPED, startsWord).map((piece) => piece.join(""));
  });
}

/** A long string is a sum of its lines. */
export function stringPieces(value: string): string[] {
  const quoted = quoteString(value);
  if (quoted.length <= ONE_LINE) return [quoted];
  return linesOf(quoted.slice(1, -1).match(ATOM) ?? [], () => false).map((line) => `"${line}"`);
}

/** The lines of a template for `fmt`, whose values are printed. A conversion stays with its value. */
export function messageLines(parts: readonly string[], values: readonly string[]): string[] {
  const atoms = parts.flatMap((part, at) => {
    const conversion = at > 0 ? (/^%[^%]*?[a-gipsuoxAEFGX]/.exec(part)?.[0] ?? "") : "";
    const text = escaped(part.slice(conversion.length)).match(ATOM) ?? [];
    return at > 0 ? [`\${${values[at - 1]}}${conversion}`, ...text] : text;
  });
  return linesOf(atoms, (atom) => atom.startsWith("${"));
}
