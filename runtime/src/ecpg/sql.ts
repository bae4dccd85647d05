import { ahead } from "../ahead/state.ts";
import { Fault } from "../fault.ts";
import type { Pointer } from "../memory/pointer.ts";
import { hasLoans, type Loan } from "../out.ts";
import { statementLog } from "../sql/log.ts";
import { hasColumns, withLoans } from "../sql/columns.ts";
import { fetchWithLoans, type Rows, runWithLoans, type Tag } from "../sql/loans.ts";
import { type Actions, type Progress, THROW, withActions } from "../sql/whenever.ts";
import { bytesOf, type CText } from "../text/c-string.ts";
import type { Argument, DescriptorName, SqldaPointer } from "./arguments.ts";
import { Call, type Settings, type SqlOptions } from "./call.ts";
import { connect, disconnect, type Login, setAutocommit, setConnection } from "./connections.ts";
import * as descriptors from "./descriptor.ts";
import * as dynamic from "./dynamic-sql.ts";
import { Failure, unsupportedType } from "./failure.ts";
import { fetchLoop } from "./fetch-loop.ts";
import { drain } from "./send-ahead.ts";
import { sqlca } from "./sqlca.ts";
import { runTemplate } from "./static-sql.ts";
import { taskState } from "./task-state.ts";
import { templateOf } from "./template.ts";

const NOT_FOUND = 100;
const COMMIT = ["commit"];
const ROLLBACK = ["rollback"];
const log = statementLog();

function raise(call: Call, failure: unknown): void {
  if (!(failure instanceof Failure)) throw failure;
  call.raise(failure);
}

/** A statement can fail before it has sent the backlog, whose own failure then comes first. */
const raiseInOrder = (call: Call, failure: unknown): Promise<void> =>
  drain(call).then(
    () => raise(call, failure),
    (earlier: unknown) => raise(call, earlier),
  );

/** Runs one statement. What goes wrong in SQL ends in `sqlca`; only a fault of the C program is thrown. */
function perform(
  settings: Settings,
  label: { readonly text: string },
  body: (call: Call) => Progress,
  isAwaited = true,
): Progress {
  const call = new Call(settings, taskState());
  const logEnd = log?.(settings.line);
  let progress: Progress;
  try {
    progress = body(call)?.catch((failure: unknown) => raise(call, failure));
  } catch (failure) {
    if (isAwaited && call.task.backlog) progress = raiseInOrder(call, failure);
    else raise(call, failure);
  }
  if (!logEnd) return progress;
  const write = (): void => logEnd(label.text, call.sqlcode);
  return progress ? progress.then(write) : void write();
}

const labelOf = (verb: string, object: CText | undefined) => ({
  get text() {
    return object ? `${verb} ${bytesOf(object)}` : verb;
  },
});

function start(settings: Settings, strings: readonly string[], values: readonly Argument[]): Progress {
  const template = templateOf(strings);
  return perform(settings, template, (call) => runTemplate(call, template, values));
}

const runTagged = (settings: Settings, strings: readonly string[], values: readonly Argument[]): Promise<void> =>
  withActions(start(settings, strings, values), settings.actions, sqlca);

function tagFor(settings: Settings): Tag<Argument> {
  const tag = (strings: readonly string[], ...values: (Argument | Loan)[]): Promise<unknown> => {
    if (hasColumns(values)) return tag(...withLoans(strings, values));
    return hasLoans(values)
      ? runWithLoans<Argument>(values, (bytes) => start(settings, strings, bytes), sqlca, settings.actions)
      : runTagged(settings, strings, values as Argument[]);
  };
  return tag as Tag<Argument>;
}

