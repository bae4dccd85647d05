import type { Rule } from "../rule.ts";
import { connect, sharedDatabase } from "./connect.ts";
import { cursor, fetch } from "./cursor.ts";
import { arrayChange, dataChange, ddl, repeatedEffect, selectInto, sessionStatement } from "./data-statement.ts";
import { declaration, equivalence, option } from "./declarations.ts";
import { descriptor } from "./descriptor.ts";
import { dynamicSql } from "./dynamic-sql.ts";
import { handlerLoop } from "./handler-loop.ts";
import { cursorVariable, externalFile, lob } from "./handles.ts";
import { guessedHost, hostType } from "./host-operands.ts";
import { plsqlBlock, routineCall } from "./plsql.ts";
import { runtimeContext } from "./runtime-context.ts";
import { transaction } from "./transaction.ts";

export const procRules: readonly Rule[] = [
  option,
  equivalence,
  declaration,
  hostType,
  guessedHost,
  connect,
  sharedDatabase,
  runtimeContext,
  transaction,
  selectInto,
  dataChange,
  arrayChange,
  repeatedEffect,
  ddl,
  sessionStatement,
  cursor,
  fetch,
  cursorVariable,
  dynamicSql,
  descriptor,
  plsqlBlock,
  routineCall,
  lob,
  externalFile,
  handlerLoop,
];
