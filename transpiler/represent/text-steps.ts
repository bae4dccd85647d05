import type { Access } from "../analyse/borrowing.ts";
import { integerOf, literalText } from "../ir/constants.ts";
import type { Loan, SqlStatus } from "../ir/sql.ts";
import { isVarchar } from "../ir/type-facts.ts";
import { textCauses } from "./causes.ts";
import { shortestWritten } from "./text-lengths.ts";
import { sizeOfArray, type TextSlot, varcharOf } from "./text-slots.ts";
import { ALL_ZERO, BLANK, COVERED, EMPTY, LENGTH, type Step, TEXT, ZERO_TAIL } from "./text-states.ts";
import { type PartialCopy, type TextWrite } from "./text-writes.ts";
import { printsText } from "./varchar-uses.ts";

const has = (state: number, facts: number): boolean => (state & facts) === facts;

/** New text leaves the rest of the old one behind it. */
const replaced = (before: number): number => (has(before, ALL_ZERO) ? TEXT | ZERO_TAIL : TEXT);

/** The new text leaves no room for a tail. */
const fillsArray = (write: TextWrite): boolean =>
  write.target.type.kind === "array" &&
  !varcharOf(write.target) &&
  shortestWritten(write) >= sizeOfArray(write.target) - 1;

function copyStep(write: PartialCopy & TextWrite): Step {
  const { end, count, target, source } = write;
  // No text follows the NUL of a literal.
  const pads =
    write.pads ||
    (literalText(source)?.includes("\0") === false &&
      Number(integerOf(count) ?? Infinity) <= sizeOfArray(source) &&
      !write.isCutShort);
  const cause = textCauses.staleTail;
  const padsAll =
    (write.pads || fillsArray(write)) &&
    (end === "array" || end === "last byte" || integerOf(count) === BigInt(sizeOfArray(target)));
  return {
    needs: end === "zeros" ? ALL_ZERO : 0,
    needsIfFull: end === "last byte" ? ALL_ZERO : 0,
    cause,
    change: (before) => (padsAll && end !== "zeros" ? TEXT | ZERO_TAIL : pads ? replaced(before) : TEXT),
  };
}

function clearStep({ target, bytes }: Extract<TextWrite, { kind: "clear" }>): Step {
  if (isVarchar(target.type)) return { needs: 0, change: () => BLANK };
  const cleared = bytes === sizeOfArray(target) ? ALL_ZERO : TEXT | EMPTY;
  return { needs: 0, change: (before) => cleared | COVERED | (before & EMPTY ? before : 0) };
}

const DONE: Readonly<Record<Extract<TextWrite, { kind: "done" }>["effect"], Step>> = {
  none: { needs: 0 },
  measures: { needs: TEXT, change: (before) => before | LENGTH | COVERED },
  terminates: { needs: COVERED, change: (before) => before | TEXT },
  "spoils length": { needs: 0, change: (before) => before & ~(LENGTH | COVERED) },
};

/** What a write needs of the bytes, and what it leaves. */
export function stepOfWrite(write: TextWrite): Step {
  switch (write.kind) {
    case "copy":
      return { needs: 0, change: fillsArray(write) ? () => TEXT | ZERO_TAIL : replaced };
    case "format": {
      const measured = write.measured ? LENGTH | COVERED : 0;
      if (fillsArray(write)) return { needs: 0, change: () => TEXT | ZERO_TAIL };
      return { needs: 0, change: (before) => (printsText(write.args) ? replaced(before) : TEXT) | measured };
    }
    case "append":
      return { needs: TEXT, change: (before) => before & (TEXT | ZERO_TAIL) };
    case "append format":
      return { needs: TEXT, change: (before) => before & (printsText(write.args) ? TEXT | ZERO_TAIL : TEXT) };
    case "copy part":
      return copyStep(write);
    case "clear":
      return clearStep(write);
    case "cut":
      return { needs: TEXT, change: (before) => before & (write.takesLast ? TEXT | ZERO_TAIL : TEXT) };
    case "trim":
    case "line":
    case "time":
      return { needs: TEXT, change: (before) => before & TEXT };
    case "no length":
      return { needs: 0, change: (before) => LENGTH | COVERED | EMPTY | (before & EMPTY ? before : 0) };
    case "done":
      return DONE[write.effect];
  }
}

/** `if (fgets(…))`, whose string is NULL when there is no line. */
export const TESTED_LINE: Step = { needs: 0, change: () => TEXT, spoilsOnFailure: true };

/** A statement that stores nothing leaves all as it was, so no fact is gained. */
export function stepOfLoan({ reads, fills, endsVarchar }: Loan, slot: TextSlot, { dialect }: SqlStatus): Step {
  // Oracle's text may hold a CHR(0), with more behind it.
  if (!isVarchar(slot.type)) return { needs: TEXT, change: fills && dialect === "proc" ? () => TEXT : replaced };
  const kept = LENGTH | COVERED | (endsVarchar ? TEXT : 0);
  return { needs: reads ? LENGTH : 0, change: (before) => before & (has(before, ALL_ZERO) ? kept | TEXT : kept) };
}

export function stepOfBorrowing({ asText }: Access, callee: string): Step {
  const cause = textCauses.seesTail(callee);
  return { needs: asText ? TEXT : TEXT | ZERO_TAIL, cause, change: () => TEXT };
}
