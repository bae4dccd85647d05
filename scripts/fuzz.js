// Migrates mutated corpus files, and gives as many mutated SQL texts to the Oracle compiler.
// It fails if any ends in a crash or a hang, and keeps those inputs in a folder.
// Usage: [SQL_ONLY=1 | CPP_ONLY=1 [CPP_SEEDS=folder]] node scripts/fuzz.js [inputs] [seed] [first input]
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { Worker } from "node:worker_threads";
import { cppInput, headers, sourceInput, sqlInput } from "./fuzz/inputs.js";

const [count = 200, seed = 1, first = 0] = process.argv.slice(2).map(Number);
const PER_TREE = process.env.CPP_ONLY ? 100 : 250;
// Counted in CPU time, so that a busy machine is no hang.
const HANG_SECONDS = { base: 10, perInput: process.env.CPP_ONLY ? 0.2 : 0.1 };
const HEAP_MB = 1500;

const makers = process.env.CPP_ONLY ? [cppInput] : process.env.SQL_ONLY ? [sqlInput] : [sourceInput, sqlInput];

const isSql = ({ name }) => name.endsWith(".sql");
const cpuSeconds = () => (process.cpuUsage().user + process.cpuUsage().system) / 1e6;

function folderWith(files) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "ecpg2ts-fuzz-"));
  for (const { name, text } of files) fs.writeFileSync(path.join(folder, name), text, "latin1");
  return folder;
}

let worker;

/** The crashes among the inputs. It rejects if the worker hangs or dies. */
async function inWorker(inputs) {
  worker ??= new Worker(new URL("fuzz/worker.js", import.meta.url), {
    resourceLimits: { maxOldGenerationSizeMb: HEAP_MB, maxYoungGenerationSizeMb: 192, stackSizeMb: 1 },
  });
  const sources = inputs.filter((input) => !isSql(input));
  const folder = sources.length > 0 ? folderWith([...(process.env.CPP_ONLY ? [] : headers), ...sources]) : undefined;
  const deadline = cpuSeconds() + HANG_SECONDS.base + HANG_SECONDS.perInput * sources.length;
  let watch;
  try {
    return await new Promise((resolve, reject) => {
      watch = setInterval(() => cpuSeconds() > deadline && reject(new Error("hang")), 1000);
      worker.removeAllListeners("error").once("error", reject).once("message", resolve);
      worker.postMessage({ folder, sql: inputs.filter(isSql) });
    });
  } catch (error) {
    await worker.terminate();
    worker = undefined;
    throw error;
  } finally {
    clearInterval(watch);
    if (folder) fs.rmSync(folder, { recursive: true });
  }
}

async function crashesAmong(inputs) {
  try {
    return await inWorker(inputs);
  } catch (error) {
    const crashes = inputs.map(({ name }) => ({ name, signature: error.message, detail: error.stack }));
    if (inputs.length === 1) return crashes;
    const half = inputs.length >> 1;
    const inHalves = [...(await crashesAmong(inputs.slice(0, half))), ...(await crashesAmong(inputs.slice(half)))];
    return inHalves.length > 0 ? inHalves : crashes;
  }
}

const signatures = new Set();
let [crashed, kept] = [0, undefined];
for (let done = 0; done < count;) {
  const numbers = Array.from({ length: Math.min(PER_TREE, count - done) }, () => first + done++);
  const inputs = makers.flatMap((make) => numbers.map((number) => make(seed, number)));
  for (const { name, signature, detail } of await crashesAmong(inputs)) {
    const file = path.join((kept ??= folderWith(headers)), name);
    const input = inputs.find((candidate) => candidate.name === name);
    if (input) fs.writeFileSync(file, input.text, "latin1");
    console.error(`${file}: ${signature}${signatures.has(signature) ? "" : `\n${detail}`}`);
    signatures.add(signature);
    crashed++;
  }
  if (done % (10 * PER_TREE) === 0) console.error(`${done} done, in ${Math.round(cpuSeconds())} s of CPU`);
}
await worker?.terminate();
console.log(
  `${process.env.SQL_ONLY ? 0 : count} sources and ${makers.includes(sqlInput) ? count : 0} SQL texts: ${crashed} crashes or hangs, ${signatures.size} distinct`,
);
process.exitCode = crashed > 0 ? 1 : 0;
