import type { Duplex } from "node:stream";
import { monotonicTime } from "../monotonic-clock.ts";
import type { ByteString } from "../text/encoding.ts";
import { Outbox, type Parameter } from "./outbox.ts";
import {
  CONNECTION_LOST,
  int32At,
  readColumns,
  readRow,
  readServerMessage,
  Reply,
  type ServerMessage,
} from "./reply.ts";
import { writeTo } from "./socket.ts";

/** A message that the server has yet to answer. */
type Step = "parse" | "bind" | "describe" | "execute" | "query" | "sync";

const HEADER_BYTES = 5;
const DATA_ROW = 0x44;

/**
 * PostgreSQL's protocol on a socket that `pg` has opened and logged in. Statements are queued, leave together
 * at `send`, and are answered in order. After an error the server skips what is queued up to the next `sync`.
 */
export class Wire {
  /** As of the last answer: idle, in a transaction, or in a failed one. */
  status: "I" | "T" | "E" = "I";
  lost = false;
  /** What the server reports of its settings, such as `client_encoding`. */
  readonly settings = new Map<string, string>();
  /** Rises when one of `settings` changes. */
  settingChanges = 0;
  /** When the server last heard or answered, by `monotonicTime()`. */
  lastContact = monotonicTime();
  /** The server ended the session itself, so it has answered all that it ran. */
  dismissed = false;
  /** Takes the answers to BEGIN, SAVEPOINT and the like, and passes on their errors. It is new after any error. */
  chores = new Reply();
  /** What was queued last has no `sync` behind it yet. */
  unsynced = false;
  /** Told when answers are about to come, and when all have. */
  onExchange: ((isUnderWay: boolean) => void) | undefined = undefined;
  readonly #stream: Duplex;
  readonly #outbox = new Outbox();
  #steps: Step[] = [];
  #replies: Reply[] = [];
  #head = 0;
  #last = new Reply();
  #failed = false;
  #erred = false;
  #waiters: (() => void)[] = [];
  #partial: Buffer[] = [];
  #missing = 0;
  readonly #tags = Array.from({ length: 32 }, (): ByteString => "");

  constructor(stream: Duplex) {
    this.#stream = stream;
  }

  get busy(): boolean {
    return this.unsynced || this.#awaiting;
  }

