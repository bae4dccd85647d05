import { expect, test } from "@jest/globals";
import { procProgram } from "../proc/program.ts";
import { freshDatabase, migrate } from "../support/index.ts";
import { anyExpression, SAMPLE_HOSTS, SAMPLE_TABLE } from "./expressions.ts";
import { Random } from "./random.ts";

const SEED = Number(process.env["SEED"] ?? 1);
const EXPRESSIONS = Number(process.env["EXPRESSIONS"] ?? 60);

/** PL/SQL raises VALUE_ERROR where SQL raises INVALID_NUMBER. */
const DECLARATIONS = String.raw`${SAMPLE_HOSTS}
int id; VARCHAR answer[200]; short absent; char *built;
static void tell(int expression, char *context) {
  int code = sqlca.sqlcode == -6502 ? -1722 : sqlca.sqlcode;
  printf("%d %d %s: ", expression, id, context);
  if (code) printf("%d\n", code); else if (absent) puts("NULL"); else printf("[%.*s]\n", answer.len, answer.arr);
  answer.len = 0;
}`;

function inEveryContext(expression: string, index: number): string {
  const value = expression.replaceAll("@", "");
  const query = `SELECT ${value} INTO :answer:absent FROM sample WHERE id = :id`;
  const hosts = [...value.matchAll(/:[a-z]+/g)].map(([host]) => `${host}, `).join("");
  return `static void check${index}(void) {
  EXEC SQL ${query}; tell(${index}, "static");
  built = "SELECT ${value} FROM sample WHERE id = :id";
  EXEC SQL PREPARE s${index} FROM :built;
  EXEC SQL DECLARE c${index} CURSOR FOR s${index};
  EXEC SQL OPEN c${index} USING ${hosts}:id;
  if (!sqlca.sqlcode) { EXEC SQL FETCH c${index} INTO :answer:absent; }
  tell(${index}, "dynamic");
  EXEC SQL EXECUTE BEGIN NULL; ${query}; END; END-EXEC; tell(${index}, "block");
  EXEC SQL EXECUTE DECLARE r sample%ROWTYPE; BEGIN SELECT * INTO r FROM sample WHERE id = :id;
    :answer:absent := ${expression.replaceAll("@", "r.")}; END; END-EXEC; tell(${index}, "assigned");
}`;
}

test("an expression gives one result static, dynamic and in a block, with and without a schema", async () => {
  const random = new Random(SEED);
  const expressions = Array.from({ length: EXPRESSIONS }, () => anyExpression(random, random.between(1, 3)));
  const source = procProgram(
    expressions.map((_, index) => `for (id = 1; id <= 3; id++) check${index}();`).join("\n"),
    [DECLARATIONS, ...expressions.map(inEveryContext)].join("\n"),
  );
  const answers = new Map<string, Record<string, string>>();
  for (const flags of [[], ["--schema", "schema.sql"]]) {
    const migrated = await migrate({ "main.pc": source, "schema.sql": SAMPLE_TABLE }, flags);
    expect(migrated.report.findings.filter(({ status }) => status === "unsupported")).toEqual([]);
    const { stdout, stderr } = await migrated.run({ database: await freshDatabase(SAMPLE_TABLE) });
    expect(stderr).toBe("");
    for (const [, index, row, context, answer = ""] of stdout.matchAll(/^(\d+) (\d) (\w+): (.*)$/gm)) {
      const question = `${expressions[Number(index)]} in row ${row} (${index})`;
      answers.set(question, { ...answers.get(question), [`${context} ${flags[0] ?? ""}`]: answer });
    }
  }
  const results = [...answers.values()].map((given) => Object.values(given));
  expect(results.flat()).toHaveLength(EXPRESSIONS * 3 * 8);
  expect([...answers].filter(([, given]) => new Set(Object.values(given)).size > 1)).toEqual([]);
  // Division by zero is the only error that these expressions can meet.
  expect([...answers].filter(([, given]) => /^-(?!1476)/.test(given["static "] ?? ""))).toEqual([]);
}, 600_000);
