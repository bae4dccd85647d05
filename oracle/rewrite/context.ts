import type { ConstructId, ConstructStatus } from "../constructs.ts";
import type { ConstructUse, HostReference, RewriteOptions, Slot } from "../contract.ts";
import type { Reader } from "../parse/reader.ts";
import type { Span } from "../parse/tree.ts";
import { SLOT_MARK, splice, type Edit } from "./source-text.ts";

const MAX_PRINTED = 50_000_000;

/** What one statement's rewrite reads and collects. */
export class Context {
  readonly reader: Reader;
  readonly options: RewriteOptions;
  readonly slots: Slot[] = [];
  readonly into: HostReference[] = [];
  readonly reads = new Set<string>();
  readonly writes = new Set<string>();
  readonly routines = new Set<string>();
  readonly assigned = new Set<string>();
  readonly arrays = new Set<string>();
  readonly settings: Record<string, string> = {};
  readonly constructs = new Map<string, ConstructUse>();
  forUpdate = false;
  waitSeconds: number | undefined;
  #names = 0;
  #printed = 0;

  constructor(reader: Reader, options: RewriteOptions) {
    this.reader = reader;
    this.options = options;
  }

  print(span: Span, edits: readonly Edit[] = []): string {
    return this.counted(span, splice(this.reader, span, edits));
  }

  /** Some rewrites repeat an operand, so nesting them multiplies the text. */
  counted(span: Span, text: string): string {
    this.#printed += text.length + 100;
    if (this.#printed > MAX_PRINTED) this.refuse(span, "a statement that grows this large");
    return text;
  }

  slot(slot: Slot): string {
    return SLOT_MARK + (this.slots.push(slot) - 1) + SLOT_MARK;
  }

  /** Records a construct, once for each statement and message. */
  note(id: ConstructId, span: Span, status: ConstructStatus, message: string): void {
    if (this.constructs.has(message)) return;
    this.constructs.set(message, { id, offset: this.reader.at(span.start).offset, status, message });
  }

  refuse(span: Span, feature: string): never {
    return this.reader.refuse(feature, span.start);
  }

  freshName(stem: string): string {
    return `${stem}_${++this.#names}`;
  }

  /** A line break and indent where the author put one before `span`, otherwise a blank. */
  breakBefore(span: Span): string {
    return /\n[ \t]*$/.exec(this.reader.at(span.start).leading)?.[0] ?? " ";
  }
}
