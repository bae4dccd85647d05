import { posix } from "node:path";
import { scan, triviaAt } from "../syntax/scanner.ts";
import { BARE_UNITS, type SqlPlusPiece, splitSqlPlus } from "../syntax/sqlplus.ts";
import { foldedText } from "../syntax/walk.ts";
import { breaksIn, findingAt, Ledger, type Place, placeIn } from "./ledger.ts";
import type { Progress, Script, ScriptStatement } from "./model.ts";
import type { Shelf } from "./shelf.ts";
import { Variables, wordsOf } from "./variables.ts";

/** A statement as SQL*Plus would send it. */
export interface Sent extends Omit<ScriptStatement, "owner"> {
  /** Whom the session works as, where a script has said. */
  readonly user: string | undefined;
  /** The scripts that it comes from, its own first and then those that include it. */
  readonly within: readonly Script[];
}

/** What one script that no other includes does, from a new session. */
export type Run = readonly Sent[];

/** SQL*Plus's own limit. */
const MOST_NESTING = 20;
const MOST_INCLUDES = 100_000;
const MAY_INCLUDE = /^[ \t]*(?:@|sta(?:rt?)?[ \t]+(?!with\b))/im;
const CURRENT_SCHEMA = /^alter\s+session\s+set\s+current_schema\s*=\s*("[^"]+"|[^\s"]+)$/i;
const ADMINISTRATORS = ["", "sys", "system", "internal"];
const CHANGES = ["INSERT", "UPDATE", "MERGE"];

function commentLines(leading: string): string {
  let lines = "";
  let offset = 0;
  for (let trivia = triviaAt(leading, 0); trivia; trivia = triviaAt(leading, offset)) {
    const { kind, text } = trivia;
    offset += text.length;
    if (kind === "blank") continue;
    const content = kind === "line-comment" ? text.slice(2) : text.slice(2, -2).replace(/^\s*\n|\n\s*$/g, "");
    for (const line of content.split(/\r\n?|\n/)) lines += `--${line.trimEnd()}\n`;
  }
  return lines;
}

function userNamed(written: string): string | undefined {
  const name = written.startsWith('"') ? foldedText(written.slice(1, -1)) : written.toLowerCase();
  return ADMINISTRATORS.includes(name) || name.includes("&") ? undefined : name;
}

function completed(name: string, text: string): string {
  if (name === "EXECUTE") return `BEGIN ${text.replace(/;?\s*(--[^']*)?$/, "")}; END;`;
  return BARE_UNITS.includes(name) ? `CREATE ${text}` : text;
}

/** Follows SQL*Plus's commands, and collects the statements between them. */
class Session {
  readonly statements: Sent[] = [];
  readonly included = new Set<Script>();
  readonly #shelf: Shelf;
  readonly #ledger: Ledger;
  readonly #variables = new Variables();
  #user: string | undefined;
  #includesLeft = MOST_INCLUDES;

  constructor(shelf: Shelf, ledger: Ledger) {
    this.#shelf = shelf;
    this.#ledger = ledger;
  }

  run(script: Script, outer: readonly Script[] = []): this {
    const within = [script, ...outer];
    let line = 1;
    let counted = 0;
    let comments = "";
    let previous: SqlPlusPiece | undefined;
    for (const piece of splitSqlPlus(script.text)) {
      const { kind, name, text, offset } = piece;
      line += breaksIn(script.text.slice(counted, offset));
      counted = offset;
      const place = { file: script.file, line };
      comments += commentLines(piece.leading);
      if (name === "REMARK") {
        comments += `-- ${text.replaceAll("\r", " ")}`.trimEnd() + "\n";
        continue;
      }
      if (previous?.kind === "command" && ["EXIT", "QUIT"].includes(previous.name)) {
        if (name !== "RUN") this.#ledger.tell(place, "differs", "what follows EXIT is not run");
        break;
      }
      if (kind === "statement" || name === "EXECUTE") {
        this.#send(piece, { ...place, comments: comments.replaceAll("\0", ""), within });
        comments = "";
      } else if (kind === "command") this.#obey(piece, previous, place, within);
      else if (previous?.kind !== "stray") {
        const word = /^[\p{L}\w]{1,30}/u.exec(text)?.[0] ?? text.charAt(0);
        const message = `the lines from here to the next statement are not read: "${word}" begins no statement or command`;
        this.#ledger.add(findingAt(place, "syntax", "unsupported", message));
      }
      previous = piece;
    }
    return this;
  }

