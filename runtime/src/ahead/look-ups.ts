import { arrayParameter } from "../sql/array-parameter.ts";
import { batchOfRows } from "../sql/batch-values.ts";
import { answerTo, type Connection, type RunOptions } from "../sql/connection.ts";
import type { Parameter } from "../sql/outbox.ts";
import { Query } from "../sql/query.ts";
import { Reply, type ServerMessage } from "../sql/reply.ts";
import { lookUpForEach, numbersUpTo } from "../sql/set-shape.ts";
import { ARRAY_OF, OID } from "../sql/type-oids.ts";
import { showsPlan, suitsGenericPlan } from "../sql/value-checks.ts";
import { groupBy, type Question, type Subject } from "./answers.ts";

const FEWEST_FOR_SET = 8;
const ASIDE: RunOptions = { isolate: true, harmless: true };
/** It reads differently once any other session has committed. */
export const MOMENT = new Query("select pg_catalog.pg_current_snapshot()", [], true);

export interface Fetched {
  /** A question is missing if one before it has failed. */
  readonly replies: ReadonlyMap<Question, Reply>;
  /** From before the first was read. */
  readonly moment: string | null | undefined;
  readonly error: ServerMessage | undefined;
}

interface SetForm {
  readonly types: readonly number[];
  readonly query: Query;
}

/** Reads the answers, once they have come. */
type Collector = (replies: Map<Question, Reply>) => void;

/** Null where a query has none, or it has failed. */
const setForms = new WeakMap<Query, SetForm | null>();

function noteTypes(connection: Connection, query: Query, types: readonly number[] | undefined): void {
  if (!types || setForms.has(query)) return;
  const arrays = types.flatMap((type) => ARRAY_OF[type] ?? []);
  const suits = connection.valueChecks ? suitsGenericPlan(query) : !showsPlan(query);
  const hasForm = suits && types.length > 0 && arrays.length === types.length;
  const allTypes = [...arrays, ARRAY_OF[OID.int4] ?? 0];
  setForms.set(query, hasForm ? { types, query: new Query(lookUpForEach(query), allTypes, true) } : null);
}

function queueEach(connection: Connection, subject: Subject, questions: readonly Question[], all: Reply[]): Collector {
  const sent = questions.map(({ values }) => subject.put(connection, values));
  for (const { reply } of sent) all.push(reply);
  return (replies) =>
    sent.forEach((each, at) => {
      const [reply, question] = [answerTo(each), questions[at]];
      if (question && !reply.skipped) replies.set(question, reply);
      if (at === 0 && subject.wanted === "row") noteTypes(connection, subject.query, reply.parameterTypes);
    });
}

/** Undefined if these values cannot go as arrays. */
function queueSet(connection: Connection, { query, wanted }: Subject, questions: readonly Question[], all: Reply[]) {
  const isWorthIt = wanted === "row" && questions.length >= FEWEST_FOR_SET && connection.fastPaths.has("set-based");
  const form = isWorthIt && setForms.get(query);
  if (!form) return undefined;
  const { parameters, length } = batchOfRows(questions.map(({ values }) => values));
  const arrays = form.types.map((type, at) => arrayParameter(parameters[at] ?? [], { from: 0, to: length }, type));
  if (!arrays.every((array): array is Parameter => array !== undefined)) return undefined;
  // Another session may have changed a column's type, so the statement itself says what it takes and gives.
  const described = new Reply();
  connection.wire.parse(described, "", query.text, query.types);
  connection.wire.describe(described, "S", "");
  const found = connection.queue(form.query, [...arrays, numbersUpTo(length)], ASIDE);
  all.push(described, found);
  return (replies: Map<Question, Reply>): void => {
    if (found.error || found.notices) setForms.set(query, null);
    if (found.error || found.notices || found.skipped) return;
    if (described.parameterTypes?.join() !== form.types.join()) return void setForms.delete(query);
    const answers = questions.map((question) => {
      const reply = new Reply();
      reply.columns = described.columns;
      replies.set(question, reply);
      return reply;
    });
    for (const row of found.rows) answers[Number(row[0])]?.rows.push(row.slice(1));
  };
}

/** Runs look-ups in one round trip, those of one statement as a set where that gives the same. */
export async function fetchAll(connection: Connection, questions: Iterable<Question>): Promise<Fetched> {
  const collectors: Collector[] = [];
  const all = await connection.flight(ASIDE, () => {
    const queued = [connection.queue(MOMENT, [], ASIDE)];
    for (const [subject, own] of groupBy(questions, (question) => question.subject))
      collectors.push(queueSet(connection, subject, own, queued) ?? queueEach(connection, subject, own, queued));
    return queued;
  });
  const replies = new Map<Question, Reply>();
  for (const collect of collectors) collect(replies);
  return { replies, moment: all[0]?.rows[0]?.[0], error: all.find((reply) => reply.error)?.error };
}
