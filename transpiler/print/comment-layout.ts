const TAB_WIDTH = 4;

function withoutTabs(line: string): string {
  return line.split("\t").reduce((text, piece) => text + " ".repeat(TAB_WIDTH - (text.length % TAB_WIDTH)) + piece);
}

/** Starts each further line of a comment with `mark`, in place of the margin that it had in its source. */
export function withOwnMargin(comment: string, mark: string): string {
  const [first = "", ...rest] = comment.split("\n").map((line) => withoutTabs(line).trimEnd());
  // The formatter aligns a column of stars itself.
  if (!first.startsWith("/*") || rest.every((line) => line.trimStart().startsWith("*")))
    return [first, ...rest].join("\n");
  const isText = (line: string): boolean => !["", "*/"].includes(line.trim());
  const margin = rest.filter(isText).reduce((least, line) => Math.min(least, line.search(/[^ ]/)), Infinity);
  const lines = rest.map((line) => mark + (isText(line) ? `  ${line.slice(margin)}` : line.trim()));
  return [first, ...lines].join("\n");
}
