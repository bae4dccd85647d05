import { isMendable } from "../../../oracle/errors/mendable.ts";
import { arrayText, hexText } from "../sql/query.ts";
import type { Reply } from "../sql/reply.ts";
import type { ByteString } from "../text/encoding.ts";
import { type Groups } from "./data-statements.ts";
import { deliverRow, deliverValue, type Delivery } from "./delivery.ts";
import { Field } from "./field.ts";
import { type Input, kindOf, parameterOf } from "./inputs.ts";
import type { Invocation } from "./invocation.ts";
import { OraError } from "./ora-error.ts";
import { OID } from "../sql/type-oids.ts";
import { MOST_REPAIRS } from "./planner.ts";
import { decoded, type Session } from "./session.ts";
import { Statement } from "./statement.ts";

const ARRAY_ELEMENT = /"((?:[^"\\]|\\.)*)"|([^,{}]+)/gs;
const ELEMENT_TYPES = { integer: OID.int8, number: OID.numeric, date: OID.timestamp, raw: OID.bytea } as const;

/** UNSAFE_NULL does not reach PL/SQL, and text that does not fit is an error there. */
function deliveryFor({ session, outcome }: Invocation): Delivery {
  outcome.rows = 1;
  return { session, outcome, unsafeNull: false, exact: true };
}

/** A block of plain assignments, as one query. */
export async function assign(
  call: Invocation,
  statement: Statement,
  groups: Groups,
  targets: readonly Field[],
): Promise<void> {
  const { rows, columns = [] } = await call.session.planner.run(statement, groups, { limit: 2, asCode: true });
  if (rows.length !== 1) throw new OraError(rows.length === 0 ? 1403 : 1422);
  deliverRow(targets, 0, rows[0]!, columns, deliveryFor(call));
}

/** One stored routine. The catalog tells which arguments it writes to. */
export async function callRoutine(
  call: Invocation,
  statement: Statement,
  groups: Groups,
  targets: readonly Field[],
): Promise<void> {
  if (groups.some((group) => group.some(isArray))) return callWithArrays(call, statement, groups, targets);
  const { planner, catalog } = call.session;
  const planned = await planner.derived(statement, statement.signature(groups), async () => {
    const { planCall } = await import("../../../oracle/server/index.ts");
    const { text, outputs } = await planCall(statement.textFor(groups), catalog);
    return { outputs, statement: new Statement(text, "call") };
  });
  const { rows, columns = [] } = await planner.run(planned.statement, groups, { lenient: true });
  const [inputs, delivery] = [groups.flat(), deliveryFor(call)];
  planned.outputs.forEach((output, i) => {
    const field = output === "result" ? targets[0] : output === undefined ? undefined : inputs[output - 1];
    if (field instanceof Field) deliverValue(field, 0, rows[0]?.[i] ?? null, columns[i]!, delivery);
  });
}

/** Only a block passes whole arrays and takes them back, so the call is made from one. */
async function callWithArrays(
  call: Invocation,
  statement: Statement,
  groups: Groups,
  targets: readonly Field[],
): Promise<void> {
  const inputs = [...groups.flat(), ...targets];
  const block = await call.session.planner.derived(statement, `arrays ${statement.signature(groups)}`, async () => {
    const text = statement.textFor(groups);
    const step = targets.length > 0 ? `$${inputs.length} := (${text})` : text;
    return new Statement(`BEGIN ${step}; END`, "call");
  });
  await runBlock(
    call,
    block,
    inputs.map((input) => [input]),
    inputs,
  );
}

const isArray = (input: Input): input is Field =>
  input instanceof Field && input.stride > 0 && input.count !== Infinity;

const isSame = (a: Input, b: Input): boolean =>
  a instanceof Field && b instanceof Field && a.block === b.block && a.at === b.at;

function asArray(field: Field): Input {
  const elements = Array.from({ length: field.count }, (_, i) => parameterOf(field, i, true));
  const texts = elements.map((value) => (value instanceof Uint8Array ? hexText(value) : value));
  return { kind: "text", value: arrayText(texts) };
}

function elementsOf(array: ByteString | null): (ByteString | null)[] {
  return [...(array?.slice(array.indexOf("{")) ?? "").matchAll(ARRAY_ELEMENT)].map(([, quoted, bare]) =>
    quoted === undefined ? (bare === "NULL" ? null : bare!) : quoted.replace(/\\(.)/gs, "$1"),
  );
}

