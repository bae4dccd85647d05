import { monotonicTime } from "../monotonic-clock.ts";
import { arrayParameter, type Run } from "./array-parameter.ts";
import { type Batch, rowAt } from "./batch-values.ts";
import type { BatchResult } from "./batch.ts";
import type { Connection, RunOptions } from "./connection.ts";
import { runsOfDistinctKeys } from "./distinct-keys.ts";
import type { Parameter } from "./outbox.ts";
import { Query } from "./query.ts";
import { Reply, type ServerMessage } from "./reply.ts";
import { askForPlan, type Plan, stillHolds } from "./set-plan.ts";
import { numbersUpTo, type SetShape, setShapeOf } from "./set-shape.ts";
import type { TimeLimits } from "./time-limits.ts";
import { CheckedSizes, suitsGenericPlan } from "./value-checks.ts";

/** Below this, asking the catalog costs more than it saves. */
const FEWEST_ELEMENTS = 32;
/** It is asked again in each transaction, which pays only for one that has sent so many. */
const FEWEST_IN_LATER_TRANSACTION = 128;
/** Errors of one element's data or row. The whole set is undone, and the elements then run in turn to find it. */
const OF_AN_ELEMENT = /^(0A|2[0-3]|40001|40P01|4[24]|54|55P03|P0)/;
const HARMLESS: RunOptions = { harmless: true };
const CANCELLED = "57014";
/** A set that meets a lock gives way, so that the elements wait in their own order, each for its own time. */
const LONGEST_LOCK_WAIT_MS = 20;
const SET_LOCK_TIMEOUT = "select pg_catalog.set_config('lock_timeout', $1, true)";

const shapes = new WeakMap<Query, SetShape | undefined>();
const plans = new WeakMap<Connection, { epoch: number; byQuery: Map<string, Plan | undefined> }>();
const unplanned = new WeakMap<Connection, { epoch: number; elements: number }>();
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

// Parsing locks the table against other sessions' DDL, so the answer holds until the epoch ends.
async function planFor(
  connection: Connection,
  query: Query,
  shape: SetShape,
  { begin }: RunOptions,
): Promise<Plan | undefined> {
  const known = plans.get(connection);
  if (known?.epoch === connection.epoch && known.byQuery.has(query.key)) return known.byQuery.get(query.key);
  const options = { begin: begin === true, isolate: true };
  const earlier = known?.byQuery.get(query.key);
  const holds = earlier && (await stillHolds(connection, query, shape, earlier, options));
  const plan = holds ? earlier : await askForPlan(connection, query, shape, options);
  const byQuery = known?.epoch === connection.epoch ? known.byQuery : new Map<string, Plan | undefined>();
  plans.set(connection, { epoch: connection.epoch, byQuery: byQuery.set(query.key, plan) });
  return plan;
}
