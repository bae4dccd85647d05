import { diffArrays } from "diff";

/** Lines `start` up to `end` of the base become `lines`. */
interface Hunk {
  readonly start: number;
  end: number;
  lines: readonly string[];
  readonly edited: boolean;
}

export const CONFLICT_START = "<<<<<<< your edits\n";
const LONGEST_DIFF = 20_000;

const linesOf = (text: string): string[] => text.match(/[^\n]*\n|[^\n]+/g) ?? [];
const ended = (text: string): string => (text === "" || text.endsWith("\n") ? text : `${text}\n`);

function hunksOf(base: string[], changed: string[], edited: boolean): Hunk[] {
  const changes = diffArrays(base, changed, { maxEditLength: LONGEST_DIFF });
  if (!changes) return [{ start: 0, end: base.length, lines: changed, edited }];
  const hunks: Hunk[] = [];
  let at = 0;
  for (const { added, removed, value } of changes) {
    if (added || removed) {
      if (hunks.at(-1)?.end !== at) hunks.push({ start: at, end: at, lines: [], edited });
      if (added) hunks.at(-1)!.lines = value;
      else hunks.at(-1)!.end += value.length;
    }
    if (!added) at += value.length;
  }
  return hunks;
}

function applied(base: readonly string[], start: number, end: number, hunks: readonly Hunk[]): string {
  let text = "";
  for (const hunk of hunks) {
    text += base.slice(start, hunk.start).join("") + hunk.lines.join("");
    start = hunk.end;
  }
  return text + base.slice(start, end).join("");
}

/** Combines hand edits and a new translation of the same base. As in git, changes that touch are a conflict. */
export function mergeThreeWays(baseText: string, editedText: string, freshText: string): string {
  const base = linesOf(baseText);
  const hunks = [...hunksOf(base, linesOf(editedText), true), ...hunksOf(base, linesOf(freshText), false)];
  hunks.sort((a, b) => a.start - b.start);
  let text = "";
  let copied = 0;
  for (let next = 0; next < hunks.length;) {
    const first = next;
    let { start, end } = hunks[next++]!;
    while (next < hunks.length && hunks[next]!.start <= end) end = Math.max(end, hunks[next++]!.end);
    const group = hunks.slice(first, next);
    const [mine, theirs] = [group.filter((hunk) => hunk.edited), group.filter((hunk) => !hunk.edited)];
    const [edited, fresh] = [applied(base, start, end, mine), applied(base, start, end, theirs)];
    text += base.slice(copied, start).join("");
    copied = end;
    if (mine.length === 0 || edited === fresh) text += fresh;
    else if (theirs.length === 0) text += edited;
    else text += `${CONFLICT_START}${ended(edited)}=======\n${ended(fresh)}>>>>>>> new migration\n`;
  }
  return text + base.slice(copied).join("");
}
