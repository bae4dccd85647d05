import { monotonicTime } from "../monotonic-clock.ts";
import { arrayParameter, type Run } from "./array-parameter.ts";
import { type Batch, rowAt } from "./batch-values.ts";
import type { BatchResult } from "./batch.ts";
import type { Connection, RunOptions } from "./connection.ts";
import { runsOfDistinctKeys } from "./distinct-keys.ts";
import type { Parameter } from "./outbox.ts";
import { arrayText, Query } from "./query.ts";
import { Reply, type ServerMessage } from "./reply.ts";
import { numbersUpTo, type SetShape, setShapeOf } from "./set-shape.ts";
import { TIME_LIMITS_AS_TEXT, type TimeLimits, timeLimitsIn } from "./time-limits.ts";
import { ARRAY_OF, NAME_ARRAY, OID, OID_ARRAY } from "./type-oids.ts";
import { CheckedSizes, suitsGenericPlan } from "./value-checks.ts";

/** Below this, asking the catalog costs more than it saves. */
const FEWEST_ELEMENTS = 32;
/** It is asked again in each transaction, which pays only for one that has sent so many. */
const FEWEST_IN_LATER_TRANSACTION = 128;
/** Errors of one element's data or row. The whole set is undone, and the elements then run in turn to find it. */
const OF_AN_ELEMENT = /^(0A|2[0-3]|40001|40P01|4[24]|54|55P03|P0)/;
const NUMBERS = ARRAY_OF[OID.int4] ?? 0;
const HARMLESS: RunOptions = { harmless: true };
const CANCELLED = "57014";
/** A set that meets a lock gives way, so that the elements wait in their own order, each for its own time. */
const LONGEST_LOCK_WAIT_MS = 20;
/** In a plan as text. The subqueries that hide the arrays are indented otherwise. */
const JOIN_OR_ITS_INPUT = /^(?: {2}| {8})-> +(.*)/;
const SET_LOCK_TIMEOUT = "select pg_catalog.set_config('lock_timeout', $1, true)";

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

interface Plan {
  readonly query: Query;
  readonly counted: Query | undefined;
  readonly types: readonly number[];
  readonly limits: TimeLimits;
}

const shapes = new WeakMap<Query, SetShape | undefined>();
const plans = new WeakMap<Connection, { epoch: number; byQuery: Map<string, Plan | undefined> }>();
const unplanned = new WeakMap<Connection, { epoch: number; elements: number }>();
let catalogQuery: Query | undefined;
let lockTimeoutQuery: Query | undefined;

function isWorthPlanning(connection: Connection, { length }: Batch): boolean {
  const { epoch } = connection;
  if ((plans.get(connection)?.epoch ?? epoch) === epoch) return true;
  const earlier = unplanned.get(connection);
  const elements = (earlier?.epoch === epoch ? earlier.elements : 0) + length;
  unplanned.set(connection, { epoch, elements });
  return elements >= FEWEST_IN_LATER_TRANSACTION;
}

/** Undefined if running the batch as a set could be noticed. */
async function setFor(connection: Connection, query: Query, batch: Batch, options: RunOptions) {
  if (!shapes.has(query)) shapes.set(query, setShapeOf(query));
  const shape = shapes.get(query);
  const inTransaction = connection.wire.status === "T" || (connection.idle && options.begin);
  if (!shape || batch.length < FEWEST_ELEMENTS || !inTransaction) return undefined;
  // An element that finds no row is not computed in a set, so its errors must be those that `checkSizes` finds.
  const checksEarly = connection.valueChecks !== undefined && shape.command !== "insert";
  if (checksEarly && !suitsGenericPlan(query)) return undefined;
  // With `isolate`, the other way takes a savepoint for each element, and is never the quicker.
  if (!options.isolate && !isWorthPlanning(connection, batch)) return undefined;
  const plan = await planFor(connection, query, shape, options);
  if (plan?.types.length !== batch.parameters.length) return undefined;
  const whole = { from: 0, to: batch.length };
  const runs = shape.command === "insert" ? [whole] : runsOfDistinctKeys(batch, shape.keys, plan.types);
  const arrays = runs?.map((run) => plan.types.map((type, i) => arrayParameter(batch.parameters[i]!, run, type)));
  if (!runs || !arrays?.every((values): values is Parameter[] => !values.includes(undefined))) return undefined;
  return { shape, plan, runs, arrays, checksEarly };
}

/** A set for the caller's own flight, which tells each element's row count. */
export interface CountedSet {
  readonly command: SetShape["command"];
  queue(): Reply[];
  /** Undefined if it has failed, or given a warning. */
  counts(): Int32Array | undefined;
}

/** `mayMiss` says that some elements are expected to find no row. */
export async function countedSetFor(
  connection: Connection,
  query: Query,
  batch: Batch,
  mayMiss: boolean,
): Promise<CountedSet | undefined> {
  const set = await setFor(connection, query, batch, HARMLESS);
  if (!set) return undefined;
  const { shape, plan, runs, arrays, checksEarly } = set;
  let replies: Reply[] = [];
  const queueRun = ({ from, to }: Run, at: number): Reply =>
    plan.counted
      ? connection.queue(plan.counted, [...(arrays[at] ?? []), numbersUpTo(to - from)], HARMLESS)
      : connection.queue(plan.query, arrays[at] ?? [], HARMLESS);
  return {
    command: shape.command,
    queue() {
      const checked = checksEarly && mayMiss ? [checkSizes(connection, query, batch, plan)] : [];
      return [...checked, ...(replies = runs.map(queueRun))];
    },
    counts() {
      if (replies.some(({ error, skipped, notices }) => error ?? notices ?? skipped)) return undefined;
      const counts = new Int32Array(batch.length).fill(plan.counted ? 0 : 1);
      runs.forEach(({ from }, at) => replies[at]?.rows.forEach(([number]) => counts[from + Number(number)]!++));
      return counts;
    },
  };
}

