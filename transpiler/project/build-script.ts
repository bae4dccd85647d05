// Bundles each program into dist/<program>.js: `node build.mjs [program…]`.
import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { build, type Plugin } from "esbuild";
import type * as Launcher from "../../runtime/src/launcher.ts";
import type { LegacyLines } from "../../runtime/src/legacy-place.ts";

/** .ecpg2ts/lines.json: for each module, the hash of its text as generated, and where its statements came from. */
export interface LineTables {
  readonly version: 1;
  readonly modules: Readonly<Record<string, (LegacyLines & { readonly hash: string }) | undefined>>;
}

export interface BuildRequest {
  readonly project: string;
  readonly programs: readonly { readonly name: string; readonly entry: string }[];
  readonly outFolder: string;
  /** Where else to look for packages. */
  readonly nodePaths?: string[];
  /** The text of the runtime's `launch`, for programs that will be started more than once. */
  readonly launcher?: string;
}

const readJson = <T>(file: string): T => JSON.parse(fs.readFileSync(file, "utf8")) as T;

export const hashOf = (text: string | Buffer): string => createHash("sha256").update(text).digest("hex").slice(0, 24);

/** Lets the runtime report a fault at its legacy line. An edited module reports its own lines instead. */
function addLegacyLines(mapFile: string, project: string, tables: LineTables): void {
  const map = readJson<{ sources: string[] }>(mapFile);
  const sources = map.sources.flatMap((source) => {
    const file = path.resolve(path.dirname(mapFile), decodeURIComponent(source));
    const name = path.relative(project, file).split(path.sep).join("/");
    if (!name.endsWith(".ts") || name.startsWith("../") || name.startsWith("node_modules/")) return [];
    const table = tables.modules[name];
    const unedited = table?.hash === hashOf(fs.readFileSync(file));
    return [[source, { path: name, files: unedited ? table.files : [], lines: unedited ? table.lines : [] }]];
  });
  fs.writeFileSync(
    mapFile,
    JSON.stringify({ ...map, x_ecpg2ts: { version: 1, sources: Object.fromEntries(sources) } }),
  );
}

/** What the runtime and `pg` import and few runs use. Together they take a fifth of Node's own start to load. */
const RARELY_USED = /^(node:)?(child_process|crypto|dns|dns\/promises|module)$|^\.\/(crypto\/)?utils$/;
const LIBRARIES = /[\\/](runtime[\\/]dist|node_modules[\\/]pg)[\\/]/;

/** Loads those modules when one of their exports is first read. */
const loadOnDemand: Plugin = {
  name: "load-on-demand",
  setup(bundler) {
    bundler.onResolve({ filter: RARELY_USED, namespace: "file" }, ({ path: name, importer, resolveDir }) => {
      const wanted = name.startsWith(".") ? `${path.join(resolveDir, name)}.js` : name;
      const isRare = !name.startsWith(".") || path.basename(path.dirname(wanted)) === "crypto";
      if (!isRare || !LIBRARIES.test(importer)) return undefined;
      return { path: name.startsWith(".") ? "pg-crypto" : name, namespace: "on-demand", pluginData: wanted };
    });
    bundler.onLoad({ filter: /./, namespace: "on-demand" }, ({ pluginData }) => {
      const get = `(_, name) => (name === "__esModule" ? undefined : require(${JSON.stringify(pluginData)})[name])`;
      return { contents: `module.exports = Object.create(new Proxy({}, { get: ${get} }));`, resolveDir: "/" };
    });
  },
};

const LINE_LIMIT = 500;
const CARRIER_OPENS = "function () {/*";

/** The lines before the bundle. The source map counts them. */
function bannerFor(launcher: string | undefined): string {
  const head = launcher && `(${launcher})(module, require, BUILD, LINE, ${CARRIER_OPENS}\n`;
  // Without a `navigator`, as on Node 20, pg looks for Cloudflare through `Response`, which loads all of `fetch`.
  return `#!/usr/bin/env node\n${head ?? ""}"use strict";\nglobalThis.navigator ??= { userAgent: "Node.js" };`;
}

