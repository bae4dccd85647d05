// Joins the command line's several hundred modules into a few: loading them one by one is a quarter of a small run.
import fs from "node:fs";
import path from "node:path";
import { build } from "esbuild";

// As deep as dist/transpiler, so that packageRoot() finds the package from here too.
const outdir = "dist/command";

const { metafile } = await build({
  entryPoints: ["cli/main.ts"],
  outdir,
  bundle: true,
  splitting: true,
  packages: "external",
  platform: "node",
  format: "esm",
  target: "node20",
  metafile: true,
  logLevel: "warning",
});
for (const name of fs.readdirSync(outdir)) {
  if (!(`${outdir}/${name}` in metafile.outputs)) fs.rmSync(path.join(outdir, name));
}
