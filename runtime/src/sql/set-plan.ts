import type { Connection, RunOptions } from "./connection.ts";
import { arrayText, Query } from "./query.ts";
import { Reply, type Row } from "./reply.ts";
import type { SetShape } from "./set-shape.ts";
import { TIME_LIMITS_AS_TEXT, type TimeLimits, timeLimitsIn } from "./time-limits.ts";
import { ARRAY_OF, NAME_ARRAY, OID, OID_ARRAY } from "./type-oids.ts";

const NUMBERS = ARRAY_OF[OID.int4] ?? 0;
/** In a plan as text. The subqueries that hide the arrays are indented otherwise. */
const JOIN_OR_ITS_INPUT = /^(?: {2}| {8})-> +(.*)/;

/**
 * Gives the array type of each parameter, or no row if the difference could show: through a trigger, rule or policy,
 * a row that refers to its own table, a sequence that a second attempt would advance again, a function that looks
 * at the database, or a unique index that is checked in another order.
 * Subqueries hide the parameters from the planner, which then keeps one plan: planning takes longer than running.
 */
const ARRAY_TYPES_IF_UNOBSERVABLE = `
select array(select case when typdelim = ',' and typtype <> 'c' then typarray else 0 end
  from unnest((select $6)) with ordinality as p (oid, n) left join pg_type using (oid) order by n), ${TIME_LIMITS_AS_TEXT}
from pg_class t
where t.oid = to_regclass((select $1)) and relkind = 'r' and not (relhasrules or relrowsecurity or relhassubclass)
  and not exists (select from pg_trigger where tgrelid = t.oid and not tgisinternal)
  and not exists (select from pg_constraint
    where confrelid = t.oid and (conrelid = t.oid or (select $2) = 'delete' and confdeltype not in ('a', 'r')))
  and not exists (select from pg_constraint c join pg_depend d on (d.classid, d.objid) = (c.tableoid, c.oid)
    where conrelid = t.oid and refclassid = 'pg_proc'::regclass)
  and not exists (select from pg_proc where proname = any ((select $5)::name[]) and (provolatile = 'v' or provolatile = 's'
    and pronamespace not in ('pg_catalog'::regnamespace, pg_my_temp_schema())))
  and not exists (select from (select *, row_number() over (order by attnum) as place from pg_attribute
      where attrelid = t.oid and attnum > 0 and not attisdropped) a,
    lateral (select attname = any ((select $3)::name[]) or place <= (select $4) as assigned) given
    where exists (select from pg_collation c where c.oid = attcollation and not collisdeterministic)
    or (select $2) = 'update' and (attgenerated <> '' or assigned and exists (select from pg_index
      where indrelid = t.oid and (indisunique or indisexclusion)
      and (attnum = any (indkey) or indexprs is not null or indpred is not null)))
    or (select $2) = 'insert' and not assigned and (attidentity <> '' or exists (select from pg_attrdef
      where (adrelid, adnum) = (t.oid, attnum) and pg_get_expr(adbin, adrelid) ~ 'statement_timestamp') or exists (select from pg_attrdef f
      join pg_depend d on (d.classid, d.objid) = (f.tableoid, f.oid) where (adrelid, adnum) = (t.oid, attnum)
      and (refclassid = 'pg_proc'::regclass or refclassid = 'pg_class'::regclass and refobjid <> t.oid))))`;

/** With its types stated, it stays prepared from one transaction to the next. */
const FACT_TYPES = [OID.text, OID.text, NAME_ARRAY, OID.int4, NAME_ARRAY, OID_ARRAY];

export interface Plan {
  readonly query: Query;
  readonly counted: Query | undefined;
  readonly types: readonly number[];
  readonly limits: TimeLimits;
  /** What the catalog has answered. */
  readonly facts: string;
}

let catalogQuery: Query | undefined;

function questionOf({ table, command, assigned, width, functions }: SetShape, types: readonly number[]) {
  const names = [arrayText(assigned ?? []), String(assigned ? 0 : width), arrayText(functions)];
  const query = (catalogQuery ??= new Query(ARRAY_TYPES_IF_UNOBSERVABLE, FACT_TYPES, true));
  return { query, values: [table, command, ...names, `{${types.join()}}`], harmless: true };
}

const explained = ({ text, types }: Query) => ({
  query: new Query(`explain (costs off) ${text}`, types, false),
  values: types.map(() => "{}"),
  harmless: true,
});

/** Rows are changed, and so stored, in the order of the elements only if those drive a nested loop. */
function keepsOrder(lines: readonly Row[] = []): boolean {
  const [join, outer = ""] = lines.flatMap(([line]) => JOIN_OR_ITS_INPUT.exec(line ?? "")?.[1] ?? []);
  return join === "Nested Loop" && /^(Subquery Scan|ProjectSet)/.test(outer);
}

/** Undefined if running the statement as a set could be noticed. */
export async function askForPlan(
  connection: Connection,
  query: Query,
  shape: SetShape,
  options: RunOptions,
): Promise<Plan | undefined> {
  const types = (await connection.describe(query, options)).parameterTypes;
  if (!types) return undefined;
  const question = questionOf(shape, types);
  const row = (await connection.ask(question.query, question.values))?.[0] ?? [];
  const arrayTypes = row[0]?.slice(1, -1).split(",").map(Number);
  const limits = timeLimitsIn(row[1]);
  if (!limits || !arrayTypes?.every((type) => type > 0)) return undefined;
  const asSet = new Query(shape.text, arrayTypes, true);
  const explain = shape.command === "insert" ? undefined : explained(asSet);
  if (explain && !keepsOrder(await connection.ask(explain.query, explain.values))) return undefined;
  const counted = shape.counted ? new Query(shape.counted, [...arrayTypes, NUMBERS], true) : undefined;
  return { query: asSet, counted, types, limits, facts: row.join() };
}

/** Asks the same of an earlier transaction's plan, in one round trip. */
export async function stillHolds(
  connection: Connection,
  query: Query,
  shape: SetShape,
  plan: Plan,
  options: RunOptions,
): Promise<boolean> {
  const [described, facts, order] = await connection.flight({ ...options, harmless: true }, () => {
    const reply = new Reply();
    connection.wire.parse(reply, "", query.text, query.types);
    connection.wire.describe(reply, "S", "");
    const questions = [questionOf(shape, plan.types), ...(shape.command === "insert" ? [] : [explained(plan.query)])];
    return [reply, ...questions.map((question) => connection.put(question, false).reply)];
  });
  const isAsBefore = described?.parameterTypes?.join() === plan.types.join() && facts?.rows[0]?.join() === plan.facts;
  return isAsBefore && (!order || keepsOrder(order.rows));
}
