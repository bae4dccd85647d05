// Writes runtime/dist for `npm pack`, as a migrated project gets it.
import fs from "node:fs";
import path from "node:path";
import { runtimeFiles } from "../dist/transpiler/project/runtime-files.js";

const runtime = path.join(import.meta.dirname, "../runtime");
fs.rmSync(path.join(runtime, "dist"), { recursive: true, force: true });
for (const file of runtimeFiles()) {
  const target = path.join(runtime, file.path);
  fs.mkdirSync(path.dirname(target), { recursive: true });
  fs.writeFileSync(target, file.text);
}
