import type { PageSource } from "../data.ts";

type Link = readonly [line: number, legacyLine: number];

/** The lines `from` to just before `to`. */
export type Range = readonly [from: number, to: number];

export interface Row {
  readonly c: Range;
  readonly typescript: Range;
}

/** A declaration that has moved down to its first use must not push the statements before it out of line. */
function withoutMoved({ module }: PageSource): Link[] {
  let furthest = 0;
  return (module?.links ?? []).filter(([line, legacyLine]) => {
    const isInFunction = module!.lines[line - 1]?.startsWith(" ");
    furthest = isInFunction ? Math.max(furthest, legacyLine) : 0;
    return legacyLine >= furthest;
  });
}

/** The longest run of links in which the legacy lines rise too; the others are code that has moved. */
function inOrder(links: readonly Link[]): Link[] {
  const ends: number[] = [];
  const before: (number | undefined)[] = [];
  links.forEach(([, legacyLine], at) => {
    let [low, high] = [0, ends.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (links[ends[middle]!]![1] < legacyLine) low = middle + 1;
      else high = middle;
    }
    if (low < ends.length && links[ends[low]!]![1] === legacyLine) return;
    before[at] = ends[low - 1];
    ends[low] = at;
  });
  const run: Link[] = [];
  for (let at = ends.at(-1); at !== undefined; at = before[at]) run.push(links[at]!);
  return run.reverse();
}

/** Cuts both texts into rows, each of which starts with a statement and what it became. */
export function align(source: PageSource): Row[] {
  const { lines, module } = source;
  const starts: Link[] = [
    [1, 1],
    ...inOrder(withoutMoved(source)),
    [(module?.lines.length ?? 0) + 1, lines.length + 1],
  ];
  return starts
    .slice(1)
    .map(([line, legacyLine], at) => ({ c: [starts[at]![1], legacyLine], typescript: [starts[at]![0], line] }));
}
