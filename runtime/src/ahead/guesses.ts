import { Fault } from "../fault.ts";
import { monotonicTime } from "../monotonic-clock.ts";
import type { BoundQuery, Connection } from "../sql/connection.ts";
import type { Footprint } from "../sql/footprint.ts";
import type { Query } from "../sql/query.ts";
import { Reply, type ServerMessage } from "../sql/reply.ts";
import { type Question, type Step, Subject, type Wanted } from "./answers.ts";
import { keepChanges, sendChanges, sendOnce, shareTables, undoChanges } from "./changes.ts";
import { leadsIn } from "./leads.ts";
import { fetchAll } from "./look-ups.ts";
import { Numbers } from "./numbers.ts";

const CANCELLED = "57014";
const NOT_REPEATED =
  "a loop under runAhead took another path when it was rewound; list all that it changes, or set ECPG2TS_FAST_PATHS_OFF=run-ahead";
/** Of look-ups whose keys come from other look-ups. */
const MOST_LEVELS = 4;
const MOST_STEPS = 10_000;
const MOST_BYTES = 4 << 20;

/** Why the turns must run again. */
export interface Setback {
  /** The turns before this one were right. */
  readonly turn: number;
  /** Something has been learnt, so that another pass can get further. Otherwise that turn must wait. */
  readonly mayPass: boolean;
}

const GIVE_UP: Setback = { turn: 0, mayPass: false };

/** What sending some steps has shown. */
interface Verdict {
  readonly setback?: Setback | undefined;
  readonly moment?: string | null | undefined;
}

/** Steps that have run for good, and the failure of the one after them. The next pass must ask just these. */
interface Script {
  readonly steps: readonly Step[];
  readonly failure: Reply;
}

/** The last answer of each look-up that found a row, and the last row count of each change. */
const usualAnswers = new WeakMap<Query, Reply>();

const oneRowChanged = ({ tokens }: Query): Reply => {
  const command = tokens[0]?.key.toUpperCase();
  return Object.assign(new Reply(), { tag: command === "INSERT" ? "INSERT 0 1" : `${command} 1` });
};

/** Answers the statements of some turns without the server, and then finds out whether it was right. */
export class Guesses {
  readonly connection: Connection;
  /** The statements of this pass. */
  steps: Step[] = [];
  /** The statements that the server has run in vain. */
  undone = 0;
  flights = 0;
  #pass = 1;
  #bytes = 0;
  readonly #subjects = new Map<Query, Subject>();
  /** The look-ups that were given a stand-in, each with its first turn. */
  readonly #wanted = new Map<Question, number>();
  /** The database's state when the oldest answer was read. */
  #moment: string | null | undefined;
  #asSets: boolean;
  #hasSent = false;
  /** A failure undoes only its own statement. */
  #isolates = false;
  #script: Script | undefined;
  readonly #cursorEpoch: number;
  readonly #numbers: Numbers;

  constructor(connection: Connection) {
    this.connection = connection;
    this.#cursorEpoch = connection.cursorEpoch;
    this.#numbers = new Numbers(connection);
    this.#asSets = connection.fastPaths.has("set-based");
  }

  get isReplaying(): boolean {
    return this.#script !== undefined;
  }

  get isFull(): boolean {
    return this.steps.length >= MOST_STEPS || this.#bytes >= MOST_BYTES;
  }

