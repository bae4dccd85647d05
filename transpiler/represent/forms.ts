import type { Facts } from "../analyse/analysis.ts";
import type { Holder } from "../analyse/flows.ts";
import { Magnitudes } from "../analyse/magnitudes.ts";
import { MemberFlows } from "../analyse/member-flows.ts";
import { Sums } from "../analyse/sums.ts";
import type { Expr, Variable } from "../ir/tree.ts";
import { isArithmetic } from "../ir/type-facts.ts";
import type { Assumptions } from "../source/assumptions.ts";
import { FixedTexts } from "./fixed-texts.ts";
import { Lifting } from "./lifting.ts";
import { MessageParameters } from "./message-parameters.ts";
import { findMissingNumbers } from "./missing-numbers.ts";
import { PointerTexts } from "./pointer-texts.ts";
import { findStringPointers } from "./string-pointers.ts";
import { TargetRows } from "./target-rows.ts";
import { findTextParameters, type Taken } from "./text-parameters.ts";
import type { TextSlot } from "./text-slots.ts";
import { type Comparing, findTextTests } from "./text-tests.ts";
import type { TruthHolder } from "./truth-groups.ts";
import { findTruths } from "./truths.ts";
import { WholeTexts } from "./whole-texts.ts";

/** The facts, and the form that each variable, member and result has in the output. */
export interface Analysis extends Facts {
  readonly magnitudes: Magnitudes;
  readonly members: MemberFlows;
  readonly sums: Sums;
  readonly messages: MessageParameters;
  readonly lifting: Lifting;
  /** The `char *` variables and results that may hold a plain string. */
  readonly texts: ReadonlySet<Holder>;
  /** Those of them that hold nothing else. */
  readonly stringPointers: ReadonlySet<Holder>;
  /** Undefined with lifting off. */
  readonly fixedTexts: FixedTexts | undefined;
  readonly pointerTexts: PointerTexts;
  readonly targetRows: TargetRows;
  readonly textTests: ReadonlyMap<TextSlot | Holder, Comparing>;
  readonly wholeTexts: WholeTexts;
  readonly textParameters: ReadonlyMap<Variable, Taken>;
  /** The integers that are `boolean`. */
  readonly truths: ReadonlySet<TruthHolder>;
  /** The expressions that are needed as numbers, even where they are `boolean`. */
  readonly countedTruths: ReadonlySet<Expr>;
  /** Where a file takes one for an `int`, it is a member of one object, and needs no cell and no import. */
  readonly missingNumbers: ReadonlySet<Variable>;
}

/** Without `lift`, arrays and structs are all bytes, and each integer is a number. */
export function represent(facts: Facts, lift: boolean, assumptions: Assumptions): Analysis {
  const lifting = new Lifting(facts, lift, assumptions);
  const stringPointers = lift ? findStringPointers(facts, lifting) : new Set<Holder>();
  const fixedTexts = lift ? new FixedTexts(facts, lifting, stringPointers) : undefined;
  const pointerTexts = new PointerTexts(facts, lift);
  const texts = facts.readOnly.givenStrings(
    (value) => lifting.isText(value) || fixedTexts?.holds(value) === true,
    new Set([...stringPointers, ...pointerTexts.parameters, ...(fixedTexts?.holders() ?? [])]),
  );
  const { structs } = lifting;
  const members = new MemberFlows(
    facts.units,
    facts.keys,
    (record) => structs?.isPlain(record) === true && !structs.laidOut.has(record) && !structs.isRow(record),
  );
  const truths = lift ? findTruths(facts, members) : { holders: new Set<TruthHolder>(), counted: new Set<Expr>() };
  const textParameters = lift ? findTextParameters(facts, texts) : new Map<Variable, Taken>();
  const takesText = (parameter: Variable): boolean => texts.has(parameter) && !textParameters.has(parameter);
  return {
    ...facts,
    sums: new Sums(facts.units, facts.flows),
    messages: new MessageParameters(facts, lift ? takesText : undefined),
    members,
    lifting,
    magnitudes: new Magnitudes(facts.flows, facts.storage, members),
    texts,
    stringPointers,
    fixedTexts,
    pointerTexts,
    targetRows: new TargetRows(facts, lifting, lift),
    textTests: lift ? findTextTests(facts) : new Map(),
    wholeTexts: new WholeTexts(facts, lifting),
    textParameters,
    truths: truths.holders,
    countedTruths: truths.counted,
    missingNumbers: lift ? findMissingNumbers(facts) : new Set(),
  };
}

/** A number that has no bytes, and so is lent to whatever fills it. */
export function isPlainNumber({ lifting, storage, links }: Analysis, place: Expr): boolean {
  if (!isArithmetic(place.type)) return false;
  if (place.kind === "member") return lifting.structs?.hasNoBytes(place) === true;
  return place.kind === "variable" && !storage.isBoxed(links.resolve(place.variable));
}
