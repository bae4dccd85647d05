import { expect, test } from "@jest/globals";
import { plainDecimal } from "../../runtime/src/sql/plain-number.ts";
import { seeded } from "./harness.ts";

test("a short decimal is read as `Number` reads it", () => {
  const random = seeded(1);
  const digits = (count: number): string => Array.from({ length: count }, () => random(10)).join("");
  const texts = Array.from({ length: 20_000 }, () => {
    const whole = 1 + random(13);
    return `${random(2) ? "-" : ""}${digits(whole)}.${digits(1 + random(14 - whole))}`;
  });
  expect([...texts, "-0", "7"].filter((text) => !Object.is(plainDecimal(text), Number(text)))).toEqual([]);
});

test.each(["", "-", ".5", "5.", "1.2.3", "1e5", " 1", "NaN", "1234567890123456"])(
  "%j is left to the full parser",
  (text) => {
    expect(plainDecimal(text)).toBeNaN();
  },
);