/** A block as a function of this session. `variables` has each host variable's first place among the inputs. */
class BlockFunction {
  #body: string;
  #call: { statement: Statement; parameters: readonly number[] } | undefined;

  constructor(body: string) {
    this.#body = body;
  }

  async run(
    session: Session,
    inputs: readonly Input[],
    variables: readonly number[],
  ): Promise<[Reply, readonly number[]]> {
    const { planner, catalog } = session;
    for (let repairs = 0; ; repairs++) {
      try {
        const { statement, parameters } = (this.#call ??= await this.#define(session, inputs, variables));
        const values = parameters.map((at) => inputs[at]!).map((input) => [isArray(input) ? asArray(input) : input]);
        return [await planner.run(statement, values, { lenient: true }), parameters];
      } catch (error) {
        const origin = error instanceof OraError && repairs < MOST_REPAIRS ? error.origin : undefined;
        if (!origin || origin.position || !isMendable(origin.code)) throw error;
        const { mend } = await import("../../../oracle/server/index.ts");
        const mended = await mend(await planner.helpers.place(this.#body), decoded(origin), catalog);
        if (!mended) throw error;
        [this.#body, this.#call] = [mended, undefined];
      }
    }
  }

  async #define({ planner: { helpers } }: Session, inputs: readonly Input[], variables: readonly number[]) {
    const { blockFunction } = await import("../../../oracle/server/index.ts");
    const slots = inputs.map((input, i) => ({
      name: String(variables[i]),
      kind: kindOf(input),
      array: isArray(input),
    }));
    const { definition, call, parameters } = blockFunction(await helpers.place(this.#body), slots);
    await helpers.create([definition]);
    return { statement: new Statement(call, "call"), parameters };
  }
}

/** The COMMIT or ROLLBACK that a block has left to the program, and the error that came after it. */
async function endingOf(session: Session): Promise<{ ending?: string | null; failure?: OraError }> {
  const settings = "select current_setting('ora.ending', true), current_setting('ora.failure', true)";
  const [[ending, message] = []] = await session.catalog(settings, []);
  const [, number, text = ""] = /^ORA-(\d+): (.*)$/s.exec(message ?? "") ?? [];
  return number ? { ending, failure: OraError.raised(Number(number), text) } : { ending };
}

/** A PL/pgSQL body, whose gaps are variables that it may assign. */
export async function runBlock(
  call: Invocation,
  statement: Statement,
  groups: Groups,
  assigned: readonly Input[],
): Promise<void> {
  const { session } = call;
  const inputs = groups.flat();
  const variables = inputs.map((input) => inputs.findIndex((other) => other === input || isSame(other, input)));
  // An indicator that is written once serves the variable throughout the block.
  inputs.forEach((input, i) => {
    const first = inputs[variables[i]!];
    if (first instanceof Field && input instanceof Field && first.indicator === undefined) {
      inputs[variables[i]!] = first.withIndicator(input.indicator);
    }
  });
  const key = `${inputs.map(kindOf).join()} ${variables.join()}`;
  const block = await session.planner.derived(
    statement,
    key,
    async () => new BlockFunction(await session.fitter.fitBlock(statement.textFor(groups))),
  );
  const [
    {
      rows: [row = []],
      columns = [],
    },
    parameters,
  ] = await block.run(session, inputs, variables);
  const { ending, failure } = call.settings.mayEnd ? await endingOf(session) : {};
  const delivery = deliveryFor(call);
  parameters.forEach((at, i) => {
    const [field, column, value = null] = [inputs[at]!, columns[i]!, row[i]];
    if (failure || !(field instanceof Field) || !assigned.some((other) => isSame(other, field))) return;
    const element = { ...column, type: ELEMENT_TYPES[field.layout.kind as keyof typeof ELEMENT_TYPES] ?? OID.text };
    const values = isArray(field) ? elementsOf(value).slice(0, field.count) : [value];
    values.forEach((one, index) => {
      // What the block left alone is not padded anew, nor is it a NULL that lacks an indicator.
      const untouched = one === parameterOf(field, index, true) && field.indicator === undefined;
      if (untouched && (one === null || field.layout.form === "text")) return;
      deliverValue(field, index, one, isArray(field) ? element : column, delivery);
    });
  });
  // By now the program holds the cursors that the block opened, so they outlast the ending.
  if (ending === "commit" || ending === "rollback") await session.transaction[ending]();
  if (failure) throw failure;
}
