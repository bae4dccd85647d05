const UNPRINTABLE = /[\p{Cc}\p{Cs}\p{Cf}\u2028\u2029]/gu;

function escapeUnprintable(character: string): string {
  return `\\u{${character.codePointAt(0)!.toString(16)}}`;
}

export function quoteString(value: string): string {
  return JSON.stringify(value)
    .replace(/\\u0000(?!\d)|\\[^]/g, (escape) => (escape === "\\u0000" ? "\\0" : escape))
    .replace(UNPRINTABLE, escapeUnprintable);
}

export function quoteTemplatePart(part: string): string {
  return part
    .replace(/[\\`]|\$(?=\{)/g, "\\$&")
    .replace(UNPRINTABLE, (character) => ("\n\t".includes(character) ? character : escapeUnprintable(character)));
}

/** A C comment as one that TypeScript and its tools see nothing more in. */
export function safeComment(comment: string): string {
  const text = comment
    .replace(UNPRINTABLE, (character) =>
      "\n\t".includes(character) ? character : /\p{Cs}/u.test(character) ? "\ufffd" : " ",
    )
    .replace(/@(?=ts-|jsx|__)|#(?=\s*source(Mapping)?URL|__)/g, "$& ")
    .replace(/^\/\/\/(?=\s*<)/, "// /")
    .replace(/(prettier|oxfmt)-ignore/g, "$1 ignore");
  return text.startsWith("//") ? text.replaceAll("\n", "\n// ") : text;
}
