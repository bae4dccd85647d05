import type { Place } from "../read/source.ts";

/** Why something stays as bytes. */
export interface Obstacle {
  /** Completes "stays as bytes because …". */
  readonly cause: string;
  readonly place: Place;
}

/** The first obstacle met for each thing. */
export class Obstacles<Thing> extends Map<Thing, Obstacle> {
  add(thing: Thing, cause: string, place: Place): void {
    if (!this.has(thing)) this.set(thing, { cause, place });
  }
}
