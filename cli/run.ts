import { spawn } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { isatty } from "node:tty";
import { createsExtension } from "../database/extensions.ts";
import { bundleProgram } from "../transpiler/project/bundle.ts";
import type { Manifest } from "../transpiler/project/manifest.ts";
import { chooseProgram, openProject } from "../transpiler/project/open.ts";
import { notice } from "./command.ts";
import { findConfig, readConnections } from "./config.ts";

export interface RunRequest {
  readonly out: string;
  readonly program: string | undefined;
  readonly args: readonly string[];
  readonly schema: string | undefined;
  readonly data: string | undefined;
  readonly config: string | undefined;
}

const USAGE = "The name follows the folder, and the program's own arguments follow --.";
const URL_VARIABLE = "ECPG2TS_DATABASE_URL";
const FORWARDED: readonly NodeJS.Signals[] = ["SIGTERM", "SIGHUP", "SIGUSR1", "SIGUSR2", "SIGINT", "SIGQUIT"];

/** The environment wins over the config. */
function environmentFor({ out, config }: RunRequest, { config: remembered }: Manifest): NodeJS.ProcessEnv {
  const used = remembered && fs.existsSync(path.resolve(out, remembered)) ? path.resolve(out, remembered) : undefined;
  const file = config ?? findConfig([out]) ?? used ?? findConfig(["."]);
  const { database, connections = {} } = file === undefined ? {} : readConnections(file);
  const env = { ...process.env };
  if (database) env[URL_VARIABLE] ||= database;
  for (const [name, url] of Object.entries(connections)) {
    env[`${URL_VARIABLE}_${name.toUpperCase().replace(/[^A-Z0-9]/g, "_")}`] ||= url;
  }
  return env;
}

// Node keeps to 1 MB of the usual 8 MB stack, and recursive C counts on all of it.
const STACK_FLAGS = process.platform === "win32" ? [] : ["--stack-size=7000"];

function runChild(script: string, args: readonly string[], env: NodeJS.ProcessEnv): Promise<number> {
  const child = spawn(process.execPath, [...STACK_FLAGS, script, ...args], { stdio: "inherit", env });
  // A terminal sends Ctrl-C to the child by itself; passing it on would deliver it twice.
  const fromTerminal = (signal: NodeJS.Signals): boolean => isatty(0) && (signal === "SIGINT" || signal === "SIGQUIT");
  const forward = (signal: NodeJS.Signals): void => void (fromTerminal(signal) || child.kill(signal));
  for (const signal of FORWARDED) process.on(signal, forward);
  return new Promise<number>((resolve, reject) => {
    child.on("error", reject);
    child.on("exit", (code, signal) => resolve(signal ? 128 + os.constants.signals[signal] : (code ?? 1)));
  }).finally(() => FORWARDED.forEach((signal) => process.off(signal, forward)));
}

async function runWithDatabase(script: string, request: RunRequest, env: NodeJS.ProcessEnv): Promise<number> {
  if (env[URL_VARIABLE]) {
    const unused = (["schema", "data"] as const).find((flag) => request[flag] !== undefined);
    if (unused) notice(`--${unused} is for the embedded database; the server of ${URL_VARIABLE} is used as it is`);
    return runChild(script, request.args, env);
  }
  const start = request.schema === undefined ? "is empty without --schema, and " : "";
  const kept = request.data === undefined ? `which ${start}is dropped at the end` : `kept in ${request.data}`;
  notice(`${URL_VARIABLE} is not set: using the embedded database (PGlite), ${kept}`);
  const { startEmbedded } = await import("../database/embedded.ts");
  const { readSchemaScript } = await import("../database/schema-script.ts");
  const database = await startEmbedded({
    schema: request.schema === undefined ? [] : readSchemaScript(request.schema, notice),
    dataFolder: request.data,
    withExtensions: createsExtension(fs.readFileSync(script, "utf8")),
    tell: notice,
  });
  try {
    return await runChild(script, request.args, { ...env, [URL_VARIABLE]: database.url, ECPG2TS_EMBEDDED: "1" });
  } finally {
    await database.stop();
  }
}

export async function runProgram(request: RunRequest): Promise<number> {
  const manifest = openProject(request.out);
  const program = chooseProgram(manifest.programs, request.program, USAGE);
  const env = environmentFor(request, manifest);
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "ecpg2ts-run-"));
  try {
    const { script, usesSql } = await bundleProgram(request.out, program, folder);
    return await (usesSql ? runWithDatabase(script, request, env) : runChild(script, request.args, env));
  } finally {
    fs.rmSync(folder, { recursive: true, force: true });
  }
}
