import type { Facts } from "../analyse/analysis.ts";
import type { Holder } from "../analyse/flows.ts";
import { origins } from "../analyse/read-only-text.ts";
import { literalText } from "../ir/constants.ts";
import { arrayIn } from "../ir/places.ts";
import type { Expr } from "../ir/tree.ts";
import { visitUnit } from "../ir/walk.ts";
import type { Lifting } from "./lifting.ts";
import type { TextSlot } from "./text-slots.ts";
import type { TextWrite } from "./text-writes.ts";

/** Such a byte is no text in the encoding of its file, but may be part of one in that of the program. */
const hasLooseByte = (literal: string): boolean => /\p{Cs}/u.test(literal);

/** Whether JavaScript puts its text together, and no call of the runtime reads it anew. */
function isJoined(write: TextWrite, lifting: Lifting): boolean {
  if (!lifting.fits(write)) return false;
  if (write.kind !== "format") return write.kind === "append" || write.kind === "append format";
  // All but the last piece must be whole. A `%s` at the end leaves only the format before it.
  return /%s[^]/.test(literalText(write.args[0]!) ?? "");
}

/**
 * Two strings that differ can have the same bytes, if one was joined from the halves of a character. This tells the
 * texts that cannot have been, so that `===` does for `strcmp`.
 */
export class WholeTexts {
  readonly #facts: Facts;
  readonly #lifting: Lifting;
  /** In Latin-1, each byte is a character. */
  readonly #areAll: boolean;
  /** What each string is a copy of. Undefined stands for a join. */
  readonly #sources = new Map<TextSlot, (Expr | undefined)[]>();
  readonly #returnedTo = new Set<TextSlot | undefined>();
  /** Some member may start as a literal with a loose byte. */
  #hasOddMembers = false;

  constructor(facts: Facts, lifting: Lifting) {
    this.#facts = facts;
    this.#lifting = lifting;
    this.#areAll = facts.links.sets.every((set) => facts.encodings.of(set) === "latin1");
    const expression = (use: Expr, user: Expr | undefined): void => {
      // A literal with no expression around it is in an initialiser, or goes to SQL.
      if (use.kind === "string" && (!user || user.kind === "compound literal" || user.kind === "named"))
        this.#hasOddMembers ||= hasLooseByte(use.value);
      if (user?.kind === "call" && facts.flows.parameterFor(user, user.args.indexOf(use))?.returned)
        this.#returnedTo.add(lifting.stringAt(arrayIn(use)));
      const write = lifting.writeAt(use);
      const slot = write && lifting.stringAt(write.target);
      if (!slot) return;
      const copied = "source" in write ? [write.source] : write.kind === "format" ? write.args.slice(1) : [];
      if (!this.#sources.has(slot)) this.#sources.set(slot, []);
      this.#sources.get(slot)?.push(...(isJoined(write, lifting) ? [undefined] : lifting.fits(write) ? copied : []));
    };
    if (!this.#areAll) for (const unit of facts.units) visitUnit(unit, { expression });
  }

  has(text: Expr): boolean {
    return this.#areAll || this.#isWhole(text, new Set());
  }

  #isWhole(text: Expr, seen: Set<TextSlot | Holder>): boolean {
    const { flows } = this.#facts;
    return origins(text).every((origin) => {
      const trimmed = this.#lifting.writeAt(origin)?.target;
      if (trimmed) return this.#isWhole(trimmed, seen);
      const literal = literalText(origin);
      if (literal !== undefined) return !hasLooseByte(literal);
      const slot = this.#lifting.stringAt(arrayIn(origin));
      const holder = slot ?? (origin.type.kind === "pointer" ? flows.holderOf(origin) : undefined);
      // Bytes are read anew.
      if (!holder || seen.has(holder)) return true;
      seen.add(holder);
      if (slot && !("storage" in slot) && this.#hasOddMembers) return false;
      // A function that returns it may have joined it.
      if (slot && this.#returnedTo.has(slot)) return false;
      const given = "storage" in holder ? flows.sources.get(holder) : [];
      const sources = [...(given ?? []), ...((slot && this.#sources.get(slot)) ?? [])];
      return sources.every((source) => source !== undefined && this.#isWhole(source, seen));
    });
  }
}
