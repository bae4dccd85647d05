import type { Cursor } from "../sql/cursor.ts";
import type { Host } from "../sql/host.ts";
import type { Progress } from "../sql/whenever.ts";
import type { ByteString } from "../text/encoding.ts";
import type { Argument } from "./arguments.ts";
import type { Call } from "./call.ts";
import { execute, type Execution } from "./execute.ts";
import { type Session, sessionFor } from "./session.ts";
import { bind, staysPut } from "./static-sql.ts";
import { holds } from "./store-column.ts";
import { storeValue } from "./store-value.ts";
import type { Template } from "./template.ts";

/** A FETCH of one row, with a fixed variable for each of its columns, none of which is an array. */
interface PlainFetch {
  readonly session: Session;
  readonly name: ByteString;
  readonly cursor: Cursor;
  readonly targets: readonly Host[];
}

const takesOneRow = (host: Host): boolean =>
  staysPut(host) && holds(host, 1) && (!host.indicator || holds(host.indicator, 1));

function asPlainFetch({ session, command: { cursor: use }, bindings }: Execution): PlainFetch | undefined {
  if (use?.kind !== "fetches" || use.count !== 1) return undefined;
  const { inputs, targets, area } = bindings;
  const cursor = session.cursors.get(use.name);
  const forms = cursor?.columns && session.knownForms(cursor.columns);
  if (!cursor || inputs.length > 0 || area || forms?.length !== targets.length) return undefined;
  const isPlain = forms.every((form) => form === "scalar") && targets.every(takesOneRow);
  return isPlain ? { session, name: use.name, cursor, targets } : undefined;
}

/** Runs one FETCH on the same variables at each call. A row that was read ahead goes straight into them. */
export function fetchLoop(template: Template, values: readonly Argument[]): (call: Call) => Progress {
  let plain: PlainFetch | undefined;
  return (call) => {
    call.clear();
    if (plain && !call.task.backlog && plain.session === sessionFor(call)) {
      const { session, name, cursor, targets } = plain;
      const row = session.cursors.get(name) === cursor ? cursor.nextReady() : undefined;
      if (row) {
        call.setRowCount(1);
        for (let i = 0; i < targets.length; i++) storeValue(call, targets[i]!, 0, row[i]!, "scalar");
        return undefined;
      }
    }
    const execution = bind(call, template, values);
    plain = template.inputs.length === 0 ? asPlainFetch(execution) : undefined;
    return execute(execution);
  };
}
