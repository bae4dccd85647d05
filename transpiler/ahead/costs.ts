import { CHANGES, sequenceDrawnBy } from "../../runtime/src/sql/footprint.ts";
import { tokenize } from "../../runtime/src/sql/tokens.ts";
import type { SqlStatement } from "../ir/sql.ts";
import { isHostArray } from "../ir/type-facts.ts";

/** What a statement costs in a loop that runs ahead. One that is "guessed" would otherwise take a round trip. */
export type Cost = "guessed" | "free" | "waited for";

const LOCKS_OR_RETURNS = ["update", "share", "returning", "hold", "nextval"];
const OF_ECPG_METHOD: Readonly<Record<string, Cost | undefined>> = { execute: "guessed", prepare: "free" };

/** As far as the source tells. The runtime has the last word. */
export function costOf({ code, verb, addressed, loans, waits, status }: SqlStatement): Cost {
  if (!waits) return "free";
  if (addressed.some(({ type }) => isHostArray(type))) return "waited for";
  if (verb === "fetch") return addressed.length > 0 ? "free" : "waited for";
  if (code?.kind === "call" && code.callee.kind === "member") return OF_ECPG_METHOD[code.callee.name] ?? "waited for";
  if (code?.kind !== "template" || (code.tag.kind === "member" && code.tag.name === "stepwise")) return "waited for";
  const tokens = tokenize(code.parts.join(" "));
  const [first = "", second] = tokens.map(({ key }) => key);
  const has = (keys: readonly string[]): boolean => tokens.some(({ key }) => keys.includes(key));
  if (has(["is_row"])) return "waited for";
  const isEcpg = status.dialect === "ecpg";
  if (["close", "prepare", ...(isEcpg ? ["savepoint", "release"] : [])].includes(first)) return "free";
  const isDraw = sequenceDrawnBy(tokens.filter(({ key }) => key !== "into")) !== undefined;
  const selects = verb === "query" || first === "open" || first === "declare";
  const isGuessed = selects
    ? isDraw || !has(LOCKS_OR_RETURNS)
    : CHANGES.includes(first)
      ? !has(["current", "returning"]) && !loans.some(({ fills }) => fills)
      : first === "execute" && second !== "immediate" && !has(["descriptor"]);
  return isGuessed ? "guessed" : "waited for";
}
