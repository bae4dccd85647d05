import { monotonicTime } from "../monotonic-clock.ts";
import type { BoundQuery, Connection } from "../sql/connection.ts";
import type { Reply } from "../sql/reply.ts";
import type { Wanted } from "./answers.ts";
import { Guesses, type Setback } from "./guesses.ts";
import { HeldFiles } from "./held-files.ts";
import type { Snapshot } from "./snapshot.ts";
import { ahead, type Rewindable } from "./state.ts";
import { Unreal } from "./unreal.ts";

/** Each look-up that needs another's answer for its key takes a pass. */
const MOST_PASSES = 8;
const LONGEST_PASS_MS = 250;
const MOST_HELD_BYTES = 4 << 20;
/** Inner loops that go on for longer may never end, and would leave nothing to gain anyway. */
const MOST_INNER_TURNS = 1 << 20;
const LONGEST_INNER_LOOPS_MS = 1000;
const INNER_TURNS_PER_CHECK = 1024;
// What things cost, in round trips.
const PER_PASS = 0.3;
const PER_STEP_REPEATED = 0.04;
const PER_STEP_UNDONE = 0.25;
const PER_BYTE_SAVED = 1 / 200_000;
/** A turn that computes for longer than this between two statements is not worth running twice. */
const SLOW_STEP_MICROSECONDS = 300;
const MICROSECONDS_PER_ROUND_TRIP = 100;

/** Unwinds the turn to its loop. It is no Error, as it needs no stack trace. */
export class Rewind {
  readonly name = "Rewind";
}

const processorTime = (): number => process.cpuUsage().user;

/**
 * Some turns of a loop that run without the server. Each statement is given a guess, and output is held back. If the
 * server then agrees, all of it counts. If not, all is undone, and the turns run again with what was learnt.
 */
export class Stretch {
  /** The turns of this pass that have ended. */
  turn = 0;
  /** It ends after so many. */
  limit: number;
  /** The turn after `limit` cannot run on guesses. */
  endsAtObstacle = false;
  isKept = false;
  files = new HeldFiles();
  unreal = new Unreal();
  /** Run when it is over. */
  readonly deferred: (() => void)[] = [];
  readonly #snapshot: Snapshot;
  #guesses: Guesses | undefined;
  readonly #saved = new Map<Rewindable, () => void>();
  #setback: Setback | undefined;
  #times: number[] = [];
  #passes = 1;
  #innerTurns = 0;
  #wasCutShort = false;
  #cost: number;
  #startedAt = monotonicTime();
  #processorAtStart = processorTime();
  #processorAtEnd: number | undefined;

  constructor(snapshot: Snapshot, limit: number) {
    this.#snapshot = snapshot;
    this.limit = limit;
    this.#cost = PER_PASS + snapshot.weight * PER_BYTE_SAVED;
  }

  /** The round trips that it has saved. */
  get gain(): number {
    const { steps = [], flights = 0, undone = 0 } = this.#guesses ?? {};
    return (this.isKept ? steps.length : 0) - flights - undone * PER_STEP_UNDONE - this.#cost;
  }

  /** The turns have run for good up to a statement that failed, and this pass only brings the program there. */
  get isReplaying(): boolean {
    return this.#guesses?.isReplaying === true;
  }

