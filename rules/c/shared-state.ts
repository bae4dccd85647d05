import type { Rule } from "../rule.ts";

export const sharedState: Rule = {
  id: "c/shared-state",
  title: "Function that uses globals",
  status: "emulated",
  explanation:
    "The function, or one that it calls, uses storage that outlives the call. A program is not affected. If new " +
    "code calls it for many clients through `withPool`, they run one at a time, so that their data does not mix.",
  remedy: "To let them run at once, make the variables locals or parameters, and migrate again.",
  basis: "tested",
  example: {
    files: {
      "orders.pgc": `EXEC SQL BEGIN DECLARE SECTION;
static int total;
EXEC SQL END DECLARE SECTION;

int count_orders(void) {
  EXEC SQL SELECT count(*) INTO :total FROM orders;
  return total;
}
`,
    },
  },
};
