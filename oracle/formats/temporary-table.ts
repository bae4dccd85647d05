/**
 * How the comment on the pattern of a global temporary table begins. `DELETE ROWS` or `PRESERVE ROWS` follows.
 * Databases keep it, so a change needs a new version beside this one.
 */
export const TEMPLATE_MARK = "ecpg2ts global temporary table, version 1: ON COMMIT";
