import type { HostReference } from "../../transpiler/sql/host-variable.ts";
import type { Operand } from "../../transpiler/sql/operand.ts";
import type { Rule } from "../rule.ts";
import { ecpgExample } from "./example.ts";
import { helper, inputOperand } from "./host-operands.ts";
import type { Context } from "./state.ts";

export const splicedValue: Rule = {
  id: "ecpg/spliced-value",
  title: "Text pasted into a statement",
  status: "note",
  explanation:
    "PostgreSQL takes no parameter here, so libecpg pastes the variable's text into the statement, unquoted. " +
    "The output does the same with `verbatim`. Whoever controls the text can run any SQL.",
  remedy: "Check the text before the statement, or use `set_config` or `EXECUTE … USING`, which take parameters.",
  basis: "tested",
  example: ecpgExample('char *path = "public";', "SET search_path TO :path"),
};

/** A host variable where PostgreSQL takes only a constant. */
export function splicedOperand(context: Context, { value }: HostReference): Operand {
  const { type, place } = context.host(value);
  if (type.kind !== "integer" && type.kind !== "float") {
    context.report(splicedValue, place, `the text of ${value.text} becomes part of the statement`);
  }
  return helper("verbatim", inputOperand(context, value));
}
