import type { ByteString } from "../text/encoding.ts";
import type { Connection } from "./connection.ts";
import { quoteName } from "./query.ts";
import { Reply } from "./reply.ts";

/**
 * Reads up to `count` rows of a cursor in one round trip. The reply has a tag if the cursor has ended, and an error
 * leaves the transaction as it was. Executing the portal streams the rows that come before an error, where one FETCH
 * would lose them. Under a `statement_timeout` each row is a FETCH, and so has the whole time to itself.
 */
export async function readChunk(connection: Connection, portal: ByteString, count: number, describe = false) {
  const { wire } = connection;
  const rowByRow = count > 1 && (await connection.foresight.timeLimits()).statement > 0;
  const reply = new Reply();
  await connection.flight({ isolate: true, harmless: true }, () => {
    if (describe) wire.describe(reply, "P", portal);
    if (rowByRow) wire.parse(reply, "", `fetch 1 in ${quoteName(portal)}`);
    else wire.execute(reply, portal, count);
    for (let row = 0; rowByRow && row < count; row++) {
      wire.bind(reply, "", "", []);
      wire.execute(reply, "");
    }
    return [reply];
  });
  if (rowByRow && reply.tag !== "FETCH 0") reply.tag = "";
  return reply;
}
