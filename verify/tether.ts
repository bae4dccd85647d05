import { type ChildProcess, spawn } from "node:child_process";

/** Its input ends without a line only when this process has died. */
const WATCH = 'read -r _ || kill -s KILL -- "$1"';

/**
 * Has a child, or its process group, killed if this process dies first. Nothing in a process runs after its
 * SIGKILL, and a child that only computes would not notice, so a shell keeps watch. Windows does this by itself.
 */
export function tether(child: ChildProcess, reach: "process" | "group"): void {
  if (child.pid === undefined || process.platform === "win32") return;
  const target = String(reach === "group" ? -child.pid : child.pid);
  const watcher = spawn("/bin/sh", ["-c", WATCH, "ecpg2ts-watch", target], {
    // Out of the reach of Ctrl-C, and of a signal to this process's group.
    detached: true,
    stdio: ["pipe", "ignore", "ignore"],
    cwd: "/",
    env: {},
  });
  watcher.on("error", (error) => child.kill("SIGKILL") && child.emit("error", error));
  watcher.stdin?.on("error", () => {});
  child.once(reach === "group" ? "close" : "exit", () => watcher.stdin?.end("\n"));
}
