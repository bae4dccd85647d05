import fs from "node:fs";
import { expect } from "@jest/globals";
import pg from "pg";
import { ecpg2ts, type Files, folderWith, type Outcome } from "../support/index.ts";

export const SCHEMA = `
create table account (id integer primary key, balance integer);
create table journal (entry serial, note text);
insert into account values (1, 100), (2, 50);`;

/** Its CONNECT names a host that cannot exist, so it works only where that is redirected. */
export const PAY = `#include <stdio.h>
#include <stdlib.h>

int main(int argc, char **argv)
{
    EXEC SQL BEGIN DECLARE SECTION;
    int amount = atoi(argv[1]);
    EXEC SQL END DECLARE SECTION;
    FILE *receipt;

    EXEC SQL CONNECT TO 'tcp:postgresql://ledger.invalid/ledger' USER clerk USING hunter2;
    if (amount < 0) {
        puts("refund");
        EXEC SQL DELETE FROM journal;
    }
    EXEC SQL UPDATE account SET balance = balance - :amount WHERE id = 1;
    EXEC SQL COMMIT;
    EXEC SQL INSERT INTO journal (note) VALUES ('paid');
    EXEC SQL COMMIT;
    receipt = fopen("receipt.txt", "w");
    fprintf(receipt, "%d\\n", amount);
    fclose(receipt);
    printf("%s: paid %d\\n", argv[0], amount);
    return 7;
}
`;

export const scenario = (fields: object): string => JSON.stringify({ version: 1, ...fields });

export const payTree = (more: Files = {}): string =>
  folderWith({
    "legacy/pay.pgc": PAY,
    "tests/schema.sql": SCHEMA,
    "tests/thirty/scenario.json": scenario({ args: ["30"] }),
    ...more,
  });

export async function ask(query: string, values: string[] = []): Promise<Record<string, unknown>[]> {
  const client = new pg.Client({ database: "postgres" });
  await client.connect();
  return (await client.query(query, values).finally(() => client.end())).rows;
}

let owners = 0;

/** A role and a temporary folder that nothing else uses, so that whatever a run leaves behind can be seen. */
export async function watchedEnvironment() {
  const role = `verifier_${process.pid}_${Date.now()}_${owners++}`;
  await ask(`create role ${role} login createdb`);
  const temporary = folderWith();
  const databases = () => ask("select datname from pg_database where pg_get_userbyid(datdba) = $1", [role]);
  return {
    env: { PGUSER: role, TMPDIR: temporary },
    databases,
    async expectNothingLeft(): Promise<void> {
      expect({ files: fs.readdirSync(temporary), databases: await databases() }).toEqual({ files: [], databases: [] });
    },
  };
}

/** Runs `verify` in a folder, and expects it to clean up after itself. */
export async function verify(cwd: string, args: readonly string[], env: Record<string, string> = {}): Promise<Outcome> {
  const watched = await watchedEnvironment();
  const outcome = await ecpg2ts(["verify", ...args], { cwd, env: { ...watched.env, ...env } });
  await watched.expectNothingLeft();
  return outcome;
}
