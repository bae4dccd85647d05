import { parseExpression, parseValue } from "../parse/expression.ts";
import { parseQuery, seesQuery } from "../parse/query.ts";
import { dotted, folded } from "../parse/walk.ts";
import { translateQuery } from "../rewrite/query.ts";
import { after, identifierText, tokenAt, type Edit } from "../rewrite/source-text.ts";
import { asNumber } from "../rewrite/value.ts";
import { cursorCall } from "./cursors.ts";
import { fieldsOf, translateDeclarations, type Declarations } from "./declarations.ts";
import { catches, catching } from "./handlers.ts";
import { cursorState, innerFrame, scopeOf, valueOf, type Frame } from "./program.ts";
import { translateSimple } from "./simple-statements.ts";
import { translateSql } from "./sql-statements.ts";
import { anyWrites, guarded, listEdits, type Guard, type Step } from "./step.ts";

const LIST_ENDS = ["END", "ELSE", "ELSIF", "WHEN", "EXCEPTION"];

function parseList(frame: Frame): Step[] {
  const { reader } = frame.program.context;
  const steps: Step[] = [];
  do {
    steps.push(reader.nested(() => parseStatement(frame), 2));
  } while (!LIST_ENDS.includes(reader.peek().key));
  return steps;
}

/** A statement that holds lists of others, and is otherwise printed as it was with `edits`. */
function compound(
  frame: Frame,
  start: number,
  edits: readonly Edit[],
  lists: readonly Step[][],
  repeats = false,
): Step {
  const { context } = frame.program;
  context.reader.expect(";");
  const span = context.reader.from(start);
  return {
    ...span,
    lists,
    repeats,
    writes: anyWrites(lists),
    render: (guard) => context.print(span, [...edits, ...lists.flatMap((list) => listEdits(list, guard))]),
  };
}

function expressionEdit(frame: Frame): Edit {
  const expr = parseExpression(frame.program.context.reader);
  return [expr, valueOf(frame, expr).sql];
}

function parseStatement(frame: Frame): Step {
  const { reader } = frame.program.context;
  const start = reader.position;
  const labelled = skipLabel(frame);
  if (reader.sees("BEGIN") || reader.sees("DECLARE")) return parseBlock(frame, start, false);
  if (["LOOP", "WHILE", "FOR"].includes(reader.peek().key)) return parseLoop(frame, start);
  if (labelled) reader.refuse("a label for GOTO", start);
  if (reader.sees("IF") || reader.sees("CASE")) return parseChoice(frame, start);
  const simple = reader.accept("FORALL") ? translateForAll(frame) : translateSimple(frame);
  if (!reader.sees("END")) reader.expect(";");
  return { writes: false, ...simple, ...reader.from(start), render: () => simple.sql };
}

export function skipLabel(frame: Frame): boolean {
  const { reader } = frame.program.context;
  if (!reader.accept("<<")) return false;
  reader.identifier();
  reader.expect(">>");
  return true;
}

function parseChoice(frame: Frame, start: number): Step {
  const { reader } = frame.program.context;
  const keyword = reader.next().key;
  const edits: Edit[] = keyword === "CASE" && !reader.sees("WHEN") ? [expressionEdit(frame)] : [];
  const lists: Step[][] = [];
  if (keyword === "CASE") reader.expect("WHEN");
  do {
    const [span, sql] = expressionEdit(frame);
    // PL/pgSQL ends a condition at the first THEN outside parentheses.
    edits.push([span, /\bTHEN\b/i.test(sql) ? `(${sql})` : sql]);
    reader.expect("THEN");
    lists.push(parseList(frame));
  } while (reader.accept(keyword === "IF" ? "ELSIF" : "WHEN"));
  if (reader.accept("ELSE")) lists.push(parseList(frame));
  reader.expect("END", keyword);
  return compound(frame, start, edits, lists);
}

function translateForAll(outer: Frame): { sql: string; writes: boolean } {
  const frame = innerFrame(outer);
  const { context } = frame.program;
  const { reader } = context;
  const start = reader.position;
  const header = parseIteration(frame);
  if (reader.sees("SAVE", "EXCEPTIONS")) reader.refuse("SAVE EXCEPTIONS");
  context.note(
    "block",
    reader.from(start),
    "differs",
    "FORALL becomes a loop: SQL%ROWCOUNT counts only its last pass, and a handled error undoes every pass",
  );
  return {
    sql: `FOR ${header} LOOP ${(translateSql(frame) ?? reader.fail("an SQL statement")).sql} END LOOP;`,
    writes: true,
  };
}

