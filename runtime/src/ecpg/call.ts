import { writeSmallLong } from "../memory/scalars.ts";
import type { ServerMessage } from "../sql/reply.ts";
import type { Actions } from "../sql/whenever.ts";
import type { CText } from "../text/c-string.ts";
import type { ByteString } from "../text/encoding.ts";
import type { Argument } from "./arguments.ts";
import { type Failure, fromServer } from "./failure.ts";
import { SQLERRMC_LEN, struct_sqlca_t } from "./sqlca.ts";
import { CLEAN_SQLCA, type TaskState } from "./task-state.ts";

/** What `ecpg` was told on its command line. */
export interface SqlOptions {
  /** `-t`: new connections commit each statement. */
  readonly autocommit?: boolean;
  /** `-C` */
  readonly compat?: "informix" | "informix_se" | "oracle";
  /** `-r no_indicator`: a reserved value of each type stands for NULL. */
  readonly noIndicator?: boolean;
}

export interface Settings extends SqlOptions {
  readonly line?: number;
  readonly at?: CText;
  readonly count?: number;
  readonly using?: readonly Argument[];
  readonly stepwise?: boolean;
  readonly ahead?: boolean;
  readonly actions?: Actions;
}

const offsetOf = (member: string): number => struct_sqlca_t.members.get(member)!.offset;
const SQLCODE = offsetOf("sqlcode");
const SQLERRM = offsetOf("sqlerrm");
const ROW_COUNT = offsetOf("sqlerrd") + 16;
const SQLWARN = offsetOf("sqlwarn");
const SQLSTATE = offsetOf("sqlstate");
const W = 0x57;
const WARNING_CODES: Record<string, number> = { "34000": -602, "25001": -603, "25P01": -604, "42P03": -605 };

/** One statement under way: its settings, and the `sqlca` that gets its outcome. */
export class Call {
  readonly settings: Settings;
  readonly task: TaskState;

  constructor(settings: Settings, task: TaskState) {
    this.settings = settings;
    this.task = task;
  }

  /** The same statement under other options. */
  with({ compat, noIndicator }: SqlOptions): Call {
    const { line } = this.settings;
    return new Call({ line, compat, noIndicator }, this.task);
  }

  get informix(): boolean {
    return this.settings.compat === "informix" || this.settings.compat === "informix_se";
  }

  get sqlcode(): number {
    return this.task.sqlca.view.getInt32(SQLCODE, true);
  }

  clear(): void {
    this.task.sqlca.bytes.set(CLEAN_SQLCA);
  }

  setRowCount(count: number): void {
    writeSmallLong(this.task.sqlca, ROW_COUNT, count);
  }

  warnOfTruncation(): void {
    this.task.sqlca.bytes.fill(W, SQLWARN, SQLWARN + 2);
  }

  /** Takes the server's notices, and throws its error. */
  receive(notices: readonly ServerMessage[] | undefined, error: ServerMessage | undefined): void {
    if (notices) for (const notice of notices) this.#notice(notice);
    if (error) throw fromServer(error, this.informix);
  }

  #notice({ code, message }: ServerMessage): void {
    if (code.startsWith("00")) return;
    const { bytes } = this.task.sqlca;
    bytes[SQLWARN] = bytes[SQLWARN + 2] = W;
    this.#set(WARNING_CODES[code] ?? 0, code, message);
  }

  raise({ code, state, message, line = this.settings.line }: Failure): void {
    this.#set(code, state, line === undefined ? message.replace(/",$/, '"') : `${message} on line ${line}`);
  }

  #set(code: number, state: string, message: ByteString): void {
    const block = this.task.sqlca;
    writeSmallLong(block, SQLCODE, code);
    block.bytes.write(state, SQLSTATE, 5, "latin1");
    const length = block.bytes.write(message, SQLERRM + 4, SQLERRMC_LEN - 1, "latin1");
    block.bytes[SQLERRM + 4 + length] = 0;
    block.view.setInt32(SQLERRM, length, true);
  }
}
