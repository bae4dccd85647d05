import type { Rule } from "../rules/rule.ts";
import type { Place } from "./read/source.ts";

/** Source that cannot be translated. The enclosing statement or declaration catches it and reports it. */
export class SourceError extends Error {
  readonly rule: Rule;
  readonly place: Place;

  constructor(rule: Rule, place: Place, message: string) {
    super(message);
    this.rule = rule;
    this.place = place;
  }
}
