import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { beforeAll, expect, test } from "@jest/globals";
import { folderWith, PROJECT_ROOT } from "../support/index.ts";
import { answerTo } from "./driver.ts";
import { inputs } from "./inputs.ts";

const CASES = Number(process.env["PGTYPES_CASES"] ?? 2000);
const SEED = Number(process.env["PGTYPES_SEED"] ?? 20_011_225);
const driver = join(folderWith(), "driver");

beforeAll(() => {
  const config = join(process.env["PG_BIN"]!, "pg_config");
  const [headers, libraries] = execFileSync(config, ["--includedir", "--libdir"], { encoding: "utf8" }).split("\n");
  const linking = [`-L${libraries}`, `-Wl,-rpath,${libraries}`, "-lecpg_compat", "-lecpg", "-lpgtypes"];
  const source = join(PROJECT_ROOT, "test/pgtypes/driver.c");
  execFileSync("gcc", ["-o", driver, source, `-I${headers}`, ...linking]);
});

function differences(requests: readonly string[][]): object[] {
  const input = requests.map((request) => `${request.join("\t")}\n`).join("");
  const native = execFileSync(driver, { input, encoding: "utf8", maxBuffer: 2 ** 29 }).split("\n");
  return requests
    .map((request, index) => ({ request: request.join(" ¦ "), native: native[index], ported: answerTo(request) }))
    .filter((answers) => answers.native !== answers.ported)
    .slice(0, 6);
}

test.each(Object.keys(inputs(1)))("%s requests get the real libraries' answers", (name) => {
  const generate = inputs(SEED)[name]!;
  expect(differences(Array.from({ length: CASES }, () => [name, ...generate().map(String)]))).toEqual([]);
});

test("the edges of the calendar and of each syntax get the real libraries' answers", () => {
  const moments = [
    "",
    "epoch",
    "infinity",
    "-infinity",
    "10:00",
    "4714-11-24 BC",
    "4714-11-23 BC",
    "294276-12-31 23:59:59.999999",
    "294277-01-01",
    "0000-01-01",
    "1900-02-29",
    "2000-02-29 24:00:00",
    "2001-01-01 +",
    "2001-01-01 met dst",
    `2001-01-01${" ".repeat(119)}`,
    `2001-01-01${" at".repeat(24)}`,
    `2001-01-01${" at".repeat(25)}`,
  ];
  const intervals = [
    "",
    "P",
    "PT",
    "5 ago",
    "178956970 years",
    "178956971 years",
    "3000000000 s",
    "2147484 ms",
    "P1e2D",
  ];
  const dates = [-(2n ** 63n), -(2n ** 31n), 2n ** 31n - 1n, -2_451_546n];
  expect(
    differences([
      ...moments.map((text) => ["moment", text]),
      ...intervals.map((text) => ["interval", text]),
      ...dates.map((date) => ["date", String(date), "dd/mm"]),
      ...["1e1073741823", "1e", "nan x", "1e-320", "-9223372036854775808.4"].map((text) => ["numeric", text, "0"]),
      ["read-timestamp", "12/25/01 09:30:00 pm", "%D %r"],
      ["read-timestamp", "2001-12-25", ""],
    ]),
  ).toEqual([]);
});
