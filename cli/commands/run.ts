import { defineCommand, programArguments } from "../command.ts";

export const runCommand = defineCommand({
  usage: "run <out> [program]",
  summary: "Run a migrated program, without an install",
  options: (parser) =>
    parser
      .positional("out", { type: "string", demandOption: true, describe: "The folder that migrate wrote" })
      .positional("program", { type: "string", describe: "Its name, where there are several" })
      .option("schema", { type: "string", requiresArg: true, describe: "DDL and rows for the embedded database" })
      .option("data", { type: "string", requiresArg: true, describe: "Keep the embedded database in this folder" })
      .option("config", { type: "string", requiresArg: true, describe: "The config that holds connection URLs" })
      .example("$0 run migrated --schema schema.sql", "On the embedded database")
      .example("$0 run migrated loader -- -v input.txt", "One of several programs, with its arguments")
      .epilogue("Set ECPG2TS_DATABASE_URL to run on a PostgreSQL server."),
  async run(flags) {
    const { withRoomToRun } = await import("../room.ts");
    return withRoomToRun(async () => {
      const { runProgram } = await import("../run.ts");
      return runProgram({ ...flags, args: programArguments(flags) });
    });
  },
});
