import { monotonicTime } from "../monotonic-clock.ts";
import { type Footprint, footprintFrom, type Relation } from "./footprint.ts";
import type { Parameter } from "./outbox.ts";
import { arrayText, Query } from "./query.ts";
import {
  ANYTHING,
  type Code,
  DRAWS,
  NOTHING,
  type Reach,
  readCode,
  readStatement,
  RUNS_SOURCE,
  RUNS_UNSEEN,
  VOLATILE,
} from "./reach.ts";
import type { Row } from "./reply.ts";
import { TIME_LIMITS_AS_TEXT, type TimeLimits, timeLimitsIn } from "./time-limits.ts";
import { tokenize } from "./tokens.ts";
import { NAME_ARRAY } from "./type-oids.ts";

/** Another session may add a trigger or replace a function, so what was learnt is asked again after this long. */
const SHELF_LIFE_MS = 10_000;
const MOST_NAMES = 50_000;
const LONGEST_NAME = 63;
/** The helpers for Oracle whose EXECUTE touches only what they keep themselves, or finds a row. */
const SELF_CONTAINED = "'recall', 'remember', 'forget', 'note_update', 'find_row'";

/**
 * For each name, the code that it leads to: whether only a write does, whether it is volatile, and its source or
 * the next name, or NULL for a sequence. It takes no lock on any of them. A row with NULL in its second column tells that the name is a
 * relation's, and where its foreign keys lead. The row without a name holds the session's time limits.
 * For an IMMUTABLE function, the third column is NULL.
 * `offset 0` keeps the planner to the indexes, where it would read a small catalog's every rule.
 */
const DEFINITIONS = `
with t as (select oid, relname, relkind as kind from pg_class where relname = any ($1::name[])),
step as (select relname, onwrite, calls, next from t, lateral (
  select part.classid not in ('pg_rewrite'::regclass, 'pg_policy'::regclass), calls, used.refobjid
    from pg_depend part join pg_depend used using (classid, objid),
      lateral (select used.refclassid = 'pg_proc'::regclass as calls) kind
    where (part.refclassid, part.refobjid) = ('pg_class'::regclass, t.oid) and part.deptype in ('a', 'i')
      and (calls or used.refclassid = 'pg_class'::regclass and used.refobjid <> t.oid
        and classid <> 'pg_constraint'::regclass)
  union select false, false, inhrelid from pg_inherits where inhparent = t.oid
  union select true, false, tgconstrrelid from pg_trigger
    where tgrelid = t.oid and tgisinternal and tgfoid::regproc::text ~ 'cascade|set') steps (onwrite, calls, next))
select name, onwrite, nullif(provolatile, 'i') = 'v', case
    when p.oid = 'pg_catalog.nextval'::regproc then null
    when p.oid < 16384 or lanname in ('c', 'internal') then ''
    when provolatile = 'i' and (lanname not in ('sql', 'plpgsql') or pronamespace = to_regnamespace('ora')) then ''
    when pronamespace in (to_regnamespace('ora'), pg_my_temp_schema()) and proname in (${SELF_CONTAINED}) then ''
    when lanname not in ('sql', 'plpgsql') then 'execute'
    when prosrc = '' then substr(pg_get_functiondef(p.oid), length('create or replace ')) else prosrc end
  from (select proname, false, oid from pg_proc where proname = any ($1::name[])
    union all select relname, onwrite, next from step where calls) called (name, onwrite, oid)
  cross join lateral (select *, (select lanname from pg_language l where l.oid = prolang)
    from pg_proc where oid = called.oid offset 0) p
union all select step.relname, onwrite, relkind = 'S', case when relkind <> 'S' then quote_ident(c.relname) end
  from step join pg_class c on c.oid = next where not calls
union all select relname, true, true, null from t,
  lateral (select attidentity from pg_attribute where attrelid = t.oid offset 0) a where attidentity <> ''
union all select relname, ev_type <> '1', true, 'set_config' from t,
  lateral (select ev_type, ev_action from pg_rewrite where ev_class = t.oid offset 0) r
  where strpos(ev_action::text, ':funcid ' || 'pg_catalog.set_config'::regproc::oid || ' ') > 0
union all select relname, null, kind in ('r', 'p', 'v', 'm') and relname !~ '^pg_', array_to_json(array(
    select (select relname from pg_class where oid = confrelid) from pg_constraint
    where conrelid = t.oid and contype = 'f'))::text
  from t where kind not in ('i', 'I', 'c')
union all select null, null, null, ${TIME_LIMITS_AS_TEXT}`;

export type Ask = (query: Query, values?: readonly Parameter[]) => Promise<Row[] | undefined>;

interface Definition extends Code {
  readonly onlyOnWrite: boolean;
  readonly isImmutable?: boolean;
}

const UNREADABLE: Definition = { reach: ANYTHING, writes: false, names: [], onlyOnWrite: false };
let definitionsQuery: Query | undefined;

