import { type Code, sql } from "../../print/code.ts";
import type { Into } from "../../syntax/tree.ts";
import type { Rewriter } from "../rewriter.ts";
import { Collection } from "./collections.ts";
import { handingOver, type Place, placesOf, type Row } from "./places.ts";
import { blockOf } from "./state.ts";

/** The record that a row is read into before its values go to their targets. */
export const fetchedRecord = (rewriter: Rewriter): string => blockOf(rewriter).shared("fetched", "record");

/** The variable that counts the rows which an INTO clause has taken. */
export const takenCount = (rewriter: Rewriter): string => blockOf(rewriter).shared("rows_taken", "integer");

export function targetsOf(rewriter: Rewriter, { targets, bulk }: Into): Place[] {
  return targets.flatMap((target) => placesOf(rewriter, target, bulk ? takenCount(rewriter) : undefined));
}

export function delivering(rewriter: Rewriter, into: Into, row: Row): Code {
  const [first] = into.targets;
  return first ? handingOver(rewriter, first, row, targetsOf(rewriter, into)) : "";
}

/** BULK COLLECT replaces what a collection held. */
export function emptying(rewriter: Rewriter, { targets, bulk }: Into): Code {
  const statements = (bulk ? targets : []).map((target) => {
    const meaning = rewriter.binding.meanings.get(target);
    return meaning?.kind === "variable" ? sql`${new Collection(rewriter, meaning).emptying()} ` : "";
  });
  return [statements, `${takenCount(rewriter)} := 0; `];
}

/** Gives all the rows of a statement to an INTO clause, which without BULK COLLECT takes none or one. */
export function collecting(rewriter: Rewriter, into: Into, rows: Code, row: Row): Code {
  const block = blockOf(rewriter);
  const { rowCount } = block;
  const taken = takenCount(rewriter);
  const check = into.bulk ? "" : ` IF ${taken} > 1 THEN RAISE too_many_rows; END IF;`;
  const body = sql`${taken} := ${taken} + 1;${check} ${delivering(rewriter, into, row)}`;
  const loop = sql`FOR ${row.record} IN ${rows} LOOP ${body} END LOOP;`;
  // The turns of a FORALL add to one collection.
  const goesOn = into.bulk && block.isInForAll;
  const start = goesOn ? "" : emptying(rewriter, into);
  if (!rowCount) return [start, loop];
  const before = goesOn ? block.shared("rows_in_all", "bigint") : "0";
  return sql`${rowCount} := 0; ${start}${loop} ${rowCount} := ${taken}${goesOn ? ` - ${before}` : ""};`;
}
