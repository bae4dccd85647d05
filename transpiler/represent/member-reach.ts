import type { Facts } from "../analyse/analysis.ts";
import { entryCalled, idiomCalled } from "../analyse/library-calls.ts";
import { readOnlyArguments } from "../analyse/read-only-text.ts";
import { integerOf } from "../ir/constants.ts";
import type { Expr, ExprOf } from "../ir/tree.ts";
import { decayed, functionOf, sizeOf } from "../ir/type-facts.ts";
import type { Field } from "../ir/types.ts";
import { someExpression } from "../ir/walk.ts";
import { structCauses } from "./causes.ts";
import { Obstacles } from "./obstacles.ts";

/** A member that a pointer leads into. An offset that is not a constant counts as 0. */
interface Entered {
  readonly member: ExprOf<"member">;
  readonly offset: number;
}

const moved = (entered: readonly Entered[], bytes: number): Entered[] =>
  entered.map(({ member, offset }) => ({ member, offset: offset + bytes }));

const bytesIn = (count: Expr, { type }: Expr): number => {
  const pointer = decayed(type);
  return Number(integerOf(count) ?? 0) * ((pointer.kind === "pointer" && sizeOf(pointer.target)) || 1);
};

function membersAround(place: Expr): Entered[] {
  if (place.kind === "member")
    return [{ member: place, offset: 0 }, ...moved(membersAround(place.object), place.field.bitOffset / 8)];
  if (place.kind === "index") return moved(membersEntered(place.base), bytesIn(place.index, place.base));
  return place.kind === "deref" ? membersEntered(place.operand) : [];
}

/** From the innermost outwards, as far as its spelling tells. */
function membersEntered(pointer: Expr): Entered[] {
  if (pointer.type.kind === "array") return membersAround(pointer);
  if (pointer.type.kind !== "pointer") return [];
  if (pointer.kind === "cast") return membersEntered(pointer.operand);
  if (pointer.kind === "address") return membersAround(pointer.operand);
  const isStep = pointer.kind === "arithmetic" && pointer.operator === "+";
  return isStep ? moved(membersEntered(pointer.left), bytesIn(pointer.right, pointer.left)) : [];
}

/**
 * Finds the members that code visibly takes for the start of more than themselves. A member that is bytes reaches its
 * neighbours at run time, but not all of their bytes, so such a struct is better left as bytes altogether.
 */
export class MemberReach {
  readonly obstacles = new Obstacles<Field>();
  readonly #facts: Facts;

  constructor(facts: Facts) {
    this.#facts = facts;
  }

  look(use: Expr, parent: Expr | undefined): void {
    if (use.kind === "call") use.args.forEach((arg, at) => this.#argument(use, arg, at));
    else if (use.kind === "cast") this.#cast(use, parent);
  }

  #refuse({ member: { object, field } }: Entered, { place }: Expr): void {
    if (object.type.kind !== "record") return;
    const declared = this.#facts.keys.declaredField(object.type.record, field);
    this.obstacles.add(declared, structCauses.reachesOn(field.name), place);
  }

  #cast(cast: ExprOf<"cast">, parent: Expr | undefined): void {
    const { type, operand } = cast;
    for (const entered of membersEntered(operand)) {
      const seen = type.kind === "pointer" ? (sizeOf(type.target) ?? 1) : 0;
      const isWalked = seen === 1 && standsForStruct(entered, operand) && parent?.kind !== "call";
      if (seen > roomIn(entered) || isWalked || (type.kind === "integer" && type.size > 1)) this.#refuse(entered, cast);
    }
  }

  #argument(call: ExprOf<"call">, arg: Expr, at: number): void {
    const members = membersEntered(arg);
    const counts = members.length > 0 ? this.#countsFor(call, at) : [];
    if (counts.length === 0) return;
    const constants = counts.map(integerOf);
    const isMeasured = (part: Expr): boolean => idiomCalled(part, this.#facts.links)?.idiom === "length";
    const isOpenEnded = constants.includes(undefined) && !counts.some((count) => someExpression(count, isMeasured));
    const bytes = constants.reduce((product: number, count) => product * Number(count ?? 1), 1);
    for (const entered of members) {
      const isFirst = entered.offset === 0 && entered.member.field.bitOffset === 0;
      const mayBeMore = isOpenEnded && (isFirst || (entered === members[0] && isTakenAsBytes(arg)));
      if (bytes > roomIn(entered) || mayBeMore) this.#refuse(entered, call);
    }
  }

  /** The arguments whose product may be the number of bytes that a call touches behind this one. */
  #countsFor(call: ExprOf<"call">, at: number): Expr[] {
    const { links, flows, readOnly } = this.#facts;
    const [entry, parameter] = [entryCalled(call, links), flows.parameterFor(call, at)];
    const isCount = (arg: Expr): boolean => arg.type.kind === "integer";
    const { parameters = [], prototyped = false } = functionOf(call.callee.type) ?? {};
    const later = call.args.slice(at + 1, prototyped ? parameters.length : undefined);
    // `strncpy` copies text, and is not meant for a whole struct.
    if (entry?.idiom === "copy part" && later.some((arg) => isCount(arg) && integerOf(arg) === undefined)) return [];
    if (entry?.args?.[at]?.endsWith("bytes")) {
      const isOfItems = entry.transfers === 0;
      return isOfItems || entry.transfers ? later.slice(0, isOfItems ? 2 : 1) : later.slice(-1).filter(isCount);
    }
    const isText = parameter
      ? readOnly.isTransient(parameter)
      : readOnlyArguments(call, links).includes(call.args[at]!);
    const pointer = decayed(call.args[at]!.type);
    const isOfBytes = pointer.kind === "pointer" && (sizeOf(pointer.target) ?? 1) === 1;
    if (isText || entry?.idiom === "search text" || (entry && entry.result === at && entry.pure)) return [];
    const takesBytes = parameters[at]?.kind === "pointer" && (sizeOf(parameters[at].target) ?? 1) === 1;
    return isOfBytes || takesBytes
      ? later
          .slice(0, entry ? 1 : 2)
          .filter(isCount)
          .slice(0, 1)
      : [];
  }
}

const roomIn = ({ member, offset }: Entered): number => (sizeOf(member.type) ?? 0) - offset;

/** `&row.first`, where that is no array. */
const standsForStruct = ({ member, offset }: Entered, pointer: Expr): boolean =>
  offset === 0 && member.field.bitOffset === 0 && isTakenAsBytes(pointer);

function isTakenAsBytes(pointer: Expr): boolean {
  if (pointer.kind === "cast") return isTakenAsBytes(pointer.operand);
  return pointer.kind === "address" && pointer.operand.kind === "member" && pointer.operand.type.kind !== "array";
}