function rowsFor(settings: Settings, last: number | undefined): Rows<Argument> {
  const rows = (strings: readonly string[], ...values: (Argument | Loan)[]): AsyncIterable<unknown> => {
    if (hasColumns(values)) return rows(...withLoans(strings, values));
    const template = templateOf(strings);
    let body: ((call: Call) => Progress) | undefined;
    const fetch = (bytes: readonly Argument[]): Progress =>
      perform(settings, template, (body ??= fetchLoop(template, bytes)));
    return fetchWithLoans<Argument>(values, fetch, sqlca, last, settings.actions);
  };
  return rows as Rows<Argument>;
}

/** The statements that are no SQL for the server, and the clauses that can stand before any statement. */
class Statements {
  declare protected readonly settings: Settings;
  declare private readonly lines: Sql[];
  declare private unwaiting: Sql | undefined;
  declare private thrower: Sql | undefined;

  /** The same, with `ecpg`'s command-line options. */
  with(options: SqlOptions): Sql {
    return createSql({ ...this.settings, ...options });
  }

  /** The line in the legacy source, with which libecpg ends each message. */
  line(line: number): Sql {
    return (this.lines[line] ??= createSql({ ...this.settings, line }));
  }

  /** `AT connection` */
  at(connection: CText): Sql {
    return createSql({ ...this.settings, at: connection });
  }

  /** `FOR :count`: runs the statement for that many elements of its arrays, in one round trip. */
  for(count: number): Sql {
    return createSql({ ...this.settings, count });
  }

  /** `OPEN … USING`: values for the `$n` of a cursor's query. */
  using(...values: Argument[]): Sql {
    return createSql({ ...this.settings, using: values });
  }

  /** Declares a cursor that never reads ahead, for WHERE CURRENT OF and moves other than forward. */
  get stepwise(): Sql {
    return createSql({ ...this.settings, stepwise: true });
  }

  /**
   * Does not wait for the statement. If it fails, a later statement reports that in `sqlca` in place of running.
   * Its row count and warnings are lost.
   */
  get ahead(): Sql {
    return (this.unwaiting ??= createSql({ ...this.settings, ahead: true }));
  }

  /** Each statement that is waited for is followed by these actions. */
  whenever(actions: Actions): Sql {
    return createSql({ ...this.settings, actions });
  }

  /** Each statement that is waited for throws `StatementFailed` on an error. */
  get throwing(): Sql {
    return (this.thrower ??= this.whenever(THROW));
  }

  /** For `for await`: repeats a FETCH until it finds no row. After an error, too, the loop takes a turn. */
  get rows(): Rows<Argument> {
    return rowsFor(this.settings, NOT_FOUND);
  }

  /** As `rows`, and an error also ends the loop. */
  get rowsUntilError(): Rows<Argument> {
    return rowsFor(this.settings, undefined);
  }

  /** DECLARE CURSOR with local host variables: clears `sqlca`, and keeps those that other functions will need. */
  declare(cursor: string, variables?: () => readonly Argument[]): void {
    const task = taskState();
    new Call(this.settings, task).clear();
    if (!variables) return;
    ahead.stretch?.refuse();
    task.sessions.declared.set(cursor, variables);
  }

  /** One of the variables that `declare` has kept. */
  declared(cursor: string, index: number): Argument {
    const variables = taskState().sessions.declared.get(cursor);
    if (!variables) throw new Fault(`the cursor ${cursor} is used before its DECLARE has run`);
    return variables()[index] ?? null;
  }

  connect(target?: CText, login: Login = {}): Promise<void> {
    return this.perform("connect", (call) => connect(call, target, login));
  }

  /** Also takes "ALL". */
  disconnect(name: CText = "CURRENT"): Promise<void> {
    return this.perform("disconnect", (call) => disconnect(call, name));
  }

  setConnection(name: CText): void {
    this.performNow("set connection", (call) => setConnection(call, name));
  }

  setAutocommit(on: boolean): Promise<void> {
    return this.perform("set autocommit", (call) => setAutocommit(call, on));
  }

  commit(): Promise<void> {
    return runTagged(this.settings, COMMIT, []);
  }

