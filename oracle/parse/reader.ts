import { Refusal } from "../constructs.ts";
import type { HostReference } from "../contract.ts";
import { tokenize, type Token } from "./tokens.ts";
import type { Name, Span } from "./tree.ts";

const MAX_DEPTH = 200;
const MAX_OPERATORS = 500;

const RESERVED = new Set(
  `ALL AND ANY AS ASC BETWEEN BY CONNECT CREATE DEFAULT DELETE DESC DISTINCT DROP ELSE EXISTS FOR FROM GRANT GROUP HAVING
  IN INSERT INTERSECT INTO IS LIKE MINUS NOT NULL OF ON OR ORDER PRIOR SELECT SET START TABLE THEN UNION UNIQUE UPDATE
  VALUES WHEN WHERE WITH`.split(/\s+/),
);

/** A position in a statement's tokens, and what has been learnt about the ones behind it. */
export class Reader {
  readonly text: string;
  readonly tokens: readonly Token[];
  readonly references: HostReference[] = [];
  /** The tokens that were read as names, and so may need quotes. */
  readonly identifiers = new Set<Token>();
  position = 0;
  /** In PL/SQL a host variable is a bare name, and what follows it belongs to PL/SQL. */
  inBlock = false;
  /** How many arithmetic operators have been read. */
  operators = 0;
  #depth = 0;
  readonly #end: Token;

  constructor(text: string) {
    this.text = text;
    this.tokens = tokenize(text);
    this.#end = this.tokens.at(-1) as Token;
  }

  at(position: number): Token {
    return this.tokens[position] ?? this.#end;
  }

  peek(ahead = 0): Token {
    return this.at(this.position + ahead);
  }

  next(): Token {
    if (this.peek().kind === "end") this.fail("more");
    return this.at(this.position++);
  }

  /** Whether these words or symbols come next, in this order. */
  sees(...keys: string[]): boolean {
    return keys.every((key, ahead) => this.peek(ahead).key === key);
  }

  accept(...keys: string[]): boolean {
    if (!this.sees(...keys)) return false;
    this.position += keys.length;
    return true;
  }

  acceptOneOf<Key extends string>(...keys: Key[]): Key | undefined {
    return keys.find((key) => this.accept(key));
  }

  expect(...keys: string[]): void {
    for (const key of keys) if (!this.accept(key)) this.fail(key);
  }

  fail(expected: string): never {
    const { kind, text, offset } = this.peek();
    // A string may be a password.
    const found = kind === "end" ? "the end of the statement" : kind === "string" ? "a string" : `"${text}"`;
    throw new Refusal("syntax", offset, `expected ${expected} but found ${found}`);
  }

  refuse(feature: string, position = this.position): never {
    throw new Refusal("feature", this.at(position).offset, `${feature} is not translated`);
  }

  from(start: number): Span {
    return { start, end: this.position };
  }

  /** Reads something that may hold itself. `levels` is how much deeper the tree gets. */
  nested<T>(read: () => T, levels = 1): T {
    this.#depth += levels;
    if (this.#depth > MAX_DEPTH) this.refuse(`nesting deeper than ${MAX_DEPTH} levels`);
    const result = read();
    this.#depth -= levels;
    return result;
  }

  /** Each operator makes its expression's tree deeper. `before` is the count at the expression's start. */
  countOperator(before: number): void {
    if (++this.operators - before > MAX_OPERATORS) this.refuse(`an expression of more than ${MAX_OPERATORS} operators`);
  }

  commaSeparated<T>(read: () => T): T[] {
    const items = [read()];
    while (this.accept(",")) items.push(read());
    return items;
  }

  parenthesized<T>(read: () => T): T {
    this.expect("(");
    const result = this.nested(read);
    this.expect(")");
    return result;
  }

  /** The position after the parenthesis that closes the one at `open`. */
  afterGroup(open: number): number {
    let position = open;
    for (let depth = 0; this.at(position).kind !== "end";) {
      const { key } = this.at(position++);
      if (key === "(") depth++;
      if (key === ")" && --depth === 0) break;
    }
    return position;
  }

  /** Passes over one token, or a whole group in parentheses. */
  skip(): void {
    if (this.sees("(")) this.position = this.afterGroup(this.position);
    else this.next();
  }

  seesIdentifier(): boolean {
    const { kind, key } = this.peek();
    return kind === "quoted" || (kind === "word" && !RESERVED.has(key));
  }

  identifier(): Token {
    if (!this.seesIdentifier()) this.fail("a name");
    this.identifiers.add(this.peek());
    return this.next();
  }

  name(): Name {
    const start = this.position;
    const parts = [this.identifier()];
    while (this.sees(".") && ["word", "quoted"].includes(this.peek(1).kind)) {
      this.next();
      parts.push(this.next());
    }
    if (this.sees("@")) this.refuse("a database link");
    return { ...this.from(start), parts };
  }

  reference(name: string, offset: number, indicator?: string): HostReference {
    const reference = { name, index: this.references.length, offset, ...(indicator && { indicator }) };
    this.references.push(reference);
    return reference;
  }
}