/** Runs a batch as one statement over arrays. Undefined if that could be noticed, or an element is at fault. */
export async function runAsSet(
  connection: Connection,
  query: Query,
  batch: Batch,
  options: RunOptions,
): Promise<BatchResult | undefined> {
  const set = await setFor(connection, query, batch, options);
  if (!set) return undefined;
  const { plan, arrays, checksEarly } = set;
  const { limits } = plan;
  const startedAt = monotonicTime();
  let replies: Reply[] = [];
  const all = await connection.flight(HARMLESS, () => {
    connection.savepoint();
    const checked = checksEarly ? [checkSizes(connection, query, batch, plan)] : [];
    const hurried = setLockTimeout(connection, Math.min(limits.lock || Infinity, LONGEST_LOCK_WAIT_MS));
    replies = arrays.map((values) => connection.queue(plan.query, values, HARMLESS));
    const restored = setLockTimeout(connection, limits.lock);
    connection.release();
    return [...checked, hurried, ...replies, restored];
  });
  const error = all.find((reply) => reply.error)?.error;
  const again = error !== undefined && (OF_AN_ELEMENT.test(error.code) || timedOut(error, limits, startedAt));
  if (again && error.code === CANCELLED) shapes.set(query, undefined);
  if (again || options.isolate) await connection.undo();
  if (again) return undefined;
  const count = error ? 0 : replies.reduce((sum, reply) => sum + reply.count, 0);
  const notices = replies.flatMap((reply) => reply.notices ?? []);
  return { done: error ? 0 : batch.length, count, error, notices, rows: [], columns: undefined };
}

/** The time was the whole set's, and each element may have as much. A request to cancel has the same code. */
const timedOut = ({ code }: ServerMessage, { statement }: TimeLimits, startedAt: number): boolean =>
  code === CANCELLED && statement > 0 && monotonicTime() - startedAt >= statement;

export function setLockTimeout(connection: Connection, milliseconds: number): Reply {
  lockTimeoutQuery ??= new Query(SET_LOCK_TIMEOUT);
  return connection.queue(lockTimeoutQuery, [String(milliseconds)], HARMLESS);
}

/** Has the statement planned, and not run, with each element that is larger than those before it. */
function checkSizes({ wire }: Connection, query: Query, batch: Batch, { types }: Plan): Reply {
  const reply = new Reply();
  const sizes = new CheckedSizes(types);
  for (let element = 0; element < batch.length; element++) {
    const values = rowAt(batch, element);
    if (!sizes.grow(values)) continue;
    wire.parse(reply, "", query.text, query.types);
    wire.bind(reply, "", "", values);
  }
  return reply;
}

/** Rows are changed, and so stored, in the order of the elements only if those drive a nested loop. */
async function keepsOrder(connection: Connection, query: Query): Promise<boolean> {
  const explain = new Query(`explain (costs off) ${query.text}`, query.types, false);
  const lines = await connection.ask(
    explain,
    query.types.map(() => "{}"),
  );
  const [join, outer = ""] = (lines ?? []).flatMap(([line]) => JOIN_OR_ITS_INPUT.exec(line ?? "")?.[1] ?? []);
  return join === "Nested Loop" && /^(Subquery Scan|ProjectSet)/.test(outer);
}

// Parsing locks the table against other sessions' DDL, so the answer holds until the epoch ends.
async function planFor(
  connection: Connection,
  query: Query,
  shape: SetShape,
  { begin }: RunOptions,
): Promise<Plan | undefined> {
  const known = plans.get(connection);
  if (known?.epoch === connection.epoch && known.byQuery.has(query.key)) return known.byQuery.get(query.key);
  const types = (await connection.describe(query, { begin: begin === true, isolate: true })).parameterTypes;
  if (!types) return undefined;
  const { table, command, assigned, width, functions } = shape;
  const facts = [table, command, arrayText(assigned ?? []), String(assigned ? 0 : width), arrayText(functions)];
  catalogQuery ??= new Query(ARRAY_TYPES_IF_UNOBSERVABLE, FACT_TYPES, true);
  const [answer, limitsText] = (await connection.ask(catalogQuery, [...facts, `{${types.join()}}`]))?.[0] ?? [];
  const arrayTypes = answer?.slice(1, -1).split(",").map(Number);
  const limits = timeLimitsIn(limitsText);
  const asSet = arrayTypes?.every((type) => type > 0) ? new Query(shape.text, arrayTypes, true) : undefined;
  const suits = asSet && limits && (command === "insert" || (await keepsOrder(connection, asSet)));
  const counted = asSet && shape.counted ? new Query(shape.counted, [...asSet.types, NUMBERS], true) : undefined;
  const plan = suits ? { query: asSet, counted, types, limits } : undefined;
  const byQuery = known?.epoch === connection.epoch ? known.byQuery : new Map<string, Plan | undefined>();
  plans.set(connection, { epoch: connection.epoch, byQuery: byQuery.set(query.key, plan) });
  return plan;
}
