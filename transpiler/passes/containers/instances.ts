import type { Linked } from "../../analyse/analysis.ts";
import { CONTENTS, isStdString } from "../../ir/cpp.ts";
import type { CFunction } from "../../ir/tree.ts";
import { functionOf, INT, isArithmetic, pointerTo, TRUTH } from "../../ir/type-facts.ts";
import type { CRecord, CType, Field, FunctionType } from "../../ir/types.ts";
import type { ElementCode } from "./element-code.ts";
import { nativeType, newField, recordOf } from "./natives.ts";

export type Kind = "vector" | "list" | "map" | "set";

/** The containers that share a type of iterator, as a map and a multimap can. They change their form together. */
export interface Family {
  readonly kind: Kind;
  /** The type of its elements, or of a map's keys. */
  readonly element: CType;
  readonly mapped: CType | undefined;
  readonly cursor: CType;
  /** What `insert` and `equal_range` give. */
  readonly inserted: CType;
  readonly range: CType;
  /** It keeps its generated classes. */
  isUnfit: boolean;
}

export interface Instance {
  readonly family: Family;
  readonly record: CRecord;
  readonly isUnique: boolean;
  readonly contents: Field;
  /** The `operator()` that orders its keys, unless `<` does. */
  readonly comparer: CFunction | undefined;
}

/** A use that the runtime's containers cannot stand for. */
export class Unfit {
  readonly family: Family;

  constructor(family: Family) {
    this.family = family;
  }
}

const KINDS: ReadonlyMap<string | undefined, Kind> = new Map([
  ["vector", "vector"],
  ["list", "list"],
  ["map", "map"],
  ["multimap", "map"],
  ["set", "set"],
  ["multiset", "set"],
]);
const CLASS_NAMES = { vector: "Array", list: "LinkedList", map: "SortedMap", set: "SortedSet" } as const;

export const isObject = (type: CType): boolean => type.kind === "record";

/** An object is handed over by its address. */
export const passedAs = (type: CType): CType => (isObject(type) ? pointerTo(type) : type);

/** JavaScript's `<` and `===` are C++'s for it. */
export const hasPlainOrder = (type: CType): boolean => isArithmetic(type) || isStdString(type);

function bare(type: CType): CType {
  const own = { ...type, isConst: false };
  // The library would be given a string for a `const char *`.
  return own.kind === "pointer" && !own.cpp
    ? { ...own, alias: undefined, target: { ...own.target, isConst: false } }
    : own;
}

function canBeElement(type: CType): boolean {
  if (type.kind === "record") return type.record.fields !== undefined && !type.record.inferred && !type.record.library;
  if (type.guess !== undefined || (type.cpp && !isStdString(type))) return false;
  return isArithmetic(type) || (type.kind === "pointer" && !functionOf(type));
}

/** The tree's instances of vectors, lists, maps and sets. */
export class Instances {
  readonly all = new Map<CRecord, Instance>();
  readonly #families = new Map<string, Family>();
  readonly #linked: Linked;
  readonly #code: ElementCode;

  constructor(linked: Linked, records: readonly CRecord[], code: ElementCode) {
    this.#linked = linked;
    this.#code = code;
    for (const record of new Set(records.map((own) => linked.keys.canonical(own)))) this.#add(record);
    for (const { class: facts } of records) {
      const base = facts?.base && this.of(facts.base);
      if (base) base.family.isUnfit = true;
    }
  }

