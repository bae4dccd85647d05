export type * from "./contract.ts";
export type { ConstructId, ConstructStatus } from "./constructs.ts";
export { translateScript, type TranslatedScript } from "./ddl/script.ts";
export { numbered, rewrite } from "./rewrite.ts";
export type { ColumnKind, Schema, Table } from "./schema.ts";
