import { bytesOf, type CText } from "../../text/c-string.ts";
import type { ByteString } from "../../text/encoding.ts";
import { lowerCase, readBracket } from "./bracket.ts";

const FNM_PATHNAME = 1;
export const FNM_NOESCAPE = 2;
export const FNM_PERIOD = 4;
const FNM_LEADING_DIR = 8;
const FNM_CASEFOLD = 16;
const FNM_NOMATCH = 1;

type Fold = (character: string) => string;

type Part =
  | { readonly kind: "literal"; readonly character: string }
  | { readonly kind: "one"; readonly accepts: (character: string) => boolean }
  | { readonly kind: "star" };

function partsOf(pattern: ByteString, escapes: boolean, fold: Fold): Part[] {
  const parts: Part[] = [];
  for (let at = 0; at < pattern.length;) {
    const character = pattern.charAt(at++);
    const bracket = character === "[" ? readBracket(pattern, at, { negators: "!^", escapes, fold }) : "unclosed";
    if (typeof bracket === "object") {
      parts.push({ kind: "one", accepts: (candidate) => bracket.lists(candidate) !== bracket.negated });
      at = bracket.end;
    } else if (bracket !== "unclosed") parts.push({ kind: "one", accepts: () => false });
    else if (character === "*") parts.push({ kind: "star" });
    else if (character === "?") parts.push({ kind: "one", accepts: () => true });
    else
      parts.push({
        kind: "literal",
        character: fold(character === "\\" && escapes ? pattern.charAt(at++) : character),
      });
  }
  return parts;
}

export function matchesWildcards(pattern: ByteString, name: ByteString, flags: number): boolean {
  const bySlashes = (flags & FNM_PATHNAME) !== 0;
  const fold: Fold = flags & FNM_CASEFOLD ? lowerCase : (character) => character;
  const isHiddenMark = (at: number): boolean =>
    (flags & FNM_PERIOD) !== 0 && name[at] === "." && (at === 0 || (bySlashes && name[at - 1] === "/"));
  const isWild = (at: number): boolean => at < name.length && !isHiddenMark(at) && !(bySlashes && name[at] === "/");

  // The places in the name that the pattern so far can lead to.
  let places = [0];
  for (const part of partsOf(pattern, !(flags & FNM_NOESCAPE), fold)) {
    if (part.kind === "star") {
      const reached = new Set(places.filter((at) => !isHiddenMark(at)));
      for (const at of reached) if (isWild(at)) reached.add(at + 1);
      places = [...reached];
    } else {
      const fits = (at: number): boolean =>
        part.kind === "one"
          ? isWild(at) && part.accepts(name.charAt(at))
          : at < name.length && fold(name.charAt(at)) === part.character;
      places = places.filter(fits).map((at) => at + 1);
    }
  }
  return places.some((at) => at === name.length || ((flags & FNM_LEADING_DIR) !== 0 && name[at] === "/"));
}

export const fnmatch = (pattern: CText, name: CText, flags: number): number =>
  matchesWildcards(bytesOf(pattern), bytesOf(name), flags) ? 0 : FNM_NOMATCH;