  get #awaiting(): boolean {
    return this.#head < this.#steps.length;
  }

  /** The program is waiting for the server. */
  get isAwaited(): boolean {
    return this.#waiters.length > 0;
  }

  /** The bytes that are queued and not yet sent. */
  get backlog(): number {
    return this.#outbox.size;
  }

  /** Any number of statements without parameters, as libpq's `PQexec` sends them. It needs no `sync`. */
  query(text: ByteString): Reply {
    this.#outbox.query(text);
    return this.#expect("query", new Reply());
  }

  /** Prepares a statement, in place of any other of that name. */
  parse(reply: Reply, statement: string, text: ByteString, types: readonly number[] = []): void {
    if (statement !== "") this.close("S", statement);
    this.#outbox.parse(statement, text, types);
    this.#expect("parse", reply);
  }

  bind(reply: Reply, portal: string, statement: string, values: readonly Parameter[]): void {
    this.#outbox.bind(portal, statement, values);
    this.#expect("bind", reply);
  }

  describe(reply: Reply, kind: "S" | "P", name: ByteString): void {
    this.#outbox.about("D", kind, name);
    this.#expect("describe", reply);
  }

  execute(reply: Reply, portal: ByteString, limit = 0): void {
    this.#outbox.execute(portal, limit);
    this.#expect("execute", reply);
  }

  close(kind: "S" | "P", name: ByteString): void {
    this.#outbox.about("C", kind, name);
  }

  /** Ends a flight. An error in committing it, where no transaction is open, goes to its last statement. */
  sync(): void {
    this.#outbox.signal("S");
    this.#expect("sync", this.#last);
  }

  /** Sends what is queued, without waiting. */
  flush(): void {
    const bytes = this.#outbox.take();
    this.lastContact = monotonicTime();
    if (this.#awaiting) this.onExchange?.(true);
    if (this.lost) this.lose();
    else if (bytes.length > 0) writeTo(this.#stream, bytes);
  }

  /** Ends the flight, sends what is queued, and resolves when all is answered. */
  send(): Promise<void> {
    if (this.unsynced) this.sync();
    this.flush();
    return this.busy ? new Promise((resolve) => this.#waiters.push(resolve)) : Promise.resolve();
  }

  /** Fails everything that waits, now and later. */
  lose(): void {
    this.lost = true;
    this.unsynced = false;
    while (this.#awaiting) {
      const reply = this.#replies[this.#head++]!;
      // The server's last words, such as "terminating connection", give way as they do in libpq.
      if (!reply.error || reply.error.severity === "FATAL") reply.error = CONNECTION_LOST;
    }
    this.#settle();
  }

  /** As `lose`, but whoever waits is never told. */
  abandon(): void {
    this.#waiters = [];
    this.lose();
  }

  /** It keeps no part of `chunk`. */
  readonly receive = (chunk: Buffer): void => {
    let bytes = chunk;
    if (this.#partial.length > 0) {
      this.#partial.push(Buffer.from(chunk));
      if ((this.#missing -= chunk.length) > 0) return;
      bytes = Buffer.concat(this.#partial);
      this.#partial = [];
    }
    let text: ByteString | undefined;
    for (let at = 0; at < bytes.length;) {
      const end = at + HEADER_BYTES > bytes.length ? at + HEADER_BYTES : at + 1 + int32At(bytes, at + 1);
      if (end > bytes.length) {
        this.#partial = [Buffer.from(bytes.subarray(at))];
        this.#missing = end - bytes.length;
        return;
      }
      if (bytes[at] === DATA_ROW) {
        const reply = this.#replies[this.#head];
        if (reply !== this.chores)
          reply?.rows.push(readRow(bytes, (text ??= bytes.toString("latin1")), at + HEADER_BYTES));
      } else this.#handle(String.fromCharCode(bytes[at]!), bytes, at + HEADER_BYTES, end);
      at = end;
    }
  };

  #expect(step: Step, reply: Reply): Reply {
    this.unsynced = step !== "sync" && step !== "query";
    if (this.#failed && step !== "sync") reply.skipped = !reply.error;
    else {
      this.#steps.push(step);
      this.#replies.push(reply);
    }
    return (this.#last = reply);
  }

  #handle(message: string, bytes: Buffer, start: number, end: number): void {
    const step = this.#steps[this.#head];
    const reply = this.#replies[this.#head] ?? new Reply();
    switch (message) {
      case "2":
        reply.bound = true;
        this.#head++;
        return;
      case "1":
      case "n":
      case "s":
        this.#head++;
        return;
      case "C":
      case "I":
        if (step === "query") this.#endOfOne(reply);
        else this.#head++;
        if (reply !== this.chores) reply.tag = message === "C" ? this.#tagAt(bytes, start, end - 1) : "";
        return;
      case "T":
        reply.columns = readColumns(bytes, start);
        if (step === "describe") this.#head++;
        else {
          reply.rows = [];
          this.#keepTag(reply);
        }
        return;
      case "t":
        reply.parameterTypes = Array.from({ length: bytes.readUInt16BE(start) }, (_, i) => {
          return bytes.readUInt32BE(start + 2 + 4 * i);
        });
        return;
      case "Z":
        this.status = String.fromCharCode(bytes[start]!) as Wire["status"];
        this.#failed = false;
        if (++this.#head >= this.#steps.length) this.#settle();
        return;
      default:
        this.#handleRare(message, bytes.toString("latin1", start, end), reply);
    }
  }

  #handleRare(message: string, body: ByteString, reply: Reply): void {
    if (message === "E") this.#fail(reply, readServerMessage(body));
    else if (message === "N") (reply.notices ??= []).push(readServerMessage(body));
    else if (message === "S") {
      const [name = "", value = ""] = body.split("\0");
      if (this.settings.get(name) !== value) this.settingChanges++;
      this.settings.set(name, value);
    } else if (message === "H") reply.copied = [];
    else if (message === "d" && Array.isArray(reply.copied)) reply.copied.push(body);
    else if (message === "G") {
      reply.copied = "in";
      this.#outbox.signal("c");
      // The server ignored the Sync that was sent before it asked for data.
      if (this.#steps[this.#head] === "execute") this.#outbox.signal("S");
      this.flush();
    }
  }

  /** Few tags occur, and decoding one costs more than finding it. */
  #tagAt(bytes: Buffer, start: number, end: number): ByteString {
    const slot = (bytes[start]! + bytes[end - 1]!) % this.#tags.length;
    const known = this.#tags[slot]!;
    let same = known.length === end - start;
    for (let i = 0; same && i < known.length; i++) same = known.charCodeAt(i) === bytes[start + i];
    return same ? known : (this.#tags[slot] = bytes.toString("latin1", start, end));
  }

  #fail(reply: Reply, error: ServerMessage): void {
    reply.error = error;
    if (reply === this.chores) {
      const isStatement = (other: Reply): boolean => other !== reply && !other.vital;
      const statement = this.#replies.slice(this.#head).find(isStatement) ?? this.#replies.findLast(isStatement);
      if (statement) Object.assign(statement, { error, blamed: true });
    }
    this.#erred = true;
    this.dismissed = error.severity === "FATAL" || error.severity === "PANIC";
    if (reply.vital || this.dismissed) this.lose();
    else if (this.#steps[this.#head] !== "query") this.#skipToSync();
  }

  /** Of several statements in one query, only the last one's result is kept. */
  #endOfOne(reply: Reply): void {
    if (reply.tag !== "") [reply.columns, reply.rows] = [undefined, []];
    this.#keepTag(reply);
  }

  #keepTag(reply: Reply): void {
    if (reply.tag !== "") (reply.earlierTags ??= []).push(reply.tag);
    reply.tag = "";
  }

  #skipToSync(): void {
    this.#failed = true;
    for (; this.#awaiting && this.#steps[this.#head] !== "sync"; this.#head++) {
      const reply = this.#replies[this.#head]!;
      reply.skipped = !reply.error && reply.tag === "";
    }
    // With its Sync already queued, what is queued from now on runs again.
    if (this.#awaiting) this.#failed = false;
  }

  #settle(): void {
    if (this.#erred) this.chores = new Reply();
    this.#erred = false;
    this.onExchange?.(false);
    this.lastContact = monotonicTime();
    this.#steps = [];
    this.#replies = [];
    this.#head = 0;
    const waiters = this.#waiters;
    this.#waiters = [];
    for (const resolve of waiters) resolve();
  }
}
