import { currentTask } from "../../task.ts";
import { EBUSY } from "../errno.ts";
import { gateOf } from "../threads/gate.ts";
import type { FILE } from "./file.ts";

export function ftrylockfile(file: FILE): number {
  const gate = gateOf(file);
  if (gate.owner && gate.owner !== currentTask()) return EBUSY;
  gate.owner = currentTask();
  gate.count++;
  return 0;
}

export async function flockfile(file: FILE): Promise<void> {
  await gateOf(file).pass(() => ftrylockfile(file) === 0);
}

export function funlockfile(file: FILE): void {
  gateOf(file).release();
}
