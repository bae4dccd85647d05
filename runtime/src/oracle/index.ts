import type { HostReference, Refused, RewriteOptions, Rewritten, StatementKind } from "./contract.ts";
import { tokenize } from "./parse/tokens.ts";

export type * from "./contract.ts";
export type { ConstructId, ConstructStatus } from "./constructs.ts";
export type { ColumnKind, Schema, Table } from "./schema.ts";

/** Rewrites one Oracle statement or PL/SQL block for PostgreSQL. */
export function rewrite(text: string, _options: RewriteOptions = {}): Rewritten | Refused {
  const tokens = tokenize(text);
  const kind = (["select", "insert", "update", "delete"] as StatementKind[]).find(
    (word) => word.toUpperCase() === tokens[0]?.key,
  );
  if (!kind)
    return { ok: false, construct: "feature", offset: 0, message: "this statement is not translated", sqlcode: -3001 };
  const parts = [""];
  const references: HostReference[] = [];
  const slots: HostReference[] = [];
  const into: HostReference[] = [];
  let inInto = false;
  tokens.forEach((token, at) => {
    if (token.key === "INTO" && at > 1) inInto = true;
    if (token.key === "FROM") inInto = false;
    if (token.kind === "host" && tokens[at - 1]?.kind === "host") return;
    if (!inInto) parts[parts.length - 1] += token.leading + (token.kind === "host" ? "" : token.text);
    if (token.kind !== "host") return;
    const next = tokens[at + 1];
    const reference = {
      name: token.value,
      indicator: next?.kind === "host" ? next.value : undefined,
      index: references.length,
      offset: token.offset,
    };
    references.push(reference);
    (inInto ? into : slots).push(reference);
    if (!inInto) parts.push("");
  });
  return {
    ok: true,
    kind,
    parts,
    slots,
    references,
    into,
    plsql: false,
    assigned: [],
    arrays: [],
    forUpdate: false,
    settings: {},
    reads: [],
    writes: [],
    routines: [],
    helpers: [],
    constructs: [],
  };
}

/** The text with `$1`, `$2` … for its slots. */
export function numbered({ parts }: Pick<Rewritten, "parts">): string {
  return parts.reduce((text, part, index) => `${text}$${index}${part}`);
}
