import type { CRecord, CType, Field, FunctionType } from "./types.ts";

/**
 * Names types by what they are in the output. Every unit has its own copy of a header's structs;
 * equal keys mean that one declaration serves both, and that values pass without a cast.
 */
export class TypeKeys {
  readonly #keys = new Map<CRecord, string>();
  readonly #byShape = new Map<string, string>();
  readonly #canonical = new Map<string, CRecord>();
  readonly #places = new Map<string, string>();

  /** Takes two structs to stand at one place. False if they do already. It must come before any key is asked for. */
  placeTogether(a: CRecord, b: CRecord): boolean {
    const [first, second] = [this.#placeOf(a), this.#placeOf(b)];
    if (first !== second) this.#places.set(second, first);
    return first !== second;
  }

  /** The first struct seen with this place and layout. */
  canonical(record: CRecord): CRecord {
    return this.#canonical.get(this.#recordKey(record))!;
  }

  /** The member as the canonical struct declares it; a pointer in it may lead to another unit's copy of a struct. */
  declaredField(record: CRecord, field: Field): Field {
    const base = record.class?.base;
    if (base?.fields?.includes(field)) return this.declaredField(base, field);
    return this.canonical(record).fields?.[record.fields!.indexOf(field)] ?? field;
  }

  of(type: CType): string {
    return this.#key(type, (record) => this.#recordKey(record));
  }

  same(a: CType, b: CType): boolean {
    return a === b || this.of(a) === this.of(b);
  }

  #key(type: CType, recordKey: (record: CRecord) => string): string {
    switch (type.kind) {
      case "void":
        return "void";
      case "integer":
        return type.name === "bool" ? "bool" : `${type.signed ? "i" : "u"}${type.size}${type.small ? "s" : ""}`;
      case "float":
        return `f${type.size}`;
      case "pointer":
        if (type.cpp?.kind === "string") return "string";
        return `*${isOpaque(type.target) ? "void" : this.#key(type.target, recordKey)}`;
      case "array":
        return `[${type.length ?? ""}]${this.#key(type.element, recordKey)}`;
      case "record":
        return recordKey(type.record);
      case "function": {
        const parameters = isOpen(type) ? ["?"] : type.parameters.map((parameter) => this.#key(parameter, recordKey));
        return `(${parameters.join()}${type.variadic ? "..." : ""})${this.#key(type.result, recordKey)}`;
      }
    }
  }

  #recordKey(record: CRecord): string {
    let key = this.#keys.get(record);
    if (key !== undefined) return key;
    const shape = this.#shapeOf(record);
    key = this.#byShape.get(shape);
    if (key === undefined) {
      this.#byShape.set(shape, (key = `#${this.#byShape.size}`));
      this.#canonical.set(key, record);
    }
    this.#keys.set(record, key);
    return key;
  }

  #placeOf(record: CRecord): string {
    let place = placeKey(record);
    for (let next = this.#places.get(place); next !== undefined; next = this.#places.get(place)) place = next;
    return place;
  }

  #shapeOf(record: CRecord): string {
    if (record.class && record.fields) return `class ${record.class.key}`;
    // Behind a pointer a struct is known by its place alone, as it may lead back to this one.
    const memberKey = (type: CType): string =>
      innermost(type).kind === "record"
        ? this.of(type)
        : this.#key(type, (target) => this.#placeOf(target) + target.size);
    const members = record.fields?.map(
      (field) => `${field.name}:${field.bits}:${field.bitOffset}:${memberKey(field.type)}`,
    );
    return `${record.varying ? JSON.stringify(record.varying) : this.#placeOf(record)} ${record.pack} ${record.align} ${members?.join()}`;
  }
}

function placeKey({ place, tag, typedefName, library }: CRecord): string {
  return `${place.file.path}:${library}:${place.line}:${place.column}:${tag}:${typedefName}:`;
}

export const innermost = (type: CType): CType => (type.kind === "array" ? innermost(type.element) : type);

/** Nothing is known of what a pointer to it points at. */
export function isOpaque(target: CType): boolean {
  const inner = innermost(target);
  return inner.kind === "void" || (inner.kind === "record" && inner.record.fields === undefined);
}

/** `f()`, which may be given any arguments. */
export const isOpen = (type: FunctionType): boolean => !type.prototyped;

export const isUntyped = (type: CType): boolean => type.kind === "pointer" && isOpaque(type.target);
