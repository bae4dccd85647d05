import { type Argument, Spliced } from "./arguments.ts";
import { Bindings, splicedText } from "./bindings.ts";
import type { Call } from "./call.ts";
import { registerPrepared } from "./dynamic-sql.ts";
import { execute, type Progress } from "./execute.ts";
import { sessionFor } from "./session.ts";
import type { Filling, Template } from "./template.ts";

export function runTemplate(call: Call, template: Template, values: readonly Argument[]): Progress {
  call.clear();
  const session = sessionFor(call);
  const bindings = new Bindings();
  const fillings = template.inputs.map(({ value: at, indicated }): Filling => {
    const value = values[at]!;
    if (value instanceof Spliced) return splicedText(call, session, value);
    const before = bindings.inputs.length;
    bindings.addInput(call, value, indicated ? values[at + 1] : undefined);
    return bindings.inputs.length - before;
  });
  if (call.settings.using) for (const value of call.settings.using) bindings.addInput(call, value);
  for (const { value: at, indicated } of template.targets) {
    bindings.addTarget(values[at]!, indicated ? values[at + 1] : undefined);
  }
  const command = template.command(fillings);
  const progress = execute({
    // libecpg gives these their PostgreSQL codes in every mode.
    call: command.controlsTransaction && call.informix ? call.with({}) : call,
    session,
    command,
    bindings,
    begin: !session.autocommit && !command.opensOwnTransaction,
  });
  const name = command.prepares;
  return name === undefined ? progress : progress?.finally(() => registerPrepared(call, session, name, command));
}
