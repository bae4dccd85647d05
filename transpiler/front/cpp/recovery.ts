import { untranslatedSql } from "../../../rules/sql/untranslated.ts";
import type { Item, Stmt } from "../../ir/tree.ts";
import { asSourceError } from "../../source/source-error.ts";
import type { Cursor } from "../c/cursor.ts";
import { endLineFrom, linesOf, skipStatement } from "../c/recovery.ts";
import type { Session } from "./session.ts";

/**
 * Parses one statement or declaration, or with `takesAll` the whole of `cursor`. What cannot be understood is
 * reported, and kept as text.
 */
export function recovering(session: Session, cursor: Cursor, parse: () => Stmt[], takesAll = false): Stmt[] {
  const start = cursor.at;
  const place = cursor.place;
  const cleanups = session.frame?.cleanups ?? [];
  const depth = cleanups.length;
  const known = session.here.names.size;
  const firstItem = session.items.length;
  try {
    return parse();
  } catch (thrown) {
    const { rule, message: reason, place: at } = asSourceError(thrown, place);
    cursor.at = takesAll ? cursor.end : start;
    cleanups.length = depth;
    if (!takesAll) skipStatement(cursor);
    // No statement declares the locals that it had come to, so nothing after it may name them.
    if (session.here.kind === "block")
      for (const name of [...session.here.names.keys()].slice(known)) session.here.names.delete(name);
    // Nor may the function that would destroy one of its static locals.
    const isOrphan = (item: Item): boolean => item.kind === "function" && item.function.name.startsWith("destroy_");
    if (session.frame) session.items.push(...session.items.splice(firstItem).filter((item) => !isOrphan(item)));
    const endLine = endLineFrom(cursor, place);
    const isInside = at.file === place.file && at.line >= place.line && at.line <= endLine;
    const from = isInside && place.kind !== "sql" ? at : place;
    const message = isInside ? reason : `${reason} (${at.file.path}:${at.line})`;
    session.setup.report(
      rule,
      from,
      message,
      rule.failsFile ? {} : { endLine: place.kind === "sql" ? endLine : from.line },
    );
    for (const token of cursor.tokens.slice(start + 1, cursor.at))
      if (token.sql)
        session.setup.report(untranslatedSql, token, `the C++ around it is not translated (line ${from.line})`, {
          endLine: token.sql.endLine,
        });
    const trivia = { ...cursor.triviaFrom(start, start + 1), trailing: undefined };
    return [
      {
        kind: "untranslated",
        reason,
        // Most are in a header's inline functions, or in a trial, and are never printed.
        get source() {
          return linesOf(place, endLine);
        },
        place,
        trivia,
      },
    ];
  }
}
