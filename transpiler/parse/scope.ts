import type { Declared } from "./tree.ts";
import type { CType } from "./types.ts";

export class Scope {
  readonly parent: Scope | undefined;
  readonly names = new Map<string, Declared>();
  readonly tags = new Map<string, CType>();

  constructor(parent?: Scope) {
    this.parent = parent;
  }

  lookup(name: string): Declared | undefined {
    return this.names.get(name) ?? this.parent?.lookup(name);
  }

  lookupTag(tag: string): CType | undefined {
    return this.tags.get(tag) ?? this.parent?.lookupTag(tag);
  }
}