  /** Whether a step takes from a sequence. */
  get draws(): boolean {
    return [...this.#subjects.values()].some(draws);
  }

  /** Undefined if the statement has to run. */
  answer(statement: BoundQuery, wanted: Wanted, turn: number): Reply | undefined | Promise<Reply | undefined> {
    if (this.#script) return this.#replay(this.#script, statement);
    this.#isolates = statement.isolate === true;
    const { wire, foresight } = this.connection;
    const mayRun = wire.status === "T" || (wire.status === "I" && wanted === "row" && !statement.begin);
    const subject =
      mayRun && !wire.lost && !foresight.isOverdue && !this.isFull && this.#subjectOf(statement.query, wanted);
    if (!subject) return undefined;
    const { sequence, writes } = subject.footprint;
    if (sequence) return wire.status === "T" ? this.#draw(subject, sequence, turn) : undefined;
    // Until a row count was wrong, no change needs to be found again.
    const question =
      writes && !subject.hasAnswers ? unasked(subject, statement.values) : subject.question(statement.values);
    if (subject.usual) return this.#step(question, turn);
    return this.#fetch([question]).then(() => this.#step(question, turn));
  }

  #draw(subject: Subject, sequence: string, turn: number): Reply | undefined | Promise<Reply | undefined> {
    if (!this.#numbers.knows(sequence)) {
      this.flights++;
      return this.#numbers.learn(sequence, MOST_STEPS).then(() => {
        this.connection.cursorEpoch = this.#cursorEpoch;
        return this.#draw(subject, sequence, turn);
      });
    }
    const guess = this.#numbers.next(sequence);
    if (guess) this.steps.push({ question: unasked(subject, []), turn, guess });
    return guess;
  }

  #replay({ steps }: Script, { query }: BoundQuery): Reply | undefined {
    const step = steps[this.steps.length];
    if (step?.question.subject.query !== query) return undefined;
    this.steps.push(step);
    return step.guess;
  }

  #subjectOf(query: Query, wanted: Wanted): Subject | undefined {
    const known = this.#subjects.get(query);
    if (known) return kindOf(known.wanted) === kindOf(wanted) ? known : undefined;
    const footprint = this.connection.foresight.survey.footprintOf(typeof wanted === "string" ? query : wanted.selects);
    if (!footprint || !suits(footprint, wanted)) return undefined;
    // An INSERT may take its numbers from the sequence whose numbers are foretold.
    const clashes = ({ footprint: other }: Subject): boolean => other.draws && !other.sequence !== !footprint.sequence;
    if (footprint.draws && [...this.#subjects.values()].some(clashes)) return undefined;
    const usual = usualAnswers.get(query) ?? (wanted === "count" ? oneRowChanged(query) : undefined);
    const subject = new Subject(query, footprint, wanted, usual);
    this.#subjects.set(query, subject);
    return subject;
  }

  #step(question: Question, turn: number): Reply | undefined {
    const { subject, answers, values } = question;
    if (question.pass !== this.#pass) question.times = 0;
    question.pass = this.#pass;
    const time = question.times++;
    const known = answers[time] ?? (subject.footprint.writes ? undefined : answers.at(-1));
    const guess = known ?? subject.usual;
    if (!guess || !subject.canUse(guess)) return undefined;
    if (!known && !subject.footprint.writes && time === 0) this.#wanted.set(question, turn);
    for (const value of values) this.#bytes += value?.length ?? 0;
    if (guess.rows.length > 1) for (const row of guess.rows) for (const text of row) this.#bytes += text?.length ?? 0;
    this.steps.push({ question, turn, guess });
    return guess;
  }

  async #fetch(questions: Iterable<Question>): Promise<void> {
    const startedAt = monotonicTime();
    const { replies, moment, error } = await fetchAll(this.connection, questions);
    await this.#passOnCancel(error, startedAt);
    this.connection.cursorEpoch = this.#cursorEpoch;
    this.flights++;
    this.#moment ??= moment;
    for (const [question, reply] of replies) this.#learn(question, 0, reply);
  }

  #learn(question: Question, time: number, reply: Reply): void {
    const { subject } = question;
    question.answers[time] = reply;
    // A row that is found mostly leads on to more look-ups, whose keys can then be gathered in the same pass.
    const isUsual = subject.canUse(reply) && (!subject.usual || subject.footprint.writes || reply.rows.length > 0);
    if (!isUsual || subject.usual === reply) return;
    subject.usual = reply;
    usualAnswers.set(subject.query, reply);
  }

  /** Someone has asked the server to cancel the program's statement, and has hit ours. */
  async #passOnCancel(error: ServerMessage | undefined, startedAt: number): Promise<void> {
    if (error?.code !== CANCELLED) return;
    const elapsed = monotonicTime() - startedAt;
    const { statement } = await this.connection.foresight.timeLimits();
    if (statement === 0 || elapsed < statement) this.connection.isCancelled = true;
  }

  /** Fetches the look-ups that were given a stand-in. Undefined if there are none. */
  async fetchWanted(): Promise<Setback | undefined> {
    const [turn] = this.#wanted.values();
    if (turn === undefined) return undefined;
    await this.#fetch(this.#wanted.keys());
    this.#wanted.clear();
    for (let level = 0; level < MOST_LEVELS && !this.connection.isCancelled; level++) {
      const leads = leadsIn(this.steps);
      if (leads.size === 0) break;
      await this.#fetch(leads);
    }
    return this.connection.isCancelled ? GIVE_UP : { turn, mayPass: true };
  }

  /** Has the server run the steps. Undefined if each guess was right; `keep` or `startOver` must follow. */
  async check(): Promise<Setback | undefined> {
    if (this.#script && this.steps.length !== this.#script.steps.length) throw new Fault(NOT_REPEATED, "SIGABRT");
    if (this.#script || this.steps.length === 0) return undefined;
    const wanted = await this.fetchWanted();
    if (wanted || this.connection.isCancelled) return wanted ?? GIVE_UP;
    const used = [...this.#subjects.values()];
    const changes = used.filter(({ footprint }) => footprint.writes);
    // A look-up that can see the changes takes its turn among them.
    const inOrder = new Set(used.filter((subject) => changes.some((change) => shareTables(change, subject))));
    for (const change of changes) inOrder.add(change);
    const ordered = this.steps.filter(({ question }) => inOrder.has(question.subject));
    const early = this.steps.filter(({ question }) => !inOrder.has(question.subject));
    const { setback, moment } = await (changes.some(draws)
      ? this.#sendOnce(ordered, [...inOrder])
      : this.#send(ordered));
    return setback ?? (early.length > 0 && (!moment || moment !== this.#moment) ? this.#readAgain(early) : undefined);
  }

  /** A sequence's numbers cannot be given back. So all that could turn out otherwise is first tried without them. */
  async #sendOnce(steps: readonly Step[], subjects: readonly Subject[]): Promise<Verdict> {
    const doubtful = subjects.filter(({ footprint }) => !footprint.addsOneRow);
    if (doubtful.some((subject) => subjects.some((other) => draws(other) && shareTables(subject, other))))
      return { setback: GIVE_UP };
    if (doubtful.length > 0) {
      const trial = steps.filter(({ question }) => !draws(question.subject));
      const { setback } = await this.#send(trial);
      if (setback) return { setback };
      if (this.#hasSent) await this.#undo(trial.length);
    }
    const startedAt = monotonicTime();
    const { replies, error, moment } = await sendOnce(this.connection, steps, this.#isolates);
    this.#hasSent = true;
    this.flights += 2;
    this.#numbers.forget();
    const wrong = steps.find((step) => !isRight(step, replies.get(step)));
    if (!wrong && !error) return { moment };
    const failure = wrong && replies.get(wrong);
    const sequence = wrong?.question.subject.footprint.sequence;
    if (sequence) this.#numbers.giveUp(sequence);
    if (wrong && failure?.error && !this.connection.wire.lost) {
      this.#script = { steps: this.steps.slice(0, this.steps.indexOf(wrong)), failure };
      return { setback: { turn: wrong.turn, mayPass: true } };
    }
    await this.#undo(steps.length);
    await this.#passOnCancel(error, startedAt);
    return { setback: GIVE_UP };
  }

  async #send(steps: readonly Step[]): Promise<Verdict> {
    const { connection } = this;
    if (steps.length === 0 || connection.idle) {
      this.flights++;
      return { moment: (await fetchAll(connection, [])).moment };
    }
    const startedAt = monotonicTime();
    const { replies, error, moment } = await sendChanges(connection, steps, this.#asSets);
    this.#hasSent = true;
    this.flights += 2;
    const firstWrong = steps.find((step) => !isRight(step, replies.get(step)));
    if (!firstWrong && !error) return { moment };
    await this.#undo(steps.length);
    await this.#passOnCancel(error, startedAt);
    if (connection.isCancelled || connection.wire.lost) return { setback: GIVE_UP };
    if (steps.some((step) => !replies.has(step))) {
      // Only running them in turn tells which one a set has failed at.
      this.#asSets = false;
      return this.#send(steps);
    }
    this.#learnInOrder(steps, replies);
    const reply = firstWrong && replies.get(firstWrong);
    const mayPass = reply !== undefined && firstWrong?.question.subject.canUse(reply) === true;
    return { setback: { turn: firstWrong?.turn ?? 0, mayPass } };
  }

  #learnInOrder(steps: readonly Step[], replies: ReadonlyMap<Step, Reply>): void {
    const times = new Map<Question, number>();
    for (const step of steps) {
      const reply = replies.get(step);
      if (!reply || !step.question.subject.canUse(reply)) return;
      const question = step.question.subject.question(step.question.values);
      const time = times.get(question) ?? 0;
      times.set(question, time + 1);
      reply.columns ??= step.guess.columns;
      this.#learn(question, time, reply);
    }
  }

  /** Another session has committed since the look-ups were read, so they count only if they still give the same. */
  async #readAgain(steps: readonly Step[]): Promise<Setback | undefined> {
    const questions = new Set(steps.map(({ question }) => question));
    for (const { answers } of questions) answers.length = 0;
    await this.#fetch(questions);
    const wrong = steps.find((step) => !isRight(step, step.question.answers[0]));
    return wrong && { turn: wrong.turn, mayPass: !this.connection.isCancelled };
  }

  async #undo(statements: number): Promise<void> {
    this.#hasSent = false;
    this.undone += statements;
    await undoChanges(this.connection);
  }

  async keep(): Promise<void> {
    if (this.#hasSent) await keepChanges(this.connection);
    this.connection.cursorEpoch = this.#cursorEpoch;
    this.connection.owed = this.#script?.failure;
    this.#hasSent = false;
  }

  /** Before the same turns run again. */
  async startOver(mayReplay: boolean): Promise<void> {
    if (!mayReplay) this.#script = undefined;
    if (this.#hasSent && !this.#script) await this.#undo(this.steps.length);
    this.connection.cursorEpoch = this.#cursorEpoch;
    this.steps = [];
    this.#bytes = 0;
    this.#pass++;
    this.#numbers.startOver();
    this.#asSets = this.connection.fastPaths.has("set-based");
  }
}

const draws = ({ footprint }: Subject): boolean => footprint.draws;

const kindOf = (wanted: Wanted): string => (typeof wanted === "string" ? wanted : "rows");

const suits = ({ writes, sequence }: Footprint, wanted: Wanted): boolean =>
  sequence ? wanted === "row" : writes === (wanted === "count");

const unasked = (subject: Subject, values: Question["values"]): Question => ({
  subject,
  values,
  answers: [],
  pass: 0,
  times: 0,
});

const isRight = ({ question: { subject }, guess }: Step, reply: Reply | undefined): boolean =>
  reply === guess || (reply !== undefined && subject.canUse(reply) && subject.isAlike(reply, guess));
