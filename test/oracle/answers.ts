import type { OracleServer } from "./server.ts";

/** What PostgreSQL text gives: its values joined by "|", or the number of its error. */
export function answer(server: OracleServer, expressions: string): Promise<string> {
  return server.postgres(`SELECT ${expressions}`).then(
    ([row = []]) => row.map((value) => value ?? "NULL").join("|"),
    (error: Error) => /^ORA-\d+/.exec(error.message)?.[0] ?? error.message,
  );
}

/** Lines of the form `expressions => answer`. */
export function examples(lines: string): [string, string][] {
  return lines
    .trim()
    .split("\n")
    .map((line) => {
      const [expressions = "", expected = ""] = line.split(" => ");
      return [expressions.trim(), expected];
    });
}
