import { Query } from "../sql/query.ts";
import { findOutside, nameOf, type SqlToken } from "../sql/tokens.ts";
import type { ByteString } from "../text/encoding.ts";

/** What a statement does to a cursor. "positions" is anything that depends on where exactly the server stands. */
export type CursorUse =
  | {
      readonly kind: "declares";
      readonly name: ByteString;
      readonly query: Query | undefined;
      readonly isHeld: boolean;
    }
  | { readonly kind: "fetches"; readonly name: ByteString; readonly count: number }
  | { readonly kind: "positions" | "closes"; readonly name: ByteString };

export interface SavepointUse {
  readonly kind: "sets" | "releases";
  readonly name: ByteString;
}

/** A statement's final text, and what the runtime must know about it. */
export class Command {
  readonly query: Query;
  /** Each occurrence counts, as in libecpg. */
  readonly placeholders: number;
  readonly cursor: CursorUse | undefined;
  readonly savepoint: SavepointUse | undefined;
  /** The name that `PREPARE name (types) AS …` gives. */
  readonly prepares: ByteString | undefined;
  /** It cannot run inside a transaction that is opened for it. */
  readonly opensOwnTransaction: boolean;
  /** It begins, ends or marks a transaction. */
  readonly controlsTransaction: boolean;
  readonly commits: boolean;

  constructor(text: ByteString) {
    this.query = new Query(text);
    const { tokens } = this.query;
    const [first = "", second] = tokens.slice(0, 2).map((token) => token.key);
    this.placeholders = tokens.filter((token) => token.kind === "parameter").length;
    this.cursor = cursorUse(text, tokens);
    this.savepoint = savepointUse(tokens);
    this.prepares = first === "prepare" && tokens[2]?.key === "(" ? nameOf(tokens[1]) : undefined;
    this.controlsTransaction = ["begin", "start", "commit", "end", "rollback", "abort"].includes(first);
    this.commits = (first === "commit" || first === "end") && second !== "prepared";
    this.opensOwnTransaction =
      first === "begin" || first === "start" || (this.controlsTransaction && second === "prepared");
  }
}

function savepointUse(tokens: readonly SqlToken[]): SavepointUse | undefined {
  const name = nameOf(tokens.at(-1));
  const verb =
    tokens.length <= 3 &&
    tokens
      .slice(0, -1)
      .map(({ key }) => key)
      .join(" ");
  if (name === undefined) return undefined;
  if (verb === "savepoint") return { kind: "sets", name };
  return verb === "release" || verb === "release savepoint" ? { kind: "releases", name } : undefined;
}

function cursorUse(text: ByteString, all: readonly SqlToken[]): CursorUse | undefined {
  const tokens = all.at(-1)?.key === ";" ? all.slice(0, -1) : all;
  const keys = tokens.map((token) => token.key);
  if (keys[0] === "declare") {
    const body = findOutside(tokens, ["for"]);
    const options = keys.slice(2, body).join(" ").replace("no scroll", "");
    const plain = body > 0 && !/\b(scroll|binary)\b/.test(options);
    return {
      kind: "declares",
      name: nameOf(tokens[1]) ?? "",
      query: plain ? new Query(text.slice(tokens[body]!.end)) : undefined,
      isHeld: options.includes("with hold"),
    };
  }
  const current = keys.findIndex((key, at) => key === "current" && keys[at + 1] === "of");
  if (current > 0) return { kind: "positions", name: nameOf(tokens[current + 2]) ?? "" };
  const name = nameOf(tokens.at(-1)) ?? "";
  if (keys[0] === "close") return { kind: "closes", name };
  if (keys[0] !== "fetch" && keys[0] !== "move") return undefined;
  const count = keys[0] === "fetch" ? forwardCount(tokens.slice(1, -1)) : 0;
  return count > 0 ? { kind: "fetches", name, count } : { kind: "positions", name };
}

/** The rows that a FETCH direction asks for; 0 unless it goes forward by a number of rows. */
export function forwardCount(direction: readonly SqlToken[]): number {
  const words = direction.filter((token) => !["from", "in", "next", "forward"].includes(token.key));
  if (words.length === 0) return 1;
  return words.length === 1 && words[0]!.kind === "number" ? Number(words[0]!.text) : 0;
}

const MOST_COMMANDS = 512;
const commands = new Map<ByteString, Command>();

/** For text that is made at run time, and often comes again. */
export function commandFor(text: ByteString): Command {
  let command = commands.get(text);
  if (!command) {
    if (commands.size >= MOST_COMMANDS) commands.delete(commands.keys().next().value!);
    commands.set(text, (command = new Command(text)));
  }
  return command;
}
