import type { Rule } from "../rule.ts";
import { ambiguousDefinition } from "./ambiguous-definition.ts";
import { binaryLayout } from "./binary-layout.ts";
import { callMismatch } from "./call-mismatch.ts";
import { cppConstruct } from "./cpp-construct.ts";
import { differingCall } from "./differing-call.ts";
import { functionDefinition } from "./function-definition.ts";
import { goto } from "./goto.ts";
import { inferredDeclaration } from "./inferred-declaration.ts";
import { longDouble } from "./long-double.ts";
import { missingSymbol } from "./missing-symbol.ts";
import { oldStyleDefinition } from "./old-style-definition.ts";
import { record } from "./record.ts";
import { setjmp } from "./setjmp.ts";
import { sharedState } from "./shared-state.ts";
import { syntaxError } from "./syntax-error.ts";
import { textBuffer } from "./text-buffer.ts";
import { tooDeep } from "./too-deep.ts";
import { typeError } from "./type-error.ts";
import { undeclaredName } from "./undeclared-name.ts";
import { unsequenced } from "./unsequenced.ts";
import { unsupportedCall } from "./unsupported-call.ts";
import { unsupportedConstruct } from "./unsupported-construct.ts";

export const cRules: readonly Rule[] = [
  ambiguousDefinition,
  binaryLayout,
  callMismatch,
  cppConstruct,
  differingCall,
  functionDefinition,
  goto,
  inferredDeclaration,
  longDouble,
  missingSymbol,
  oldStyleDefinition,
  record,
  setjmp,
  sharedState,
  syntaxError,
  textBuffer,
  tooDeep,
  typeError,
  undeclaredName,
  unsequenced,
  unsupportedCall,
  unsupportedConstruct,
];