  #send({ name, text: written, ending }: SqlPlusPiece, at: Omit<Sent, "text" | "user">): void {
    const { text, unknown } = this.#variables.fill(completed(name, written));
    const tokens = unknown.length > 0 ? scan(text) : [];
    const meant = unknown.find(({ offset }) =>
      tokens.some((token) => token.offset <= offset && offset < token.offset + token.text.length),
    );
    // The name may be part of a password.
    if (meant && !/\bidentified\s+by\b/i.test(text)) {
      const message = `the variable ${meant.name} has no value, so it stays as it is written; give it one with DEFINE`;
      this.#ledger.tell(placeIn({ ...at, text }, meant.offset), "differs", message);
    }
    if (ending === "next")
      this.#ledger.tell(at, "note", "nothing ends this statement, so it is taken to end where the next begins");
    const [, schema] = CURRENT_SCHEMA.exec(text) ?? [];
    if (schema) this.#user = userNamed(schema);
    else this.statements.push({ ...at, text, user: this.#user });
  }

  #obey(command: SqlPlusPiece, previous: SqlPlusPiece | undefined, place: Place, within: readonly Script[]): void {
    const { name } = command;
    const { text, unknown } = this.#variables.fill(command.text.replace(/\s*;$/, ""));
    switch (name) {
      case "@":
      case "START":
        return this.#include(text, place, within);
      case "DEFINE":
        return this.#variables.define(text);
      case "ACCEPT":
        return this.#variables.accept(text);
      case "UNDEFINE":
        for (const word of wordsOf(text)) this.#variables.set(word, undefined);
        return;
      case "COLUMN": {
        // Only Oracle could tell what the query gives.
        const [, variable] = /\b(?:new|old)_v\w*\s+(\w+)/i.exec(text) ?? [];
        return variable ? this.#variables.set(variable, undefined) : undefined;
      }
      case "SET":
        if (/\bsqlt\w*\s+(?!on\b|['"]?;)\S/i.test(text))
          this.#ledger.tell(place, "differs", "SET SQLTERMINATOR is not followed: a semicolon still ends a statement");
        return this.#variables.configure(text);
      case "CONNECT":
        this.#user = userNamed(/^(?:"[^"]+"|[^\s/@[]*)/.exec(text)?.[0] ?? "");
        if (unknown[0]?.offset === 0)
          this.#ledger.tell(place, "differs", `the variable ${unknown[0].name} has no value, so the user is not known`);
        return;
      case "RUN":
        if (previous?.ending === ";" && CHANGES.includes(previous.name))
          this.#ledger.tell(place, "differs", "SQL*Plus would run the statement before the slash again; it runs once");
        return;
      case "HOST":
      case "COPY":
      case "GET":
        return this.#ledger.tell(
          place,
          "differs",
          `SQL*Plus's ${name} is not run, so any rows that it loads are lacking`,
        );
      default:
    }
  }

  #include(text: string, place: Place, within: readonly Script[]): void {
    const [name = "", ...values] = wordsOf(text.replace(/^@/, "").replace(/;?\s+--.*/, ""));
    const folders = within.map(({ file }) => posix.dirname(file));
    // A single `@` looks in the working folder, which is most likely that of the first script.
    const script = this.#shelf.find(name, text.startsWith("@") ? folders : folders.toReversed());
    if (!script) {
      this.#ledger.add(
        findingAt(place, "missing", "unsupported", `the script ${name} is not among the schema's files`),
      );
    } else if (within.includes(script) || within.length > MOST_NESTING || --this.#includesLeft < 0) {
      this.#ledger.tell(
        place,
        "differs",
        `${name} is not run here, as the scripts would include each other without end`,
      );
    } else {
      for (const [index, value] of values.entries()) this.#variables.set(String(index + 1), value);
      this.included.add(script);
      this.run(script, within);
    }
  }
}

/** Runs each script that no other includes. */
export function runScripts(shelf: Shelf, ledger: Ledger, onProgress?: Progress): Run[] {
  const includers = shelf.given.filter(({ text }) => MAY_INCLUDE.test(text));
  const included = new Set(includers.flatMap((script) => [...new Session(shelf, new Ledger()).run(script).included]));
  const runs: Run[] = [];
  const reached = new Set<Script>();
  // Of scripts that only include each other, the first comes last.
  for (const script of shelf.given.toSorted((one, other) => Number(included.has(one)) - Number(included.has(other)))) {
    if (reached.has(script)) continue;
    const session = new Session(shelf, ledger).run(script);
    for (const one of [script, ...session.included]) reached.add(one);
    runs.push(session.statements);
    onProgress?.("reading scripts", Math.min(reached.size, shelf.given.length), shelf.given.length);
  }
  return runs;
}
