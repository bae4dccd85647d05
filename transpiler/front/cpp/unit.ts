import { BOOL } from "../../ir/type-facts.ts";
import type { Token } from "../../source/token.ts";
import { Cursor, NO_TRIVIA } from "../c/cursor.ts";
import { DEFAULT_PRIORITY } from "../c/attributes.ts";
import type { Language } from "../c/unit.ts";
import { skipUnusedPrototype, skipUnwantedType } from "../c/unused-prototypes.ts";
import { defineWith } from "./bodies.ts";
import { parseDeclaration } from "./declarations.ts";
import { parseSql } from "./embedded.ts";
import { Scope } from "./model.ts";
import { recovering } from "./recovery.ts";
import { Session } from "./session.ts";
import { parseTemplate } from "./templates.ts";
import { asCppTokens, isOfCLibrary, namesWithCLinkage } from "./tokens.ts";
import { helperFunction } from "./variables.ts";
import type { Stmt } from "../../ir/tree.ts";
import { asSourceError } from "../../source/source-error.ts";

function parseNamespace(session: Session, cursor: Cursor, written: ReadonlySet<string>): void {
  const keyword = cursor.next();
  const around = session.here;
  const name = cursor.text() === "{" ? "" : cursor.next().text;
  const known = around.names.get(name);
  const prefix = `${around.prefix}${name || `@${keyword.file.path}`}::`;
  const scope = known?.kind === "namespace" ? known.scope : new Scope("namespace", around, prefix);
  around.names.set(name, { kind: "namespace", scope });
  if (name === "" && !known) around.used.push(scope);
  const body = cursor.group("{");
  session.nested(keyword, () => session.within(scope, () => parseDeclarations(session, body, written)));
}

function parseOne(session: Session, cursor: Cursor, written: ReadonlySet<string>): Stmt[] {
  if (cursor.place.kind === "sql") return parseSql(session, cursor);
  if (cursor.text() === "extern" && cursor.text(1) === '"C++"') {
    cursor.at += 2;
    if (cursor.text() === "{")
      session.nested(cursor.place, () => parseDeclarations(session, cursor.group("{"), written));
  } else if (cursor.text() === "template") parseTemplate(session, cursor);
  else if (cursor.text() === "namespace" && cursor.text(2) !== "=") parseNamespace(session, cursor, written);
  else if (!cursor.accept(";")) return parseDeclaration(session, cursor);
  return [];
}

function parseDeclarations(session: Session, cursor: Cursor, written: ReadonlySet<string>): void {
  while (!cursor.done) {
    const isUnused = (): boolean =>
      skipUnusedPrototype(session, cursor, written) || skipUnwantedType(session, cursor, written);
    if (isOfCLibrary(cursor.place) && isUnused()) continue;
    for (const statement of recovering(session, cursor, () => parseOne(session, cursor, written))) {
      const saysNothing = statement.kind === "empty" && !statement.trivia.comments?.length;
      if (!saysNothing) session.items.push({ kind: "statement", statement });
    }
  }
}

function defineWhatIsNeeded(session: Session, place: Token): void {
  for (let define = session.pending.shift(); define; define = session.pending.shift()) {
    try {
      define();
    } catch (thrown) {
      // The function stays undefined, which is reported where it is called.
      const { rule, place: at, message } = asSourceError(thrown, place);
      session.setup.report(rule, at, message);
    }
  }
  session.instanceDepth = 0;
}

function parseFileScope(session: Session, tokens: readonly Token[], written: ReadonlySet<string>): void {
  parseDeclarations(session, new Cursor(tokens), written);
  const place = tokens.at(-1);
  if (!place) return;
  defineWhatIsNeeded(session, place);
  const [first] = session.startUp;
  if (!first) return;
  const startUp = helperFunction(session, "constructGlobals", first.place as Token);
  startUp.symbol.beforeMain = DEFAULT_PRIORITY;
  defineWith(session, startUp, () => session.startUp);
}

/** The names in the C++ library's headers count as written, as their code is the unit's. */
function withLibraryNames(tokens: readonly Token[], written: ReadonlySet<string> = new Set()): ReadonlySet<string> {
  const names = new Set(written);
  for (const token of tokens)
    if (token.kind === "name" && token.file.bundled && !isOfCLibrary(token)) names.add(token.text);
  return names;
}

export function cppLanguage(given: readonly Token[]): Language {
  const tokens = asCppTokens(given);
  const cLinkage = namesWithCLinkage(tokens);
  let names: ReadonlySet<string> | undefined;
  return {
    tokens,
    parse(setup, stripped, written) {
      const session = new Session(setup);
      session.cLinkage = cLinkage;
      // The precompilers' headers name it, and are parsed as C.
      const place = stripped[0];
      if (place)
        session.fileScope.names.set("bool", { kind: "typedef", name: "bool", type: BOOL, place, trivia: NO_TRIVIA });
      parseFileScope(session, stripped, (names ??= withLibraryNames(stripped, written)));
      return session;
    },
  };
}
