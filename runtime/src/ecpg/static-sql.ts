import { Pointer } from "../memory/pointer.ts";
import type { Host } from "../sql/host.ts";
import type { Progress } from "../sql/whenever.ts";
import { type Argument, Spliced } from "./arguments.ts";
import { Bindings, splicedText } from "./bindings.ts";
import type { Call } from "./call.ts";
import { registerPrepared } from "./dynamic-sql.ts";
import { execute, type Execution } from "./execute.ts";
import type { Input } from "./input.ts";
import { sessionFor } from "./session.ts";
import type { Filling, Hole, Template } from "./template.ts";

export function runTemplate(call: Call, template: Template, values: readonly Argument[]): Progress {
  call.clear();
  const execution = bind(call, template, values);
  const progress = execute(execution);
  const { session, command } = execution;
  const name = command.prepares;
  return name === undefined ? progress : progress?.finally(() => registerPrepared(call, session, name, command));
}

export function bind(call: Call, template: Template, values: readonly Argument[]): Execution {
  const session = sessionFor(call);
  const bindings = new Bindings();
  const { inputs, targets } = bindings;
  const fillings: Filling[] = [];
  for (const hole of template.inputs) {
    const value = values[hole.value]!;
    const indicator = hole.indicated ? values[hole.value + 1] : undefined;
    const before = inputs.length;
    if (!(value instanceof Spliced) && !recall(hole, value, indicator, inputs)) {
      bindings.addInput(call, value, indicator);
      if (value instanceof Pointer) remember(hole, value, indicator, inputs.slice(before) as Host[]);
    }
    fillings.push(value instanceof Spliced ? splicedText(call, session, value) : inputs.length - before);
  }
  if (call.settings.using) for (const value of call.settings.using) bindings.addInput(call, value);
  for (const hole of template.targets) {
    const value = values[hole.value]!;
    const indicator = hole.indicated ? values[hole.value + 1] : undefined;
    if (recall(hole, value, indicator, targets)) continue;
    const before = targets.length;
    bindings.addTarget(value, indicator);
    if (value instanceof Pointer) remember(hole, value, indicator, targets.slice(before));
  }
  const command = template.command(fillings);
  return {
    // libecpg gives these their PostgreSQL codes in every mode.
    call: command.controlsTransaction && call.informix ? call.with({}) : call,
    session,
    command,
    bindings,
    begin: !session.autocommit && !command.opensOwnTransaction,
  };
}

/** A pointer variable can point elsewhere next time. */
export const staysPut = (host: Host): boolean => !host.holder && !host.indicator?.holder;

function recall({ last }: Hole, value: Argument, indicator: Argument | undefined, into: Input[]): boolean {
  if (last === undefined || last.value !== value || last.indicator !== indicator) return false;
  for (const host of last.hosts) into.push(host);
  return true;
}

function remember(hole: Hole, value: Pointer, indicator: Argument | undefined, hosts: readonly Host[]): void {
  if (hosts.every((host) => staysPut(host) && !host.inRows)) hole.last = { value, indicator, hosts };
}
