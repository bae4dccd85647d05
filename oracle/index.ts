export type * from "./contract.ts";
export type { ConstructId, ConstructStatus } from "./constructs.ts";
export { translateScript, type TranslatedScript } from "./ddl/script.ts";
export { numbered, rewrite } from "./rewrite.ts";
export type { ColumnKind, Schema, Table } from "./schema.ts";
export { blockFunction, type BlockFunction, type BlockSlot } from "./server/block-function.ts";
export { convertParameters, isMendable, mend, type ServerError } from "./server/mend.ts";
export { planCall, type Catalog, type PlannedCall } from "./server/routine.ts";