/** Closes the comment that the banner has opened. */
function wrapInComment(file: string): void {
  const text = fs.readFileSync(file, "utf8");
  const start = text.indexOf(CARRIER_OPENS) + CARRIER_OPENS.length;
  const [head, code] = [text.slice(0, start), text.slice(start)];
  const launch = head.replace("BUILD, LINE", `"${hashOf(text)}", ${head.split("\n").length}`);
  const link = code.slice(code.lastIndexOf("//# sourceMappingURL="));
  fs.writeFileSync(file, `${launch}${code.replace(/\*(?=\\*\/)/g, "*\\")}*/});\n${link}`);
}

/** Each program becomes one CommonJS file, which Node starts fastest. Returns the files that went into them. */
export async function buildPrograms(request: BuildRequest): Promise<string[]> {
  const { programs, nodePaths = [], launcher, ...folders } = request;
  const project = fs.realpathSync(folders.project);
  // With `recursive`, a read-only disk would be called "no such file".
  if (!fs.existsSync(folders.outFolder)) fs.mkdirSync(folders.outFolder);
  const outFolder = fs.realpathSync(folders.outFolder);
  fs.writeFileSync(path.join(outFolder, "package.json"), '{ "type": "commonjs" }\n');
  const linesFile = path.join(project, ".ecpg2ts/lines.json");
  const tables: LineTables = fs.existsSync(linesFile) ? readJson(linesFile) : { version: 1, modules: {} };
  const { metafile } = await build({
    absWorkingDir: project,
    entryPoints: programs.map(({ name, entry }) => ({ in: `./${entry}`, out: name })),
    outdir: outFolder,
    bundle: true,
    platform: "node",
    target: "node20",
    format: "cjs",
    banner: { js: bannerFor(launcher) },
    // The launcher's code has no loader of ES modules.
    supported: { "dynamic-import": launcher === undefined },
    minifyWhitespace: launcher !== undefined,
    lineLimit: launcher === undefined ? 0 : LINE_LIMIT,
    plugins: [loadOnDemand],
    external: ["pg-native", "pg-cloudflare"],
    nodePaths,
    sourcemap: "linked",
    sourcesContent: false,
    metafile: true,
    logLevel: "silent",
  });
  for (const { name } of programs) {
    if (launcher) wrapInComment(path.join(outFolder, `${name}.js`));
    fs.chmodSync(path.join(outFolder, `${name}.js`), 0o755);
    addLegacyLines(path.join(outFolder, `${name}.js.map`), project, tables);
  }
  return Object.values(metafile.outputs).flatMap(({ inputs }) => Object.keys(inputs));
}

const LAUNCHER = "runtime/dist/launcher.js";

async function main(project: string, wanted: readonly string[]): Promise<void> {
  if (fs.existsSync(path.join(project, ".ecpg2ts/staged/journal.json"))) {
    throw new Error("The last migration was interrupted. Run ecpg2ts migrate again to finish it.");
  }
  const all = readJson<Pick<BuildRequest, "programs">>(path.join(project, ".ecpg2ts/manifest.json")).programs;
  const unknown = wanted.find((name) => !all.some((program) => program.name === name));
  if (unknown !== undefined) throw new Error(`There is no program named ${unknown}.`);
  const programs = all.filter(({ name }) => wanted.length === 0 || wanted.includes(name));
  if (programs.length === 0) return;
  const { launch } = (await import(pathToFileURL(path.join(project, LAUNCHER)).href)) as typeof Launcher;
  await buildPrograms({ project, programs, outFolder: path.join(project, "dist"), launcher: String(launch) });
}

const script = fileURLToPath(import.meta.url);
if (path.basename(script) === "build.mjs") {
  await main(path.dirname(script), process.argv.slice(2)).catch((error: Error) => {
    console.error(error.message);
    process.exitCode = 1;
  });
}
