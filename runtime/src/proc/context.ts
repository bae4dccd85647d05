import { NULL, type Pointer } from "../memory/pointer.ts";
import type { ClientPool } from "../sql/connect.ts";
import { currentTask } from "../task.ts";
import type { Descriptor } from "./ansi-descriptor.ts";
import type { Cursor } from "./cursor.ts";
import { OraError } from "./ora-error.ts";
import type { Session } from "./session.ts";

/** The names that one source file gives, which no other file sees. */
export class FileNames {
  readonly cursors = new Map<string, Cursor>();
  /** The cursors whose OPEN ran a statement that is no query. They have no rows, and can be closed. */
  readonly rowless = new Set<string>();
  /** The text of each prepared statement. */
  readonly statements = new Map<string, string>();
  readonly descriptors = new Map<string, Descriptor>();

  save(): () => void {
    const [cursors, statements] = [[...this.cursors], [...this.statements]];
    return () => {
      this.cursors.clear();
      this.statements.clear();
      for (const [name, cursor] of cursors) this.cursors.set(name, cursor);
      for (const [name, text] of statements) this.statements.set(name, text);
    };
  }
}

/** A runtime context: logins, and what is open in them. Threads may share one, and then take turns. */
export class Context {
  /** By the name after AT; "" is the default connection. */
  readonly sessions = new Map<string, Session>();
  readonly globalDescriptors = new Map<string, Descriptor>();
  /** Where connections come from, in place of the logins in the source. */
  readonly pool: ClientPool | undefined;
  lastMessage = "";
  /** The last statement that went to the server, for `sqlgls`. */
  lastStatement = "";
  freed = false;
  /** A statement is running, and these wait for their turn. */
  waiting: (() => void)[] | undefined = undefined;
  readonly #names = new WeakMap<object, FileNames>();

  constructor(pool: ClientPool | undefined) {
    this.pool = pool;
  }

  save(): () => void {
    const { lastMessage, lastStatement } = this;
    return () => Object.assign(this, { lastMessage, lastStatement });
  }

  namesOf(file: object): FileNames {
    let names = this.#names.get(file);
    if (!names) this.#names.set(file, (names = new FileNames()));
    return names;
  }

  async release(name: string): Promise<void> {
    const session = this.sessions.get(name);
    this.sessions.delete(name);
    await session?.close();
  }

  async releaseAll(): Promise<void> {
    await Promise.all([...this.sessions.keys()].map((name) => this.release(name)));
  }
}

let shared: Context | undefined;
const ofClients = new WeakMap<object, Context>();

/** Gives a task a default context of its own. */
export const useContext = (task: object, context: Context): void => void ofClients.set(task, context);

/** The context of statements under no CONTEXT USE. As in C, all threads share it. */
export const defaultContext = (): Context => ofClients.get(currentTask()) ?? (shared ??= new Context(undefined));

/** The context behind an `sql_context`; NULL stands for the default one. */
export function contextBehind(handle: Pointer | undefined): Context {
  if (handle === undefined || handle === NULL) return defaultContext();
  const { owner } = handle.$block;
  if (owner instanceof Context && !owner.freed) return owner;
  throw new OraError(2134);
}
