import { ahead } from "../ahead/state.ts";
import { NULL } from "../memory/pointer.ts";
import { Query, quoteName } from "../sql/query.ts";
import { Reply } from "../sql/reply.ts";
import type { Progress } from "../sql/whenever.ts";
import { bytesOf, type CText } from "../text/c-string.ts";
import type { ByteString } from "../text/encoding.ts";
import { type Argument, DescriptorName, type SqldaPointer } from "./arguments.ts";
import { Bindings } from "./bindings.ts";
import type { Call } from "./call.ts";
import { type Command, commandFor } from "./command.ts";
import { findDescriptor } from "./descriptor.ts";
import { execute } from "./execute.ts";
import { emptyQuery, unknownStatement } from "./failure.ts";
import { nameOnServer, staysOnServer } from "./prepared-name.ts";
import { type Session, sessionFor } from "./session.ts";
import { storeSqlda } from "./sqlda.ts";

export interface ExecuteLists {
  readonly using?: readonly Argument[];
  readonly into?: readonly Argument[];
}

/** What libecpg takes for a placeholder: any `?` or `:name` outside single quotes, whatever SQL makes of it. */
const PLACEHOLDER = /'[^']*'?|::[^]?|([:?])[\w>.\-\x80-\xff]*/g;

export function executeImmediate(call: Call, text: CText): Progress {
  if (text === NULL) throw emptyQuery();
  call.clear();
  const session = sessionFor(call);
  const command = commandFor(bytesOf(text));
  return execute({ call, session, command, bindings: new Bindings(), begin: !session.autocommit });
}

export async function prepare(call: Call, statementName: CText, text: CText): Promise<void> {
  call.clear();
  const session = sessionFor(call);
  const name = bytesOf(statementName);
  let count = 0;
  const command = commandFor(bytesOf(text).replace(PLACEHOLDER, (found, mark) => (mark ? `$${++count}` : found)));
  const isRepeated = session.prepared.get(name) === command && session.isProven(name, command);
  if (isRepeated && ahead.stretch?.mayPassOver(session.connection)) return;
  await ahead.stretch?.settle();
  if (session.prepared.has(name)) await forget(call, session, name, false);
  const reply = new Reply();
  await session.connection.flight({}, () => {
    session.connection.wire.parse(reply, staysOnServer(session, command) ? name : "", command.query.text);
    return [reply];
  });
  call.receive(reply.notices, reply.error);
  session.prepared.set(name, command);
}

/** For `PREPARE name (types) AS …`. libecpg lists it even if the server has refused it. */
export async function registerPrepared(
  call: Call,
  session: Session,
  name: ByteString,
  command: Command,
): Promise<void> {
  if (session.prepared.has(name)) await forget(call, session, name, false);
  session.prepared.set(name, command);
}

export function executePrepared(call: Call, statementName: CText, { using = [], into = [] }: ExecuteLists): Progress {
  call.clear();
  const session = sessionFor(call);
  const preparedAs = bytesOf(statementName);
  const command = session.prepared.get(preparedAs);
  if (!command) throw unknownStatement(preparedAs);
  const bindings = new Bindings();
  for (const value of using) bindings.addInput(call, value);
  for (const target of into) bindings.addTarget(target);
  return execute({ call, session, command, bindings, begin: !session.autocommit, preparedAs });
}

async function forget(call: Call, session: Session, name: ByteString, lenient: boolean): Promise<void> {
  // Either fails in a failed transaction.
  const text = staysOnServer(session, session.prepared.get(name)!) ? `deallocate ${quoteName(name)}` : "select";
  const { error } = await session.connection.run(new Query(text), [], { harmless: true });
  if (error && !lenient) throw unknownStatement(name);
  session.prepared.delete(name);
  call.receive(undefined, error);
}

export async function deallocate(call: Call, statementName: CText): Promise<void> {
  call.clear();
  const session = sessionFor(call);
  const name = bytesOf(statementName);
  if (session.prepared.has(name)) await forget(call, session, name, call.informix);
  else if (!call.informix) throw unknownStatement(name);
}

export async function deallocateAll(call: Call, session = sessionFor(call)): Promise<void> {
  for (const name of [...session.prepared.keys()].toReversed()) await forget(call, session, name, call.informix);
}

/** Unlike other statements, it leaves `sqlca` as it was when it succeeds. */
export async function describe(call: Call, statementName: CText, into: DescriptorName | SqldaPointer): Promise<void> {
  const session = sessionFor(call);
  const name = bytesOf(statementName);
  const command = session.prepared.get(name);
  if (!command) throw unknownStatement(name);
  const target = into instanceof DescriptorName ? findDescriptor(call, into.name) : into;
  const reply = new Reply();
  await session.connection.flight({}, () => {
    session.connection.wire.describe(reply, "S", nameOnServer(session, name, command, reply));
    return [reply];
  });
  call.receive(reply.notices, reply.error);
  const { columns = [] } = reply;
  if ("pointer" in target) storeSqlda(call, target.pointer, columns, []);
  else target.result = { columns, rows: [], forms: [] };
}
