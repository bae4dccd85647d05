import { ahead } from "../ahead/state.ts";
import { CHANGES } from "../sql/footprint.ts";
import { openCursor, openOrGuess } from "./cursor-commands.ts";
import { change, control, guessOr, runDdl, selectInto } from "./data-statements.ts";
import { readInputDescriptor, readOutputDescriptor } from "./descriptor-clause.ts";
import type { Dynamic } from "./dynamic-text.ts";
import { Field } from "./field.ts";
import { type Input, kindOf } from "./inputs.ts";
import type { Command, Invocation } from "./invocation.ts";
import { OraError } from "./ora-error.ts";
import { assign, callRoutine, runBlock } from "./plsql.ts";
import { Statement } from "./statement.ts";
import type { Template } from "./template.ts";
import { runRequest } from "./transaction-commands.ts";

const SINGLE_ROW = "";

export function preparedText(call: Invocation, name: string): string {
  const text = call.names.statements.get(name);
  if (text === undefined) throw new OraError(1003);
  return (call.context.lastStatement = text);
}

async function bound(
  call: Invocation,
  text: string,
  inputs: readonly Input[],
): Promise<Dynamic & { groups: Input[][] }> {
  const dynamic = await call.session.dynamicTexts.get(text, inputs.map(kindOf));
  if (inputs.length !== dynamic.names.length) throw new OraError(inputs.length < dynamic.names.length ? 1008 : 1006);
  return { ...dynamic, groups: dynamic.places.map((place) => [inputs[place]!]) };
}

/** A query or a change that has been translated before, with its inputs. Only such a one can be guessed. */
function knownSql(call: Invocation, text: string, inputs: readonly Input[]) {
  const dynamic = call.session.dynamicTexts.known(text, inputs.map(kindOf));
  if (!dynamic || inputs.length !== dynamic.names.length || dynamic.targets.length > 0) return undefined;
  const { result, statement, places } = dynamic;
  const isPlain = ["select", ...CHANGES].includes(result.kind) && !result.plsql && result.waitSeconds === undefined;
  return isPlain ? { statement, groups: places.map((place) => [inputs[place]!]) } : undefined;
}

/** The command, after any stretch has ended. */
const settled =
  (command: Command): Command =>
  (call) =>
    ahead.stretch ? ahead.stretch.settle().then(() => command(call)) : command(call);

/** Runs Oracle SQL that exists only at run time. */
async function runText(
  call: Invocation,
  text: string,
  inputs: readonly Input[],
  into: readonly Field[],
): Promise<void> {
  const { session } = call;
  const { result, statement, groups, places, names, targets: outputs } = await bound(call, text, inputs);
  if (result.transaction) return runRequest(call, result.transaction);
  const targets = [...outputs.map((place) => inputs[place]).filter((input) => input instanceof Field), ...into];
  if (result.kind === "ddl") return runDdl(call, statement.textFor([]));
  if (result.kind === "session") return session.alter(statement.textFor([]));
  if (result.kind === "other") return control(call.with({ wait: result.waitSeconds }), statement.textFor([]));
  if (result.kind === "call") await callRoutine(call, statement, groups, targets);
  else if (result.kind === "block") {
    const assigned = places.filter((place) =>
      result.assigned.some((name) => name.toUpperCase() === names[place]!.toUpperCase()),
    );
    await runBlock(
      call.with({ mayEnd: result.mayEnd, mayPause: result.mayPause }),
      statement,
      groups,
      assigned.map((place) => inputs[place]!),
    );
  } else if (result.plsql && result.kind === "select") await assign(call, statement, groups, targets);
  else if (result.kind !== "select") await change(call, statement, groups, targets);
  else if (targets.length > 0) await selectInto(call, statement, groups, targets);
  else await session.planner.run(statement, groups, { limit: statement.locks ? 0 : 1 });
}

/** `USING :a, :b`, `USING DESCRIPTOR …`, or nothing. */
function readInputs(template: Template): (call: Invocation) => Input[] {
  const described = readInputDescriptor(template);
  if (described) return described;
  const references = template.accept("using") ? template.references() : [];
  return (call) => call.groups(references).flat();
}

export function compilePrepare(template: Template): Command {
  const name = template.name();
  template.expect("from");
  const text = template.operand();
  // As with Oracle's deferred parse, a fault in the text shows when it is first used.
  return (call) => {
    ahead.stretch?.keep(call.names);
    if (call.session) call.names.statements.set(name, call.text(text(call.values)));
  };
}

export function compileExecute(template: Template): Command {
  if (template.accept("immediate")) {
    const text = template.operand();
    return settled((call) => runText(call, (call.context.lastStatement = call.text(text(call.values))), [], []));
  }
  const name = template.name();
  const inputs = readInputs(template);
  const described = readOutputDescriptor(template);
  const targets = !described && template.accept("into") ? template.references() : [];
  if (!described) {
    return (call) => {
      const [text, values, fields] = [preparedText(call, name), inputs(call), call.targets(targets)];
      const run = (): Promise<void> => runText(call, text, values, fields);
      const { stretch } = ahead;
      if (!stretch) return run();
      const known = knownSql(call, text, values);
      const isPlain = known && known.statement.isQuery === fields.length > 0;
      return isPlain ? guessOr(run, stretch, { call, ...known, targets: fields }) : stretch.settle().then(run);
    };
  }
  return settled(async (call) => {
    const { statement, groups } = await bound(call, preparedText(call, name), inputs(call));
    if (!statement.isQuery) return runText(call, preparedText(call, name), inputs(call), []);
    await openCursor(call, SINGLE_ROW, {}, statement, groups);
    const cursor = call.names.cursors.get(SINGLE_ROW)!;
    try {
      const row = cursor.row(0);
      if (!row) throw new OraError(1403);
      described(call).take(0, row, cursor);
      call.outcome.rows = 1;
    } finally {
      cursor.close();
    }
  });
}

/** `open c [scroll] [with hold] [with rowid] for`, and then a query or a prepared statement. */
export function compileOpen(template: Template): Command {
  const name = template.name();
  const scroll = template.accept("scroll");
  const traits = { scroll, hold: template.accept("with", "hold"), withRowid: template.accept("with", "rowid") };
  template.expect("for");
  if (!template.seesNameBefore("using") || template.sees("select")) {
    const { parts, inputs } = template.body();
    const statement = new Statement(parts);
    return (call) => openOrGuess(call, name, traits, statement, call.groups(inputs));
  }
  const prepared = template.name();
  const inputs = readInputs(template);
  const open = settled(async (call) => {
    if (call.settings.mode !== "ansi") call.names.cursors.get(name)?.close();
    const [text, values] = [preparedText(call, prepared), inputs(call)];
    const dynamic = await bound(call, text, values);
    // With descriptors, OPEN is how any statement is run.
    if (dynamic.result.kind !== "select" || dynamic.result.plsql) {
      call.names.rowless.add(name);
      return runText(call, text, values, []);
    }
    const { waitSeconds } = dynamic.result;
    return openCursor(
      waitSeconds === undefined ? call : call.with({ wait: waitSeconds }),
      name,
      traits,
      dynamic.statement,
      dynamic.groups,
    );
  });
  return (call) => {
    const text = ahead.stretch && call.names.statements.get(prepared);
    const known = text === undefined ? undefined : knownSql(call, preparedText(call, prepared), inputs(call));
    return known?.statement.isQuery ? openOrGuess(call, name, traits, known.statement, known.groups) : open(call);
  };
}
