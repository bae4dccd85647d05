import type { Socket } from "node:net";
import type { Wire } from "./wire.ts";

/** The seconds that a server may take to say anything, or 0. There is no default, as a lock can be held for hours. */
export const silenceLimit = (): number => Math.max(0, Number(process.env["ECPG2TS_SILENCE_TIMEOUT"]) || 0);

/** Gives a connection up as lost when an answer is overdue. It looks once a second, which costs a statement nothing. */
export function watchForSilence(wire: Wire, socket: Socket): void {
  const limit = silenceLimit();
  if (limit === 0) return;
  let [heard, silentSeconds] = [-1, 0];
  const watch = setInterval(() => {
    silentSeconds = wire.isAwaited && socket.bytesRead === heard ? silentSeconds + 1 : 0;
    heard = wire.isAwaited ? socket.bytesRead : -1;
    if (wire.lost) clearInterval(watch);
    else if (silentSeconds >= limit) socket.destroy();
  }, 1000).unref();
}
