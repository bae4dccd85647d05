import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { type Extensions, PGlite } from "@electric-sql/pglite";
import { makeFolder } from "../transpiler/files.ts";
import { UserError } from "../transpiler/user-error.ts";

const MARKER = "ecpg2ts-data.json";

function cacheFile(): string {
  const entry = fileURLToPath(import.meta.resolve("@electric-sql/pglite"));
  const { version } = JSON.parse(fs.readFileSync(path.join(entry, "../../package.json"), "utf8")) as {
    version: string;
  };
  const home = process.env["XDG_CACHE_HOME"] || path.join(os.homedir(), ".cache");
  return path.join(home, "ecpg2ts", `empty-database-1-pglite-${version}.tar`);
}

/** Initialising a database takes seconds, so an empty one is kept in the user's cache. */
export async function createDatabase(extensions: Extensions, dataDir?: string): Promise<PGlite> {
  const cached = cacheFile();
  const options = { extensions, ...(dataDir !== undefined && { dataDir }) };
  if (fs.existsSync(cached)) {
    try {
      return await PGlite.create({ ...options, loadDataDir: new Blob([fs.readFileSync(cached)]) });
    } catch {
      if (dataDir !== undefined) fs.rmSync(dataDir, { recursive: true, force: true });
    }
  }
  const database = await PGlite.create(options);
  const partial = `${cached}.${process.pid}`;
  try {
    makeFolder(path.dirname(cached));
    fs.writeFileSync(partial, Buffer.from(await (await database.dumpDataDir("none")).arrayBuffer()));
    fs.renameSync(partial, cached);
  } catch {
    // Without a cache, the next start is only slower.
    if (fs.existsSync(partial)) fs.rmSync(partial);
  }
  return database;
}

function isRunning(pid: number): boolean {
  try {
    return pid > 0 && process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}

/** Two backends on one folder would corrupt it. */
function lock(folder: string): () => void {
  const file = path.join(folder, "lock");
  const holder = fs.existsSync(file) ? Number(fs.readFileSync(file, "utf8")) : undefined;
  if (holder !== undefined && isRunning(holder)) {
    throw new UserError(`${folder} is in use by process ${holder}. The embedded database serves one run at a time.`, 1);
  }
  if (holder !== undefined) fs.rmSync(file, { force: true });
  fs.writeFileSync(file, String(process.pid), { flag: "wx" });
  return () => fs.rmSync(file, { force: true });
}

function claim(folder: string): void {
  const marker = path.join(folder, MARKER);
  makeFolder(folder);
  if (fs.readdirSync(folder).length === 0) fs.writeFileSync(marker, '{ "version": 1 }\n');
  if (!fs.existsSync(marker))
    throw new UserError(`${folder} is not empty, and holds no embedded database. Name a new folder.`);
  const text = fs.readFileSync(marker, "utf8");
  let version: unknown;
  try {
    version = (JSON.parse(text) as { version: unknown }).version;
  } catch {
    // Refused below.
  }
  if (version !== 1) throw new UserError(`${marker} is damaged, or from a newer ecpg2ts.`);
}

/** Opens the database in `folder`. A new one is given to `fill`, and is kept only if that succeeds. */
export async function openDataFolder(
  folder: string,
  extensions: Extensions,
  fill: (database: PGlite) => Promise<void>,
) {
  claim(folder);
  const unlock = lock(folder);
  const [dataDir, newDir] = ["pgdata", "pgdata.new"].map((name) => path.resolve(folder, name)) as [string, string];
  const isNew = !fs.existsSync(dataDir);
  try {
    if (isNew) {
      fs.rmSync(newDir, { recursive: true, force: true });
      const fresh = await createDatabase(extensions, newDir);
      await fill(fresh).finally(() => fresh.close());
      fs.renameSync(newDir, dataDir);
    }
    const database = await PGlite.create({ dataDir, extensions }).catch(() => {
      const made = fs.readFileSync(path.join(dataDir, "PG_VERSION"), "utf8").trim();
      throw new UserError(
        `Cannot open ${folder}, made by PostgreSQL ${made}. Use the ecpg2ts that made it, or a new folder.`,
        1,
      );
    });
    return { database, isNew, unlock };
  } catch (error) {
    unlock();
    throw error;
  }
}
