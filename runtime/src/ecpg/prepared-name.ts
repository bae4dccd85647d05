import type { Reply } from "../sql/reply.ts";
import type { ByteString } from "../text/encoding.ts";
import type { Command } from "./command.ts";
import type { Session } from "./session.ts";

/** Behind a pooler, the name that a program chose may be missing on the next backend, or mean another's statement. */
export const staysOnServer = ({ connection }: Session, { prepares }: Command): boolean =>
  !connection.shared || prepares !== undefined;

/** The name to use inside a flight. A statement that did not stay on the server is parsed again first. */
export function nameOnServer(session: Session, name: ByteString, command: Command, reply: Reply): ByteString {
  if (staysOnServer(session, command)) return name;
  session.connection.wire.parse(reply, "", command.query.text);
  return "";
}
