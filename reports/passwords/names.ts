/** The names by which a tree handles its logins. */
export interface LoginNames {
  /** Variables and macros that hold a password. */
  readonly passwords: Set<string>;
  /** Those that hold a user, and so perhaps "user/password". */
  readonly logins: Set<string>;
  /** Functions that connect. */
  readonly connectors: Set<string>;
}

/** A CONNECT statement, also one in a comment. Its group is the text after the keyword. */
export const CONNECT =
  /(?:\bexec\s+sql\s+(?:at\s+\S+\s+)?|\$\s*)connect\b((?:'[^'\n]{0,200}'|"[^"\n]{0,200}"|[^;'"]|['"](?![^\n]{0,200}['"])){0,400})/gi;

const HOST = /(\bby|\busing|\/|\bat|\bas|\bto)?\s*[:$]\s*(?:\w+(?:\.|->))*([A-Za-z_]\w*)/gi;
const FUNCTION_HEAD = /^(?:[A-Za-z_][\w \t*]*[ \t*])?([A-Za-z_]\w*)[ \t]*\(/gm;
const CAST = String.raw`(?:\([\w\s*]+\)\s*)?`;
const LONGEST_CHAIN = 4;

/** Adds the names that are copied into those in `names`, as `DB_KEY` is by `strcpy(secret, DB_KEY)`. */
function addSources(names: Set<string>, text: string): void {
  let latest = [...names];
  for (let step = 0; step < LONGEST_CHAIN && latest.length > 0; step++) {
    const name = String.raw`\b(?:${latest.join("|")})\b`;
    const assigned = String.raw`${name}(?:\s*\[\w*\])?\s*=|#\s*define\s+${name}`;
    const copied = String.raw`(?:cpy|cat|printf)\s*\(\s*${CAST}(?:\w+(?:\.|->))*${name}(?:\.arr)?\s*,(?:[^,;"]*,)??(?:\s*"%s"\s*,)?`;
    const copy = new RegExp(String.raw`(?:${assigned}|${copied})[ \t]*${CAST}([A-Za-z_]\w*)[ \t]*(?:[,;)]|$)`, "gm");
    latest = [...text.matchAll(copy)].map((match) => match[1]!).filter((it) => it !== "NULL" && !names.has(it));
    for (const source of latest) names.add(source);
  }
}

/** Looks at each CONNECT, and follows its host variables back to where their text comes from. */
export function loginNamesIn(texts: readonly string[]): LoginNames {
  const all: LoginNames = { passwords: new Set(), logins: new Set(), connectors: new Set() };
  for (const text of texts) {
    const [passwords, logins] = [new Set<string>(), new Set<string>()];
    for (const { 1: clauses = "", index } of text.matchAll(CONNECT)) {
      for (const [, keyword = "", name = ""] of clauses.matchAll(HOST)) {
        const isPassword =
          /^(by|\/)$/i.test(keyword) || (/^using$/i.test(keyword) && /\buser\b(?!\w)\s+\S/i.test(clauses));
        if (isPassword) passwords.add(name);
        else if (keyword === "") logins.add(name);
      }
      const connector = [...text.slice(Math.max(0, index - 10_000), index).matchAll(FUNCTION_HEAD)].at(-1)?.[1];
      if (connector && !/^(if|for|while|switch|main|printf|strn?cpy)$/.test(connector)) all.connectors.add(connector);
    }
    addSources(passwords, text);
    addSources(logins, text);
    for (const name of passwords) all.passwords.add(name);
    for (const name of logins) all.logins.add(name);
  }
  return all;
}