  get isDue(): boolean {
    if (this.isReplaying) return false;
    if (this.turn >= this.limit || this.#setback || this.deferred.length > 0) return true;
    const isFull = this.#guesses?.isFull === true || this.files.bytes >= MOST_HELD_BYTES;
    return isFull || monotonicTime() - this.#startedAt > LONGEST_PASS_MS;
  }

  endTurn(): void {
    this.turn++;
    this.#innerTurns = 0;
  }

  /** A replay follows a path that has ended before. */
  countInnerTurn(): void {
    if (++this.#innerTurns % INNER_TURNS_PER_CHECK !== 0 || this.isReplaying) return;
    const isLate = monotonicTime() - this.#startedAt > LONGEST_INNER_LOOPS_MS;
    if (isLate || this.#innerTurns >= MOST_INNER_TURNS || this.files.bytes >= 2 * MOST_HELD_BYTES) this.refuse();
  }

  /** Before the turns first change it. */
  keep(part: Rewindable): void {
    if (!this.#saved.has(part)) this.#saved.set(part, part.save());
  }

  /** The same for data that the runtime holds on to. */
  keepData(value: object): void {
    if (!this.#snapshot.add([value])) this.refuse();
  }

  /** A replay must see the clock as its first pass did, as the time may have gone into a row. */
  time(now: number): number {
    if (this.isReplaying) return this.#times.pop() ?? now;
    this.#times.push(now);
    return now;
  }

  /** For what can be neither held back nor undone, and cannot wait for the server either. */
  refuse(): never {
    this.#setback ??= { turn: this.turn, mayPass: false };
    throw new Rewind();
  }

  #guessesFor(connection: Connection): Guesses | undefined {
    const guesses = (this.#guesses ??= new Guesses(connection));
    return guesses.connection === connection && !this.#setback && !connection.isCancelled ? guesses : undefined;
  }

  /** Undefined if the statement has to run, after `settle`. */
  guess(connection: Connection, statement: BoundQuery, wanted: Wanted): Reply | undefined | Promise<Reply | undefined> {
    return this.#guessesFor(connection)?.answer(statement, wanted, this.turn);
  }

  /** Whether a statement that cannot fail in a healthy transaction may be given its outcome and never be sent. */
  mayPassOver(connection: Connection): boolean {
    const { wire, foresight } = connection;
    const guesses = this.#guessesFor(connection);
    return (
      guesses !== undefined && (guesses.isReplaying || (wire.status === "T" && !wire.lost && !foresight.isOverdue))
    );
  }

  /** A failure in a replay has ended the cursors, but a savepoint would be needed to go on after it. */
  #setbackOfUnreal(): Setback | undefined {
    if (this.isReplaying) return undefined;
    const turn = this.unreal.hasHadSavepoint && this.#guesses?.draws ? 0 : this.unreal.firstOpenTurn;
    return turn === undefined ? undefined : { turn, mayPass: false };
  }

  /** Makes all that was done real, and ends the stretch. If a guess was wrong, it unwinds to the loop. */
  async settle(): Promise<void> {
    this.#processorAtEnd ??= processorTime();
    this.#setback ??= this.#setbackOfUnreal() ?? (await this.#guesses?.check());
    if (!this.#setback && !this.files.release()) {
      ahead.cannotWrite = true;
      this.#setback = { turn: 0, mayPass: false };
    }
    if (this.#setback) throw new Rewind();
    await this.#guesses?.keep();
    this.isKept = true;
    this.end();
  }

  end(): void {
    ahead.stretch = undefined;
    for (const action of this.deferred.splice(0)) action();
  }

  /** Takes all back to where the stretch began, and sets the `limit` of the next pass, which may be 0. */
  async rewind(): Promise<void> {
    const steps = this.#guesses?.steps.length ?? 0;
    const computed = (this.#processorAtEnd ?? processorTime()) - this.#processorAtStart;
    const isSlow = computed > (steps + 100) * SLOW_STEP_MICROSECONDS;
    this.#cost += PER_PASS + (isSlow ? computed / MICROSECONDS_PER_ROUND_TRIP : steps * PER_STEP_REPEATED);
    // An obstacle that was met behind a stand-in may not be on the true path.
    const { turn = 0, mayPass = false } = (await this.#guesses?.fetchWanted()) ?? this.#setback ?? {};
    await this.#guesses?.startOver(mayPass);
    this.#times = this.isReplaying ? this.#times.reverse() : [];
    if (this.isReplaying) this.limit = turn;
    else if (++this.#passes > MOST_PASSES || !mayPass) {
      this.limit = Math.min(turn, this.limit - 1);
      this.endsAtObstacle = true;
    } else if (this.#wasCutShort) this.limit = this.turn;
    // Each further pass is shorter, but a second writer could make them many.
    if (this.#passes > MOST_PASSES + 2 && !this.isReplaying) this.limit = 0;
    for (const restore of this.#saved.values()) restore();
    this.#snapshot.restore();
    this.files.rewind();
    this.files = new HeldFiles();
    this.unreal = new Unreal();
    this.turn = this.#innerTurns = 0;
    this.#setback = this.#processorAtEnd = undefined;
    this.#wasCutShort = false;
    this.#startedAt = monotonicTime();
    this.#processorAtStart = processorTime();
  }

  /** Ends a pass between two turns. The next pass, which may be quicker, then goes no further. */
  settleBetweenTurns(): Promise<void> {
    this.#wasCutShort = true;
    return this.settle();
  }
}
