import { spawnSync } from "node:child_process";
import { NULL, type Pointer } from "../../memory/pointer.ts";
import { bytesOf, type CText } from "../../text/c-string.ts";
import type { ByteString } from "../../text/encoding.ts";
import type { VarArg } from "../../varargs.ts";
import { programName, programPath } from "../environment.ts";
import { errno } from "../errno.ts";
import { errorText } from "../error-texts.ts";
import { exit } from "../exit.ts";
import type { Format } from "../format/message.ts";
import { render } from "../format/render.ts";
import { stderr, stdout, streamOf } from "../stdio/file.ts";
import { remainingArguments } from "../stdio/printf.ts";

function formatted(format: Format, args: readonly VarArg[]): ByteString {
  const { bytes, length } = render(format, args);
  return Buffer.from(bytes.buffer, 0, length).toString("latin1");
}

function complain(name: ByteString, format: CText, args: readonly VarArg[], code?: number): void {
  const parts = [format === NULL ? [] : formatted(format, args), code === undefined ? [] : errorText(code)].flat();
  streamOf(stderr).writeText(`${name}: ${parts.join(": ")}\n`);
}

export const warn = (format: CText, ...args: VarArg[]): void => complain(programName(), format, args, errno.value);
export const warnx = (format: CText, ...args: VarArg[]): void => complain(programName(), format, args);

export function err(status: number, format: CText, ...args: VarArg[]): never {
  warn(format, ...args);
  exit(status);
}

export function errx(status: number, format: CText, ...args: VarArg[]): never {
  warnx(format, ...args);
  exit(status);
}

export const vwarn = (format: CText, list: Pointer): void => warn(format, ...remainingArguments(list));
export const vwarnx = (format: CText, list: Pointer): void => warnx(format, ...remainingArguments(list));
export const verr = (status: number, format: CText, list: Pointer): never =>
  err(status, format, ...remainingArguments(list));
export const verrx = (status: number, format: CText, list: Pointer): never =>
  errx(status, format, ...remainingArguments(list));

export function error(status: number, code: number, format: CText, ...args: VarArg[]): void {
  streamOf(stdout).flush();
  complain(programPath(), format, args, code || undefined);
  if (status !== 0) exit(status);
}

const [LOG_PID, LOG_PERROR, LOG_USER] = [0x01, 0x20, 8];
const log = { tag: "", options: 0, facility: LOG_USER, mask: 0xff };

export function openlog(tag: CText, options: number, facility: number): void {
  Object.assign(log, { tag: tag === NULL ? "" : bytesOf(tag), options, facility: facility || log.facility });
}

export function closelog(): void {
  log.tag = "";
}

export function setlogmask(mask: number): number {
  const former = log.mask;
  log.mask = mask || former;
  return former;
}

/** Node cannot write to the log's datagram socket, so the system's `logger` does. */
export function syslog(priority: number, format: Format, ...args: VarArg[]): void {
  if (!(log.mask & (1 << (priority & 7)))) return;
  const message = formatted(format, args).replace(/\n$/, "");
  const tag = (log.tag || programName()) + (log.options & LOG_PID ? `[${process.pid}]` : "");
  if (log.options & LOG_PERROR) streamOf(stderr).writeText(`${tag}: ${message}\n`);
  const input = Buffer.from(`<${priority > 7 ? priority : priority | log.facility}>${message}\n`, "latin1");
  spawnSync("logger", ["--prio-prefix", `--tag=${tag}`], { input, stdio: ["pipe", "ignore", "ignore"] });
}

export const vsyslog = (priority: number, format: Format, list: Pointer): void =>
  syslog(priority, format, ...remainingArguments(list));
