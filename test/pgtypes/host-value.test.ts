import { expect, test } from "@jest/globals";
import { long, type Pointer } from "../../runtime/src/index.ts";
import { isNullValue } from "../../runtime/src/informix/null-value.ts";
import { hostText, type PgtypesKind, storeHostText } from "../../runtime/src/pgtypes/host-value.ts";
import {
  decimal,
  interval,
  numeric,
  PGTYPESdate_from_asc,
  PGTYPESdate_today,
} from "../../runtime/src/pgtypes/index.ts";

function variable(kind: PgtypesKind): Pointer {
  return kind === "date" || kind === "timestamp" ? long.cell() : { numeric, decimal, interval }[kind].create();
}

test.each<[PgtypesKind, string, string]>([
  ["numeric", "-0012.3400", "-12.3400"],
  ["decimal", "NaN", "NaN"],
  ["decimal", "1".repeat(31), "0"],
  ["date", "0044-03-15 BC", "0044-03-15 BC"],
  ["date", "2001-12-25 10:00:00", "2001-12-25"],
  ["timestamp", "2001-12-25 10:00:00.5+02", "2001-12-25 10:00:00.50"],
  ["timestamp", "-infinity", "-infinity"],
  ["interval", "1 year 2 mons -3 days +04:00:00", "@ 1 year 2 mons -2 days -20 hours"],
])("a %s fetched as %s goes back as %s", (kind, fetched, sent) => {
  const host = variable(kind);
  expect(storeHostText(kind, host, fetched, false)).toBe(true);
  expect(hostText(kind, host)).toBe(sent);
});

test.each<PgtypesKind>(["numeric", "decimal", "date", "timestamp", "interval"])(
  "bad text for a %s is an error, or in Informix mode the null value",
  (kind) => {
    const host = variable(kind);
    expect([storeHostText(kind, host, "soon", false), isNullValue(kind, host)]).toEqual([false, false]);
    expect([storeHostText(kind, host, "soon", true), isNullValue(kind, host)]).toEqual([true, true]);
  },
);

test("tomorrow is the day after today", () => {
  const [before, after] = [long.cell(), long.cell()];
  PGTYPESdate_today(before);
  const tomorrow = PGTYPESdate_from_asc("tomorrow", null as never);
  PGTYPESdate_today(after);
  expect([before.value, after.value]).toContain(tomorrow - 1n);
});