function definitionOf([, onlyOnWrite, volatile, source]: Row): Definition {
  const code = readCode(tokenize(source ?? ""));
  const why = source === null ? DRAWS : source === "" ? RUNS_UNSEEN : RUNS_SOURCE;
  return {
    ...code,
    reach: code.reach | (volatile === "t" ? VOLATILE | why : NOTHING),
    onlyOnWrite: onlyOnWrite === "t",
    isImmutable: volatile === null,
  };
}

/** Learns from the catalog what statements reach through functions, views, triggers and defaults. */
export class Survey {
  readonly #asks: boolean;
  #definitions = new Map<string, Definition[]>();
  #relations = new Map<string, Relation>();
  #verdicts = new WeakMap<Query, Reach>();
  #footprints = new WeakMap<Query, Footprint | undefined>();
  #startedAt = monotonicTime();

  /** Without `asks`, only a statement's own words count. */
  constructor(asks: boolean) {
    this.#asks = asks;
  }

  /** Undefined until `learn` has seen the statement, or others with the same names. */
  reachOf(query: Query): Reach | undefined {
    const known = this.#verdicts.get(query);
    if (known !== undefined) return known;
    if (this.#missingFor(query).length > 0) return undefined;
    const { reach } = this.#follow(query, "trusts");
    this.#verdicts.set(query, reach);
    return reach;
  }

  /** Undefined for a statement that does more than read or change rows, and until `learn` has seen it. */
  footprintOf(query: Query): Footprint | undefined {
    if (!this.#footprints.has(query) && this.#asks && this.reachOf(query) !== undefined)
      this.#footprints.set(query, footprintFrom(query, this.#follow(query, "doubts"), this.#relations));
    return this.#footprints.get(query);
  }

  /** Takes a round trip for each step from a name to the names in its definition, and brings the time limits along. */
  async learn(query: Query, ask: Ask): Promise<TimeLimits | undefined> {
    let limits: TimeLimits | undefined;
    for (let missing = this.#missingFor(query); missing.length > 0; missing = this.#missingFor(query)) {
      const rows = await ask((definitionsQuery ??= new Query(DEFINITIONS, [NAME_ARRAY], true)), [arrayText(missing)]);
      for (const name of missing) this.#definitions.set(name, rows ? [] : [UNREADABLE]);
      for (const row of rows ?? []) this.#note(row);
      limits = timeLimitsIn(rows?.find(([name]) => name === null)?.[3]);
    }
    return limits;
  }

  #note(row: Row): void {
    const [name, onlyOnWrite, isOrdinary, parents] = row;
    if (!name) return;
    if (onlyOnWrite !== null) return void this.#definitions.get(name)?.push(definitionOf(row));
    // Schemas are not told apart.
    const namesake = this.#relations.get(name);
    this.#relations.set(name, {
      isOrdinary: isOrdinary === "t" && namesake?.isOrdinary !== false,
      parents: [...(namesake?.parents ?? []), ...(JSON.parse(parents ?? "[]") as string[])],
    });
  }

  forget(): void {
    this.#relations = new Map();
    this.#footprints = new WeakMap();
    this.#definitions = new Map();
    this.#verdicts = new WeakMap();
    this.#startedAt = monotonicTime();
  }

  forgetIfOld(): boolean {
    const isOld = monotonicTime() - this.#startedAt > SHELF_LIFE_MS || this.#definitions.size > MOST_NAMES;
    if (isOld) this.forget();
    return isOld;
  }

  #missingFor(query: Query): string[] {
    return [...new Set([...this.#follow(query, "trusts").missing, ...this.#follow(query, "doubts").missing])];
  }

  /** Many functions are declared IMMUTABLE only for an index, and do read tables. A footprint must have those. */
  #follow({ tokens }: Query, immutable: "trusts" | "doubts"): { reach: Reach; missing: string[]; names: string[] } {
    const visited = { reading: new Set<string>(), writing: new Set<string>() };
    const missing = new Set<string>();
    const pending: Code[] = [readStatement(tokens)];
    let reach = NOTHING;
    for (const code of pending) {
      reach |= code.reach;
      if (reach === ANYTHING || !this.#asks) return { reach, missing: [], names: [] };
      const seen = code.writes ? visited.writing : visited.reading;
      for (const written of code.names) {
        const name = written.slice(0, LONGEST_NAME);
        if (seen.has(name)) continue;
        seen.add(name);
        const definitions = this.#definitions.get(name);
        if (!definitions) missing.add(name);
        for (const next of definitions ?? []) {
          if (next.isImmutable && immutable === "trusts") continue;
          if (code.writes || !next.onlyOnWrite) pending.push({ ...next, writes: code.writes || next.writes });
        }
      }
    }
    return { reach, missing: [...missing], names: [...visited.reading, ...visited.writing] };
  }
}
