import { Fault, type FaultSignal } from "../fault.ts";
import { legacyPlaceOf } from "../legacy-place.ts";
import { programName } from "./environment.ts";
import { Jump } from "./setjmp.ts";

const SIGNAL_NUMBERS: Record<FaultSignal, number> = { SIGILL: 4, SIGABRT: 6, SIGFPE: 8, SIGSEGV: 11 };

function causeOf(error: unknown): [what: string, signal: FaultSignal] {
  if (error instanceof Fault) return [error.message, error.signal];
  if (error instanceof Jump) return ["longjmp to a setjmp that is no longer running", "SIGSEGV"];
  const { name, message } = error instanceof Error ? error : { name: "", message: String(error) };
  if (name === "TypeError" && /\bnull\b/.test(message)) return ["null pointer followed", "SIGSEGV"];
  // The message does not say what the callee was, but a function pointer is a function or NULL.
  if (name === "TypeError" && message.endsWith("is not a function")) {
    return [`call through a null pointer (${message})`, "SIGSEGV"];
  }
  if (name === "RangeError" && /division by zero/i.test(message)) return ["division by zero", "SIGFPE"];
  if (name === "RangeError" && message.includes("call stack")) {
    const raised = process.execArgv.some((flag) => flag.startsWith("--stack-size"));
    return [`stack overflow${raised ? "" : "; for deep recursion, start it with node --stack-size=7000"}`, "SIGSEGV"];
  }
  return [message, "SIGABRT"];
}

/** The line that tells the user why the program stopped, as bytes, and the signal that would have stopped the C. */
export function describeCrash(error: unknown): { line: Buffer; signal: number } {
  const [what, signal] = causeOf(error);
  const place = error instanceof Error ? legacyPlaceOf(error) : undefined;
  const detail = process.env["ECPG2TS_STACK"] && error instanceof Error ? `${error.stack}\n` : "";
  const line = Buffer.concat([
    Buffer.from(programName(), "latin1"),
    Buffer.from(`: ${place ? `${place.file}:${place.line}: ` : ""}${what} (${signal})\n${detail}`),
  ]);
  return { line, signal: SIGNAL_NUMBERS[signal] };
}
