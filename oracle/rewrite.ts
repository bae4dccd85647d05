import { Refusal } from "./constructs.ts";
import type { Refused, RewriteOptions, Rewritten, Slot } from "./contract.ts";
import { helperNames } from "./helpers/index.ts";
import { Reader } from "./parse/reader.ts";
import { Context } from "./rewrite/context.ts";
import { SLOT_MARK } from "./rewrite/source-text.ts";
import { translateStatement } from "./rewrite/statement.ts";

const INVALID_SQL_STATEMENT = -900;
const UNIMPLEMENTED_FEATURE = -3001;

/** Rewrites one Oracle statement or PL/SQL block for PostgreSQL. */
export function rewrite(text: string, options: RewriteOptions = {}): Rewritten | Refused {
  try {
    return rewriteOrThrow(new Context(new Reader(text), options));
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    const { construct, offset, message } = error;
    return {
      ok: false,
      construct,
      offset,
      message,
      sqlcode: construct === "syntax" ? INVALID_SQL_STATEMENT : UNIMPLEMENTED_FEATURE,
    };
  }
}

function noteHint(context: Context, position: number): void {
  const { reader } = context;
  const at = { start: position, end: position };
  if (/\bindex_(asc|desc)\b/i.test(reader.at(position).leading) && !reader.tokens.some(({ key }) => key === "ORDER")) {
    context.note(
      "hint",
      at,
      "differs",
      "the hint made Oracle read the rows in the order of an index, and there is no ORDER BY",
    );
  } else {
    context.note("hint", at, "exact", "the hint stays as a comment, which PostgreSQL ignores");
  }
}

function rewriteOrThrow(context: Context): Rewritten {
  const { reader } = context;
  const { kind, sql, ending } = translateStatement(context);
  reader.accept(";");
  if (reader.peek().kind !== "end") reader.fail("the end of the statement");
  const hinted = reader.tokens.findIndex((token) => /^\s*(\/\*|--)\+/.test(token.leading));
  if (hinted >= 0) noteHint(context, hinted);

  const pieces = sql.split(SLOT_MARK);
  const slots = pieces.flatMap((piece, index): Slot | [] => (index % 2 === 1 && context.slots[Number(piece)]) || []);
  const parts = pieces.filter((_, index) => index % 2 === 0);
  return {
    ok: true,
    kind,
    parts,
    slots,
    references: reader.references,
    into: context.into,
    plsql: reader.inBlock,
    assigned: [...context.assigned],
    arrays: [...context.arrays],
    ending,
    forUpdate: context.forUpdate,
    waitSeconds: context.waitSeconds,
    settings: context.settings,
    reads: [...context.reads],
    writes: [...context.writes],
    routines: [...context.routines],
    helpers: helperNames(numbered({ parts })),
    constructs: [...context.constructs.values()].toSorted((a, b) => a.offset - b.offset),
  };
}

/** The text with `$1`, `$2` … for its slots, or with the given numbers. */
export function numbered({ parts }: Pick<Rewritten, "parts">, numbers: readonly number[] = []): string {
  return parts.reduce((text, part, index) => `${text}$${numbers[index - 1] ?? index}${part}`);
}
