import { batchOfRows } from "../sql/batch-values.ts";
import type { Connection, RunOptions } from "../sql/connection.ts";
import { Query } from "../sql/query.ts";
import { Reply, type ServerMessage } from "../sql/reply.ts";
import { type CountedSet, countedSetFor, setLockTimeout } from "../sql/set-based.ts";
import { groupBy, type Step, type Subject } from "./answers.ts";
import { MOMENT } from "./look-ups.ts";

const HARMLESS: RunOptions = { harmless: true };
const SAVEPOINT = new Query("savepoint ecpg2ts_ahead", [], true);
const RELEASE = new Query("release ecpg2ts_ahead", [], true);
const UNDO = "rollback to ecpg2ts_ahead; release ecpg2ts_ahead";
/** A batch that meets a lock gives way, so that the program waits at the row where it would have. */
const LONGEST_LOCK_WAIT_MS = 5;
/** Sent in pieces of this size, so that the server works while the rest is written. */
const PIECE_BYTES = 16 * 1024;

export interface Sent {
  /** For each step that has run. Where a set has failed, no step is to blame. */
  readonly replies: ReadonlyMap<Step, Reply>;
  readonly error: ServerMessage | undefined;
  /** From after the last one. */
  readonly moment: string | null | undefined;
}

const meet = (a: ReadonlySet<string>, b: ReadonlySet<string>): boolean => [...a].some((name) => b.has(name));

/** Whether one statement can see what the other changes. */
export const shareTables = (a: Subject, b: Subject): boolean => meet(a.footprint.tables, b.footprint.tables);

/** The statements whose runs can all go at once: no other one meets their tables, not even through a foreign key. */
async function setsAmong(connection: Connection, steps: readonly Step[]): Promise<Map<Subject, [CountedSet, Step[]]>> {
  const groups = groupBy(steps, ({ question }) => question.subject);
  const subjects = [...groups.keys()];
  const sets = new Map<Subject, [CountedSet, Step[]]>();
  for (const [subject, own] of groups) {
    if (!subject.footprint.writes || subjects.some((other) => other !== subject && shareTables(subject, other)))
      continue;
    const batch = batchOfRows(own.map(({ question }) => question.values));
    const set = await countedSetFor(
      connection,
      subject.query,
      batch,
      own.some(({ guess }) => guess.count === 0),
    );
    if (set) sets.set(subject, [set, own]);
  }
  // An UPDATE that can go as a set changes no key.
  const changers = subjects.filter(
    (subject) => subject.footprint.writes && sets.get(subject)?.[0].command !== "update",
  );
  for (const child of subjects) {
    for (const parent of changers) {
      if (child === parent || !meet(child.footprint.parents, parent.footprint.tables)) continue;
      sets.delete(child);
      sets.delete(parent);
    }
  }
  return sets;
}

/** Runs the steps behind a savepoint, in one round trip. `keepChanges` or `undoChanges` must follow. */
export async function sendChanges(connection: Connection, steps: readonly Step[], asSets: boolean): Promise<Sent> {
  const { wire } = connection;
  const { lock } = await connection.foresight.timeLimits();
  const sets = asSets ? await setsAmong(connection, steps) : new Map<Subject, [CountedSet, Step[]]>();
  const replies = new Map<Step, Reply>();
  const all = await connection.flight(HARMLESS, () => {
    connection.control(SAVEPOINT);
    const queued = [setLockTimeout(connection, Math.min(lock || Infinity, LONGEST_LOCK_WAIT_MS))];
    for (const [set] of sets.values()) queued.push(...set.queue());
    for (const step of steps) {
      const { subject, values } = step.question;
      if (sets.has(subject)) continue;
      const { reply } = subject.put(connection, values);
      replies.set(step, reply);
      queued.push(reply);
      if (wire.backlog > PIECE_BYTES) wire.flush();
    }
    queued.push(setLockTimeout(connection, lock), connection.queue(MOMENT, [], HARMLESS));
    return queued;
  });
  for (const [set, own] of sets.values()) {
    const counts = set.counts();
    own.forEach((step, at) => counts && replies.set(step, withCount(step.guess, counts[at] ?? 0)));
  }
  return { replies, error: all.find((reply) => reply.error)?.error, moment: all.at(-1)?.rows[0]?.[0] };
}

/**
 * As `sendChanges`, for steps that must not run twice. They wait for their locks, and a failure leaves those before it
 * as the program's own statement would: with `isolate` in the transaction, and otherwise in a failed one.
 */
export async function sendOnce(connection: Connection, steps: readonly Step[], isolate: boolean): Promise<Sent> {
  const { wire } = connection;
  const replies = new Map<Step, Reply>();
  const all = await connection.flight(HARMLESS, () => {
    connection.control(SAVEPOINT);
    for (const step of steps) {
      if (isolate) connection.savepoint();
      const { subject, values } = step.question;
      // `put` may use a statement that has gone stale, and here its failure would be taken for the program's.
      const reply = subject.declares ? subject.put(connection, values).reply : connection.queue(subject.query, values);
      replies.set(step, reply);
      if (isolate) connection.release();
      if (wire.backlog > PIECE_BYTES) wire.flush();
    }
    return [...replies.values(), connection.queue(MOMENT, [], HARMLESS)];
  });
  if (isolate && !all.at(-1)?.error) await connection.undo();
  return { replies, error: all.find((reply) => reply.error)?.error, moment: all.at(-1)?.rows[0]?.[0] };
}

function withCount(guess: Reply, count: number): Reply {
  return guess.count === count ? guess : Object.assign(new Reply(), { tag: guess.tag.replace(/\d+$/, String(count)) });
}

export async function keepChanges(connection: Connection): Promise<void> {
  if (connection.wire.status === "E") return;
  await connection.flight(HARMLESS, () => {
    connection.control(RELEASE);
    return [];
  });
}

export async function undoChanges(connection: Connection): Promise<void> {
  connection.wire.query(UNDO);
  await connection.wire.send();
  // The locks that kept other sessions' DDL away are gone too.
  connection.epoch++;
}