  get families(): Family[] {
    return [...this.#families.values()].filter(({ isUnfit }) => !isUnfit);
  }

  of(record: CRecord | undefined): Instance | undefined {
    const instance = record?.class?.instance && this.all.get(this.#linked.keys.canonical(record));
    return instance?.family.isUnfit === false ? instance : undefined;
  }

  /** For the class of an iterator. */
  steppedBy(record: CRecord | undefined): Family | undefined {
    const { template, args: [value] = [] } = record?.class?.instance ?? {};
    if (!value || (template !== "tree_iterator" && template !== "list_iterator")) return undefined;
    const { template: inner, args = [] } = (value.kind === "record" && value.record.class?.instance) || {};
    const isEntry = template === "tree_iterator" && inner === "pair" && args[0]?.isConst;
    const key = isEntry
      ? this.#keyOf("map", args)
      : this.#keyOf(template === "list_iterator" ? "list" : "set", [value]);
    const family = this.#families.get(key);
    return family?.isUnfit === false ? family : undefined;
  }

  /** For the class of an iterator, or of a pair that starts with one: the family, and what stands for the class. */
  standInFor(record: CRecord | undefined): { family: Family; type: CType } | undefined {
    const own = this.steppedBy(record);
    if (own) return { family: own, type: own.cursor };
    const { template, args: [first, second] = [] } = record?.class?.instance ?? {};
    const [family, other] = [first, second].map((type) =>
      this.steppedBy(type?.kind === "record" ? type.record : undefined),
    );
    if (template !== "pair" || !family) return undefined;
    if (other === family) return { family, type: family.range };
    return second?.kind === "integer" && second.name === "bool" ? { family, type: family.inserted } : undefined;
  }

  /** What stands for an iterator that is passed or returned by value. */
  passedCursor(type: CType | undefined): Family | undefined {
    return type?.cpp?.kind === "copy" ? this.steppedBy(recordOf(type)) : undefined;
  }

  /** What stands for an iterator that is a member of a class. */
  memberCursor({ type }: Field, owner: CRecord): Family | undefined {
    return type.kind === "record" && !owner.union && !this.standInFor(owner) ? this.steppedBy(type.record) : undefined;
  }

  withCursors(type: FunctionType): FunctionType {
    const own = (part: CType): CType => this.passedCursor(part)?.cursor ?? part;
    const isChanged = [type.result, ...type.parameters].some((part) => this.passedCursor(part));
    return isChanged ? { ...type, result: own(type.result), parameters: type.parameters.map(own) } : type;
  }

  /** The family of a type that the runtime has. */
  familyOf(type: CType): Family | undefined {
    return this.#byNative.get(recordOf(type));
  }

  readonly #byNative = new Map<CRecord | undefined, Family>();

  /** A unit may know no more of a struct than its name. */
  #keyOf(kind: Kind, args: readonly CType[]): string {
    const keyOf = (type: CType): string => {
      const target = recordOf(type);
      return target
        ? `*${target.class?.key.split(" ")[0] ?? target.tag ?? target.typedefName}`
        : this.#linked.keys.of(type);
    };
    return [kind, ...args.map(keyOf)].join(" ");
  }

  #add(record: CRecord): void {
    const { template, args = [] } = record.class?.instance ?? {};
    const kind = KINDS.get(template);
    const types = args.slice(0, kind === "map" ? 2 : 1).map(bare);
    const [element] = types;
    if (!kind || !element || !record.fields) return;
    const family = this.#familyFor(kind, types, record);
    const order = kind === "map" || kind === "set" ? args[types.length] : undefined;
    const functor = order?.kind === "record" ? order.record : undefined;
    const isAscending = functor?.class?.instance?.template === "less" && hasPlainOrder(element);
    const comparers =
      functor && !isAscending
        ? this.#code.methodsOf(functor).filter(({ member }) => member?.name === "operator()")
        : [];
    const [comparer] = comparers;
    const native = { name: CLASS_NAMES[kind], args: types };
    const contents = newField(CONTENTS, nativeType(record.class!.key, native, record.place));
    this.#byNative.set(recordOf(contents.type), family);
    this.all.set(record, { family, record, isUnique: !template?.startsWith("multi"), contents, comparer });

    const { mapped } = family;
    const maker = mapped?.kind === "record" ? this.#code.constructorOf(mapped.record, "default") : undefined;
    const callbacks = [comparer, maker].filter((fn) => fn !== undefined);
    const isOrdered = !order || (functor?.fields?.length === 0 && comparers.length <= 1);
    family.isUnfit ||=
      !types.every(canBeElement) ||
      !isOrdered ||
      !callbacks.every((fn) => this.#code.neverWaits(fn)) ||
      !this.#code.areUnobservable(this.#code.methodsOf(record), (fn) => callbacks.some((own) => own === fn));
  }

  #familyFor(kind: Kind, args: readonly CType[], { place }: CRecord): Family {
    const key = this.#keyOf(kind, args);
    const known = this.#families.get(key);
    const [element, mapped] = args as [CType, CType?];
    if (known) {
      // Two programs may each have a struct of one name.
      known.isUnfit ||= ![known.element, known.mapped].every(
        (own, at) => !own || this.#linked.keys.same(own, args[at]!),
      );
      return known;
    }
    const name = kind === "vector" ? "Cursor" : kind === "list" ? "Link" : "Entry";
    const cursor = nativeType(key, { name, args }, place, (self) => ({
      ...(mapped ? { first: element, second: mapped } : { value: element }),
      ...(kind === "vector" ? { index: INT } : { next: self, previous: self }),
    }));
    const pairWith = (second: CType, what: string): CType =>
      nativeType(`${what} ${key}`, { name: "Pair", args: [cursor, second] }, place, () => ({ first: cursor, second }));
    const family = {
      kind,
      element,
      mapped,
      cursor,
      inserted: pairWith(TRUTH, "inserted"),
      range: pairWith(cursor, "range"),
      isUnfit: false,
    };
    for (const type of [cursor, family.inserted, family.range]) this.#byNative.set(recordOf(type), family);
    this.#families.set(key, family);
    return family;
  }
}
