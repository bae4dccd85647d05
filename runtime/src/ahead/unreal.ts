import { Reply } from "../sql/reply.ts";

/** A cursor whose rows were all fetched as the answer to one question. */
export class UnrealCursor {
  readonly turn: number;
  readonly #answer: Reply;
  #next = 0;

  constructor(answer: Reply, turn: number) {
    this.#answer = answer;
    this.turn = turn;
  }

  fetch(count: number): Reply {
    const reply = new Reply();
    reply.columns = this.#answer.columns;
    reply.rows = this.#answer.rows.slice(this.#next, (this.#next += count));
    return reply;
  }
}

/**
 * The savepoints and cursors that one pass has opened, and that the server has never heard of. Nothing can tell, as long
 * as each is closed again before a statement has to run.
 */
export class Unreal {
  readonly cursors = new Map<string, UnrealCursor>();
  hasHadSavepoint = false;
  readonly #savepoints: { readonly name: string; readonly turn: number }[] = [];

  /** The first turn that has left one open. */
  get firstOpenTurn(): number | undefined {
    const turns = [...this.#savepoints.slice(0, 1), ...this.cursors.values()].map(({ turn }) => turn);
    return turns.length > 0 ? Math.min(...turns) : undefined;
  }

  savepoint(name: string, turn: number): void {
    this.hasHadSavepoint = true;
    this.#savepoints.push({ name, turn });
  }

  /** False unless that is the latest savepoint. */
  release(name: string): boolean {
    return this.#savepoints.at(-1)?.name === name && this.#savepoints.pop() !== undefined;
  }
}
