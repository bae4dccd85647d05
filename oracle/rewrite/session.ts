import type { StatementKind } from "../contract.ts";
import { splitDateMask } from "../formats/date-text.ts";
import type { Span } from "../parse/tree.ts";
import { dotted, folded } from "../parse/walk.ts";
import type { Context } from "./context.ts";
import { DATE_LANGUAGES } from "./conversions.ts";
import { quoteName, quoteText } from "./source-text.ts";

export interface Translated {
  readonly kind: StatementKind;
  readonly sql: string;
}

const TUNING =
  /^(_|optimizer_|parallel_|sql_trace|timed_statistics|tracefile_identifier|sort_area|hash_area|workarea_|db_file_|cursor_sharing|session_cached|statistics_level|skip_unusable|query_rewrite|star_transformation|max_dump|commit_|recyclebin)/;

function settingsFor(context: Context, at: Span, name: string, value: string): [string, string][] {
  if (TUNING.test(name)) {
    context.note("session", at, "emulated", `${name.toUpperCase()} only tunes Oracle, and is left out`);
    return [];
  }
  context.note("session", at, "emulated", `${name.toUpperCase()} holds for the session`);
  switch (name) {
    case "nls_date_format":
    case "nls_timestamp_format":
      if (!splitDateMask(value)) context.refuse(at, `the mask '${value}'`);
      return [[`ora.${name}`, value]];
    case "nls_language":
    case "nls_date_language":
      if (!DATE_LANGUAGES.test(value))
        context.note("session", at, "differs", `months and days keep their English names in ${value}`);
      context.settings.nls_date_language = value;
      return [["ora.nls_date_language", value]];
    case "nls_numeric_characters":
      return [[`ora.${name}`, value]];
    case "current_schema":
      return [["search_path", `${quoteName(value.toLowerCase())}, public`]];
    case "time_zone":
      // PostgreSQL reads the sign of a bare offset the POSIX way round.
      return [["timezone", value.replace(/^[-+]/, (sign) => (sign === "-" ? "+" : "-"))]];
    case "isolation_level":
      return [
        [
          "default_transaction_isolation",
          value.toUpperCase() === "SERIALIZABLE" ? "repeatable read" : "read committed",
        ],
      ];
    default:
      context.note("session", at, "differs", `${name.toUpperCase()} has no counterpart and is left out`);
      return [];
  }
}

function alterSession(context: Context): string {
  const { reader } = context;
  const settings: [string, string][] = [];
  if (!reader.accept("SET") || reader.sees("EVENTS")) {
    context.note("session", reader.from(0), "emulated", "this ALTER SESSION only tunes Oracle, and is left out");
    skipRest(context);
  }
  while (reader.peek().kind !== "end" && !reader.sees(";")) {
    const start = reader.position;
    const name = folded(reader.identifier());
    reader.expect("=");
    const value = reader.next().value + (reader.accept("COMMITTED") ? " COMMITTED" : "");
    context.settings[name] = value;
    settings.push(...settingsFor(context, reader.from(start), name, value));
  }
  const [only, second] = settings;
  if (only && !second && only[0].startsWith("ora.")) return `SET ${only[0]} = ${quoteText(only[1])}`;
  return `SELECT ${settings.map(([name, value]) => `set_config('${name}', ${quoteText(value)}, false)`).join(", ")}`.trim();
}

export function skipRest({ reader }: Context): void {
  while (reader.peek().kind !== "end" && !reader.sees(";")) reader.next();
}

function transactionControl(context: Context): string | undefined {
  const { reader } = context;
  const ending = reader.acceptOneOf("COMMIT", "ROLLBACK");
  if (!ending && !reader.accept("SAVEPOINT")) return undefined;
  reader.accept("WORK");
  const named = !ending || reader.accept("TO");
  if (!named) {
    skipRest(context);
    return ending;
  }
  reader.accept("SAVEPOINT");
  return `${ending ? "ROLLBACK TO " : ""}SAVEPOINT ${context.print(reader.name())}`;
}

function lockTable(context: Context): string {
  const { reader } = context;
  const tables = reader.commaSeparated(() => reader.name());
  for (const table of tables) context.reads.add(dotted(table));
  reader.expect("IN");
  const words: string[] = [];
  while (!reader.accept("MODE"))
    words.push(reader.acceptOneOf("ROW", "SHARE", "EXCLUSIVE", "UPDATE") ?? reader.fail("a lock mode"));
  if (words.length === 0) reader.fail("a lock mode");
  if (reader.accept("WAIT")) context.waitSeconds = Number.parseInt(reader.next().text) || undefined;
  const mode = words.join(" ").replace("SHARE UPDATE", "ROW SHARE");
  return `LOCK TABLE ${tables.map((table) => context.print(table)).join(", ")} IN ${mode} MODE${reader.accept("NOWAIT") ? " NOWAIT" : ""}`;
}

/** The statements about sessions, transactions and locks; undefined for any other. */
export function translateControl(context: Context): Translated | undefined {
  const { reader } = context;
  const start = reader.position;
  if (reader.accept("ALTER", "SESSION")) return { kind: "session", sql: alterSession(context) };
  if (reader.accept("LOCK", "TABLE")) return { kind: "other", sql: lockTable(context) };
  const control = transactionControl(context);
  if (control) return { kind: "transaction", sql: control };
  if (reader.accept("SET", "TRANSACTION")) {
    // What Oracle calls serializable, and what a read-only transaction gets, is one snapshot.
    const snapshot = "ISOLATION LEVEL REPEATABLE READ";
    const mode = reader.sees("READ", "ONLY")
      ? `${snapshot}, READ ONLY`
      : reader.sees("ISOLATION", "LEVEL", "SERIALIZABLE")
        ? snapshot
        : "READ WRITE";
    skipRest(context);
    return { kind: "transaction", sql: `SET TRANSACTION ${mode}` };
  }
  if (reader.accept("SET", "ROLE")) {
    skipRest(context);
    context.note(
      "session",
      reader.from(start),
      "differs",
      "SET ROLE is left out: a PostgreSQL user always has the rights of the roles it inherits from",
    );
    return { kind: "other", sql: "SELECT" };
  }
  if (!reader.accept("SET", "CONSTRAINT") && !reader.accept("SET", "CONSTRAINTS")) return undefined;
  skipRest(context);
  return { kind: "other", sql: `SET CONSTRAINTS ${context.print(reader.from(start + 2))}` };
}
