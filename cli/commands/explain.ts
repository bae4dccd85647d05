import { suggestion } from "../../transpiler/suggest.ts";
import { UserError } from "../../transpiler/user-error.ts";
import { defineCommand } from "../command.ts";

async function explain(name: string | undefined): Promise<number> {
  const { allRules } = await import("../../rules/index.ts");
  const { explanationOf, ruleList } = await import("../../reports/catalogue.ts");
  const exact = allRules.filter(({ id }) => id === name);
  const found =
    exact.length > 0 ? exact : allRules.filter(({ id }) => name === undefined || id.split("/").includes(name));
  if (found.length === 0) {
    const hint = suggestion(
      name ?? "",
      allRules.map(({ id }) => id),
    );
    throw new UserError(`Unknown rule "${name}".${hint} ecpg2ts explain lists them all.`);
  }
  process.stdout.write(found.length === 1 ? explanationOf(found[0]!) : ruleList(found));
  return 0;
}

export const explainCommand = defineCommand({
  usage: "explain [rule]",
  summary: "Explain a rule, or list them all",
  options: (parser) =>
    parser
      .positional("rule", { type: "string", describe: "A rule's name, or a group such as oracle" })
      .example("$0 explain", "List the rules")
      .example("$0 explain oracle/rownum", "What it becomes, with an example and a remedy"),
  async run({ rule: name }) {
    const { withRoomFor } = await import("../room.ts");
    return withRoomFor(undefined, () => explain(name));
  },
});
