import type { Reader } from "./reader.ts";
import type { ControlStatement, SessionSetting } from "./tree.ts";
import { folded } from "./walk.ts";

const LOCK_MODES = ["ROW SHARE", "ROW EXCLUSIVE", "SHARE UPDATE", "SHARE ROW EXCLUSIVE", "SHARE", "EXCLUSIVE"];

/** None for the forms that set nothing by name, such as ENABLE PARALLEL DML. */
function parseSettings(reader: Reader): SessionSetting[] {
  const settings: SessionSetting[] = [];
  if (!reader.accept("SET") || reader.sees("EVENTS")) reader.skipToEnd();
  while (!reader.atEnd) {
    const start = reader.position;
    const name = folded(reader.identifier());
    reader.expect("=");
    const value = reader.next().value + (reader.accept("COMMITTED") ? " COMMITTED" : "");
    settings.push({ name, value, ...reader.from(start) });
  }
  return settings;
}

function parseLock(reader: Reader, start: number): ControlStatement {
  const tables = reader.commaSeparated(() => reader.name());
  reader.expect("IN");
  const mode = reader.expectOneOf(...LOCK_MODES);
  reader.expect("MODE");
  const seconds = reader.accept("WAIT") ? Number(reader.wholeNumber()) : undefined;
  const noWait = seconds === 0 || reader.accept("NOWAIT");
  return { kind: "lock-table", tables, mode, noWait, seconds: seconds || undefined, ...reader.from(start) };
}

function parseSet(reader: Reader, start: number): ControlStatement | undefined {
  if (reader.accept("SET", "TRANSACTION")) {
    const readOnly = reader.sees("READ", "ONLY");
    const serializable = reader.sees("ISOLATION", "LEVEL", "SERIALIZABLE");
    reader.skipToEnd();
    return { kind: "set-transaction", readOnly, serializable, ...reader.from(start) };
  }
  if (reader.accept("SET", "ROLE")) {
    reader.skipToEnd();
    return { kind: "set-role", ...reader.from(start) };
  }
  if (!reader.acceptOneOf("SET CONSTRAINT", "SET CONSTRAINTS")) return undefined;
  const names = reader.accept("ALL") ? [] : reader.commaSeparated(() => reader.name());
  const deferred = reader.expectOneOf("IMMEDIATE", "DEFERRED") === "DEFERRED";
  return { kind: "set-constraints", names, deferred, ...reader.from(start) };
}

/** A statement about the session, the transaction or locks; undefined for any other. */
export function parseControl(reader: Reader): ControlStatement | undefined {
  const start = reader.position;
  if (reader.accept("ALTER", "SESSION")) {
    return { kind: "alter-session", settings: parseSettings(reader), ...reader.from(start) };
  }
  if (reader.accept("LOCK", "TABLE")) return parseLock(reader, start);
  if (reader.accept("SAVEPOINT")) return { kind: "savepoint", name: reader.identifier(), ...reader.from(start) };
  const ending = reader.acceptOneOf("COMMIT", "ROLLBACK");
  if (!ending) return parseSet(reader, start);
  reader.accept("WORK");
  if (reader.sees("FORCE")) reader.refuse(`${ending} FORCE`);
  if (ending === "ROLLBACK" && reader.accept("TO")) {
    reader.accept("SAVEPOINT");
    return { kind: "rollback", savepoint: reader.identifier(), ...reader.from(start) };
  }
  if (reader.accept("COMMENT")) reader.next();
  while (reader.acceptOneOf("WRITE", "WAIT", "NOWAIT", "IMMEDIATE", "BATCH"));
  return { kind: ending === "COMMIT" ? "commit" : "rollback", ...reader.from(start) };
}
