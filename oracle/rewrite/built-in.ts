import type { Call } from "../parse/tree.ts";
import type { Context } from "./context.ts";
import type { Value, ValueType } from "./value.ts";

export interface CallSite {
  readonly context: Context;
  readonly call: Call;
  readonly key: string;
  readonly first: Value;
  readonly args: readonly Value[];
  /** The call as its author laid it out, with these arguments and, if given, another name. */
  written(name: string | undefined, type: ValueType, args: readonly Value[]): Value;
}

export type BuiltIn = readonly [leastArguments: number, mostArguments: number, rewrite: (site: CallSite) => Value];

export type Conversion = (value: Value) => Value;

export const rewriteAs = ([, , rewrite]: BuiltIn, site: CallSite): Value => rewrite(site);

/** PostgreSQL has a function that does the same, once it has arguments of the right types. */
export function native(type: ValueType, conversions: readonly Conversion[], optional = 0, name?: string): BuiltIn {
  const rewrite = (site: CallSite): Value =>
    site.written(
      name,
      type,
      site.args.map((arg, index) => conversions[index]?.(arg) ?? arg),
    );
  return [conversions.length - optional, conversions.length, rewrite];
}

/** The helper function of the same name does it. */
export function helped(type: ValueType, conversions: readonly Conversion[], optional = 0, name?: string): BuiltIn {
  return [
    conversions.length - optional,
    conversions.length,
    (site) => {
      const helper = `ora.${name ?? site.key.toLowerCase()}`;
      site.context.note("function", site.call, "emulated", `${site.key} becomes ${helper}`);
      return rewriteAs(native(type, conversions, optional, helper), site);
    },
  ];
}

export function nullIfEmpty([least, most, rewrite]: BuiltIn): BuiltIn {
  return [
    least,
    most,
    (site) => {
      site.context.note("empty-string", site.call, "emulated", `an empty result of ${site.key} becomes NULL`);
      return { sql: `NULLIF(${rewrite(site).sql}, '')`, type: "text" };
    },
  ];
}

export function differing([least, most, rewrite]: BuiltIn, when: string): BuiltIn {
  return [
    least,
    most,
    (site) => {
      site.context.note("function", site.call, "differs", `${site.key} ${when}`);
      return rewrite(site);
    },
  ];
}
