const NAME = String.raw`("[^"]+"|[\w$]+)`;
const OWNER = new RegExp(String.raw`^CREATE (?:OR REPLACE )?(?:MATERIALIZED )?(?:TABLE|VIEW|SEQUENCE) ${NAME}\.`);
const OWNED_TEMPORARY = new RegExp(String.raw`^(CREATE TEMPORARY TABLE )${NAME}\.`);
const INDEX = new RegExp(`^CREATE (?:UNIQUE )?INDEX ${NAME} `);
const KEY = new RegExp(String.raw`\bCONSTRAINT ${NAME} (?:PRIMARY KEY|UNIQUE)\b`, "gi");

const folded = (name: string): string => (name.startsWith('"') ? name : `"${name.toLowerCase()}"`);

/** Each owner becomes a schema, in which programs find their tables without naming it, as its user did in Oracle. */
function ownerSchemas(statements: readonly string[]): string[] {
  const owners = [...new Set(statements.flatMap((sql) => OWNER.exec(sql)?.[1] ?? []).map(folded))];
  if (owners.length === 0) return [];
  const setting = `SET search_path = public, ${owners.join(", ")}`;
  return [
    ...owners.map((owner) => `CREATE SCHEMA IF NOT EXISTS ${owner}`),
    setting,
    `DO $do$ BEGIN EXECUTE format('ALTER DATABASE %I %s', current_database(), $set$${setting}$set$); END $do$`,
  ];
}

/**
 * Fits together the translated statements of a script such as Oracle's tools export. These name the owner of each
 * object, and create the index of a key apart from it, where PostgreSQL makes its own of the same name.
 */
export function fitExportedScript(statements: readonly string[]): string[] {
  const keys = new Set(statements.flatMap((sql) => Array.from(sql.matchAll(KEY), ([, name]) => folded(name!))));
  const kept = statements.filter((sql) => !keys.has(folded(INDEX.exec(sql)?.[1] ?? "")));
  return [...ownerSchemas(kept), ...kept.map((sql) => sql.replace(OWNED_TEMPORARY, "$1"))];
}
