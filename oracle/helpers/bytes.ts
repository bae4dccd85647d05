import { expression, helper, type HelperDefinition } from "./definition.ts";

export const byteHelpers = (): HelperDefinition[] => [
  helper("empty_blob", "No bytes, which is not NULL.", expression("empty_blob()", "bytea", "IMMUTABLE", "''::bytea")),
  helper("empty_clob", "No text, which is not NULL.", expression("empty_clob()", "text", "IMMUTABLE", "''::text")),
  helper(
    "sys_guid",
    "Sixteen bytes that no other call gives.",
    expression("sys_guid()", "bytea", "VOLATILE", "uuid_send(gen_random_uuid())"),
  ),
  helper(
    "utl_raw_cast_to_raw",
    "The bytes of text, in the database's encoding.",
    expression("utl_raw_cast_to_raw(source text)", "bytea", "STABLE", "convert_to(source, getdatabaseencoding())"),
  ),
  helper(
    "utl_raw_cast_to_varchar2",
    "Bytes as text, in the database's encoding.",
    expression("utl_raw_cast_to_varchar2(bytes bytea)", "text", "STABLE", "convert_from(bytes, getdatabaseencoding())"),
  ),
];
