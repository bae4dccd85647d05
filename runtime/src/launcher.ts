// Node would compile a whole bundle at each start, which takes longer than a short program runs. So the build puts the
// bundle in a comment, and this function before it. It is copied as text, and may use nothing from outside itself.
import type * as Files from "node:fs";
import type * as Scripts from "node:vm";

/** A function whose body is the bundle, as a comment. Between a star and a slash in it stands one backslash more. */
type Carrier = () => void;

/** Runs the bundle with the code that V8 made of it in an earlier run, which is kept in `<program>.js.cache`. */
export function launch(module: NodeJS.Module, require: NodeJS.Require, build: string, line: number, carrier: Carrier) {
  const fs = require("node:fs") as typeof Files;
  const { Script } = require("node:vm") as typeof Scripts;
  const { filename, path: folder, exports } = module as NodeJS.Module & { exports: unknown };
  const cacheFile = `${filename}.cache`;
  const own = fs.statSync(filename);
  // V8 checks its own version and flags, but of the source only the length.
  const key = Buffer.from(`ecpg2ts code cache 1 ${build} ${own.size} ${Math.floor(own.mtimeMs / 1000)}`.padEnd(96));
  const isWanted = !process.env["NODE_DISABLE_COMPILE_CACHE"];

  function readCache(): Buffer | undefined {
    const found = fs.lstatSync(cacheFile, { throwIfNoEntry: false });
    // It is code, so only those who could change the program may have written it.
    const isTrusted = found?.isFile() && [own.uid, process.getuid?.(), 0].includes(found.uid) && !(found.mode & 0o22);
    const bytes = isTrusted ? fs.readFileSync(cacheFile) : undefined;
    return bytes?.subarray(0, key.length).equals(key) ? bytes.subarray(key.length) : undefined;
  }

  function writeCache(): void {
    const draft = `${cacheFile}.${process.pid}`;
    const descriptor = fs.openSync(draft, "wx", own.mode & 0o644);
    try {
      fs.writeFileSync(descriptor, Buffer.concat([key, script.createCachedData()]));
      fs.fsyncSync(descriptor);
      fs.renameSync(draft, cacheFile);
    } finally {
      fs.closeSync(descriptor);
      fs.rmSync(draft, { force: true });
    }
  }

  /** The program runs the same without a cache, as it must in a folder that it cannot write. */
  function ifPossible<T>(action: () => T): T | undefined {
    try {
      return isWanted ? action() : undefined;
    } catch {
      return undefined;
    }
  }

  const comment = String(carrier);
  const code = comment.slice(comment.indexOf("\n"), comment.lastIndexOf("*")).replace(/\*\\(?=\\*\/)/g, "*");
  const head = `(function (exports, require, module, __filename, __dirname) {${"\n".repeat(line - 1)}`;
  const cachedData = ifPossible(readCache);
  const script = new Script(`${head}${code}})`, { filename, cachedData });
  const { pid } = process;
  // A run that fails has mostly stopped early, and compiled little.
  if (!cachedData || script.cachedDataRejected)
    process.once("exit", (status) => status === 0 && process.pid === pid && ifPossible(writeCache));
  const bundle = script.runInThisContext() as (...names: unknown[]) => void;
  bundle.call(exports, exports, require, module, filename, folder);
}
