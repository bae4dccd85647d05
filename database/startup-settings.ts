import pg from "pg";

const HEADER_BYTES = 8;
/** PGlite has one user and one database, and the transcoder has the encoding. */
const FIXED = new Set(["user", "database", "client_encoding"]);
/** `-c name=value` or `--name=value`, in which a backslash keeps a blank. */
const SWITCH = /(?:-c\s*|--)([\w.-]+)=((?:\\.|\S)*)/g;

/** A statement that sets what a startup message asks for, which PGlite itself ignores. "" if it asks for nothing. */
export function settingsStatement(startup: Buffer): string {
  const pairs = [...startup.toString("utf8", HEADER_BYTES).matchAll(/([^\0]+)\0([^\0]*)\0/g)];
  const options = pairs.find(([, name]) => name === "options")?.[2] ?? "";
  const switches = [...options.matchAll(SWITCH)].map(([, name = "", value = ""]) => ({
    name: name.replaceAll("-", "_"),
    value: value.replace(/\\(.)/g, "$1"),
  }));
  const named = pairs.map(([, name = "", value = ""]) => ({ name, value })).filter(({ name }) => name !== "options");
  return [...switches, ...named]
    .filter(({ name }) => !FIXED.has(name))
    .map(({ name, value }) => `select set_config(${pg.escapeLiteral(name)}, ${pg.escapeLiteral(value)}, false);`)
    .join("");
}
