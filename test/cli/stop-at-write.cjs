// Loaded with `node --require`. STOP_AT is "kill N" or "fill N": at the Nth change to the disk, counted from 1, the
// process is killed, or the disk is full from then on. STOP_BEFORE names a file at whose renaming it is killed.
const fs = require("node:fs");

const [mishap, step] = (process.env.STOP_AT ?? "").split(" ");
const kill = () => process.kill(process.pid, "SIGKILL");
let changes = 0;

for (const name of ["writeFileSync", "mkdirSync", "renameSync", "rmSync", "rmdirSync"]) {
  const change = fs[name];
  fs[name] = (file, second, ...rest) => {
    if (name === "renameSync" && process.env.STOP_BEFORE === second) kill();
    const isNoChange = name === "mkdirSync" && fs.existsSync(file);
    if (isNoChange || !(++changes >= Number(step))) return change(file, second, ...rest);
    if (name === "writeFileSync") change(file, second.slice(0, second.length / 2));
    if (mishap === "kill") kill();
    if (name === "writeFileSync" || name === "mkdirSync") throw new Error(`ENOSPC: no space left on device, ${name}`);
    return change(file, second, ...rest);
  };
}