  rollback(): Promise<void> {
    return runTagged(this.settings, ROLLBACK, []);
  }

  executeImmediate(text: CText): Promise<void> {
    return this.perform("execute immediate", (call) => dynamic.executeImmediate(call, text), text);
  }

  prepare(name: CText, text: CText): Promise<void> {
    return this.performOrGuess("prepare", (call) => dynamic.prepare(call, name, text), text);
  }

  execute(name: CText, lists: dynamic.ExecuteLists = {}): Promise<void> {
    return this.performOrGuess("execute", (call) => dynamic.executePrepared(call, name, lists), name);
  }

  describe(name: CText, into: DescriptorName | SqldaPointer): Promise<void> {
    return this.perform("describe", (call) => dynamic.describe(call, name, into), name);
  }

  /** Fails, as it does in libecpg. */
  describeInput(name: CText): void {
    const refuse = (): never => {
      throw unsupportedType("DESCRIBE INPUT");
    };
    this.performNow("describe input", refuse, name);
  }

  deallocate(name: CText): Promise<void> {
    return this.perform("deallocate", (call) => dynamic.deallocate(call, name), name);
  }

  deallocateAll(): Promise<void> {
    return this.perform("deallocate all", (call) => dynamic.deallocateAll(call));
  }

  allocateDescriptor(name: CText): void {
    this.performNow("allocate descriptor", (call) => descriptors.allocateDescriptor(call, name), name);
  }

  deallocateDescriptor(name: CText): void {
    this.performNow("deallocate descriptor", (call) => descriptors.deallocateDescriptor(call, name), name);
  }

  getDescriptor(name: CText, header: { readonly count: Pointer }): void;
  getDescriptor(name: CText, position: number, items: descriptors.ItemTargets): void;
  getDescriptor(name: CText, which: number | { readonly count: Pointer }, items: descriptors.ItemTargets = {}): void {
    const get = (call: Call): undefined =>
      typeof which === "number"
        ? descriptors.getItems(call, name, which, items)
        : descriptors.getCount(call, name, which.count);
    this.performNow("get descriptor", get, name);
  }

  setDescriptor(name: CText, header: { readonly count: number }): void;
  setDescriptor(name: CText, position: number, items: descriptors.ItemValues): void;
  setDescriptor(name: CText, which: number | { readonly count: number }, items: descriptors.ItemValues = {}): void {
    const set = (call: Call): undefined =>
      typeof which === "number"
        ? descriptors.setItems(call, name, which, items)
        : descriptors.setCount(call, name, which.count);
    this.performNow("set descriptor", set, name);
  }

  private perform(verb: string, body: (call: Call) => Progress, object?: CText): Promise<void> {
    return this.performOrGuess(verb, (call) => ahead.stretch?.settle().then(() => body(call)) ?? body(call), object);
  }

  /** For a `body` that sees to a stretch itself. There is no backlog in one. */
  private performOrGuess(verb: string, body: (call: Call) => Progress, object?: CText): Promise<void> {
    const inTurn = (call: Call): Progress => (call.task.backlog ? drain(call).then(() => body(call)) : body(call));
    return withActions(perform(this.settings, labelOf(verb, object), inTurn), this.settings.actions, sqlca);
  }

  private performNow(verb: string, body: (call: Call) => undefined, object?: CText): void {
    ahead.stretch?.refuse();
    void perform(this.settings, labelOf(verb, object), body, false);
  }
}

/** Runs a statement, with each `${…}` as a bound parameter or, after INTO, as a target. The outcome is in `sqlca`. */
export interface Sql extends Statements, Tag<Argument> {}

Object.setPrototypeOf(Statements.prototype, Function.prototype);

function createSql(settings: Settings): Sql {
  return Object.setPrototypeOf(Object.assign(tagFor(settings), { settings, lines: [] }), Statements.prototype) as Sql;
}

export const sql: Sql = createSql({});