/** What stands between FOR and LOOP. It declares the loop's variable in `frame`. */
function parseIteration(frame: Frame, onEachRow: string[] = []): string {
  const { context, hoisted } = frame.program;
  const { reader } = context;
  const token = reader.identifier();
  const head = `${identifierText(token)} IN`;
  reader.expect("IN");
  if (reader.sees("(") && seesQuery(reader, reader.position + 1)) {
    const { sql, columns } = translateQuery(
      context,
      scopeOf(frame),
      reader.parenthesized(() => parseQuery(reader)),
      { delivered: true },
    );
    if (frame.variables.has(folded(token)))
      context.refuse(tokenAt(reader.position), "a loop's record that hides a variable of the same name");
    hoisted.add(`${identifierText(token).replace(/^\w+$/, (name) => name.toLowerCase())} record;`);
    frame.variables.set(folded(token), { type: "struct", fields: fieldsOf(columns) });
    return `${head} (${sql})`;
  }
  const reversed = reader.accept("REVERSE");
  const first = parseValue(reader);
  if (reader.accept("..")) {
    const bounds = [first, parseValue(reader)].map((bound) => asNumber(valueOf(frame, bound)).sql);
    frame.variables.set(folded(token), { type: "integer" });
    return reversed ? `${head} REVERSE ${bounds.toReversed().join(" .. ")}` : `${head} ${bounds.join(" .. ")}`;
  }
  const cursor = first.kind === "name" || first.kind === "call" ? frame.variables.get(dotted(first.name)) : undefined;
  if (!cursor) return context.refuse(first, "a loop over a cursor that the block does not declare");
  const stem = cursorState(frame, first);
  if (stem)
    onEachRow.push(`${stem}_rowcount := 0; `, ` ${stem}_found := true; ${stem}_rowcount := ${stem}_rowcount + 1;`);
  const call = cursorCall(frame, first);
  frame.variables.set(folded(token), { type: "struct", fields: cursor.fields });
  return `${head} ${call}`;
}

function parseLoop(outer: Frame, start: number): Step {
  const frame = innerFrame(outer);
  const { reader } = frame.program.context;
  const edits: Edit[] = reader.accept("WHILE") ? [expressionEdit(frame)] : [];
  const counters: string[] = [];
  if (reader.accept("FOR")) {
    const at = reader.position;
    const header = parseIteration(frame, counters);
    edits.push([reader.from(at), header]);
  }
  reader.expect("LOOP");
  const [before = "", onEachRow = ""] = counters;
  edits.push([after(reader.from(start)), onEachRow]);
  const body = parseList(frame);
  reader.expect("END", "LOOP");
  if (reader.seesIdentifier()) reader.identifier();
  const loop = compound(frame, start, edits, [body], true);
  return { ...loop, render: (guard) => before + loop.render(guard) };
}

interface Handler {
  readonly head: Edit;
  readonly catchesAll: boolean;
  readonly steps: Step[];
}

function parseHandlers(frame: Frame, failure: string): Handler[] {
  const { reader } = frame.program.context;
  const handlers: Handler[] = [];
  do {
    const start = reader.position;
    reader.expect("WHEN");
    const tests = [catches(frame, reader.name(), failure)];
    while (reader.accept("OR")) tests.push(catches(frame, reader.name(), failure));
    reader.expect("THEN");
    const catchesAll = tests.includes("true");
    const isFirst = handlers.length === 0;
    const head: Edit = [
      reader.from(start),
      `${isFirst ? "IF" : "ELSIF"} ${catchesAll ? `${failure} IS NOT NULL` : tests.join(" OR ")} THEN`,
    ];
    handlers.push({ head, catchesAll, steps: parseList(innerFrame(frame, failure)) });
  } while (reader.sees("WHEN"));
  return handlers;
}

export function parseBlock(outer: Frame, start: number, isOutermost: boolean): Step {
  const frame = innerFrame(outer);
  const { context, hoisted } = frame.program;
  const { reader } = context;
  const { edits, setup }: Declarations = reader.accept("DECLARE")
    ? translateDeclarations(frame)
    : { edits: [], setup: [] };
  reader.expect("BEGIN");
  const opening = after(reader.from(start));
  const body = parseList(frame);
  const keyword = tokenAt(reader.position);
  const failure = reader.accept("EXCEPTION") ? context.freshName("failure") : undefined;
  const handlers = failure ? parseHandlers(frame, failure) : [];
  const closing = after(reader.from(start));
  reader.expect("END");
  if (reader.seesIdentifier()) edits.push([reader.name(), ""]);
  if (!isOutermost) reader.expect(";");
  const span = reader.from(start);
  const lists = [...handlers.map(({ steps }) => steps), body];
  const startingWith = (statements: readonly string[]): Edit => [
    opening,
    statements.map((sql) => context.breakBefore(opening) + sql).join(""),
  ];
  const step = { ...span, lists, writes: anyWrites(lists) };
  if (!failure)
    return {
      ...step,
      render: (guard) => context.print(span, [...edits, startingWith(setup), ...listEdits(body, guard)]),
    };

  hoisted.add(`${failure} text;`);
  context.note(
    "exception-handler",
    keyword,
    "emulated",
    "a handled exception undoes only the statement that raised it",
  );
  // Where no write comes before something that can fail, PL/pgSQL's own handler has nothing more to undo.
  const isPlain = body.every((inner, index) => !inner.writes || (index === body.length - 1 && !inner.lists));
  const label = `${failure}_body`;
  const render = (guard: Guard | undefined): string => {
    const unhandled = handlers.some(({ catchesAll }) => catchesAll)
      ? ""
      : `ELSIF ${failure} IS NOT NULL THEN ${guarded(`RAISE '%', ${failure};`, guard)} `;
    const own: Edit[] = isPlain
      ? [startingWith(setup), ...listEdits(body, undefined), [keyword, catching(frame, failure)]]
      : [
          startingWith([...setup, `${failure} := NULL; <<${label}>> BEGIN`]),
          ...listEdits(body, { clause: `${context.breakBefore(opening)}${catching(frame, failure)} EXIT ${label};` }),
          [keyword, "END;"],
        ];
    const handling = handlers.flatMap(({ head, steps }) => [head, ...listEdits(steps, guard)]);
    return context.print(span, [
      ...edits,
      ...own,
      ...handling,
      [closing, `${context.breakBefore(after(keyword))}${unhandled}END IF;`],
    ]);
  };
  return { ...step, render };
}
