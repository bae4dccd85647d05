import type { Rule } from "../rule.ts";
import { refusedStatement } from "./refused-statement.ts";
import { smallHostVariable } from "./small-host-variable.ts";
import { typeMismatch } from "./type-mismatch.ts";
import { unknownColumn } from "./unknown-column.ts";
import { unknownFunction } from "./unknown-function.ts";
import { unknownTable } from "./unknown-table.ts";

/** Found only with `--schema` or `--database`. */
export const schemaRules: readonly Rule[] = [
  refusedStatement,
  smallHostVariable,
  typeMismatch,
  unknownColumn,
  unknownFunction,
  unknownTable,
];
