import type { Compiled, HostReference, ValueKind } from "../../../oracle/contract.ts";
import { OraError } from "./ora-error.ts";
import type { Session } from "./session.ts";
import { Statement } from "./statement.ts";

const MOST_KEPT = 512;

/** Oracle SQL that was built at run time, in PostgreSQL's form. */
export interface Dynamic {
  readonly result: Compiled;
  readonly statement: Statement;
  /** The names of its placeholders, in the order in which USING gives their values. */
  readonly names: readonly string[];
  /** For each gap of the statement, and for each of its INTO targets, the place of its value in USING. */
  readonly places: readonly number[];
  readonly targets: readonly number[];
}

/** Placeholders bind by position, except in PL/SQL, where one name is one variable. */
function placer(isPlsql: boolean): (reference: HostReference) => number {
  if (!isPlsql) return (reference) => reference.index;
  const names: string[] = [];
  return ({ name }) =>
    names.includes(name.toUpperCase()) ? names.indexOf(name.toUpperCase()) : names.push(name.toUpperCase()) - 1;
}

const keyOf = (text: string, kinds: readonly ValueKind[]): string => `${kinds.join()} ${text}`;

/** The statements that one session has built, translated with the types of its own tables. */
export class DynamicTexts {
  readonly #session: Session;
  readonly #kept = new Map<string, Dynamic>();

  constructor(session: Session) {
    this.#session = session;
  }

  /** Throws the error that names what cannot be translated. The compiler is loaded only now. */
  async get(text: string, kinds: readonly ValueKind[]): Promise<Dynamic> {
    const key = keyOf(text, kinds);
    const dynamic = this.#kept.get(key) ?? (await this.#translate(text, kinds));
    this.#kept.set(key, dynamic);
    if (this.#kept.size > MOST_KEPT) this.#kept.delete(this.#kept.keys().next().value!);
    return dynamic;
  }

  /** Undefined if `get` would have to translate it. */
  known(text: string, kinds: readonly ValueKind[]): Dynamic | undefined {
    return this.#kept.get(keyOf(text, kinds));
  }

  /** After DDL. */
  forget(): void {
    this.#kept.clear();
  }

  async #translate(text: string, kinds: readonly ValueKind[]): Promise<Dynamic> {
    const { compile, placeholdersOf } = await import("../../../oracle/compile.ts");
    const catalog = await this.#session.fitter.catalog();
    const { references, isPlsql } = placeholdersOf(text);
    const placeOf = placer(isPlsql);
    const names: string[] = [];
    for (const reference of references) names[placeOf(reference)] = reference.name;
    const result = await catalog.settled(() =>
      compile(text, { catalog, kindOf: (reference) => kinds[placeOf(reference)] }),
    );
    if (!result.ok) throw new OraError(Math.abs(result.sqlcode), { cause: result.message });
    const places = result.slots.map((slot) => {
      if ("currentOf" in slot) throw new OraError(3001, { cause: "CURRENT OF in dynamic SQL" });
      return placeOf(slot);
    });
    const statement = new Statement(result.parts, result.kind === "block" ? "call" : result.kind);
    return { result, statement, names, places, targets: result.into.map(placeOf) };
  }
}
