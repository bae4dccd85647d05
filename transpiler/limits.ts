/** Far above what real code needs; input beyond them is refused quickly. docs/cli.md lists them. */
export const LIMITS = {
  fileBytes: 32 * 1024 * 1024,
  includeDepth: 200,
  includesPerUnit: 100_000,
  macroDepth: 500,
  conditionDepth: 500,
  tokensPerMacroUse: 1_000_000,
  tokensPerUnit: 10_000_000,
  statementCharacters: 1_000_000,
  nesting: 400,
  tokensPerExpression: 20_000,
  partsPerType: 10_000,
  designatedIndex: 2 ** 20,
} as const;
