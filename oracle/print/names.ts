import type { Token } from "../syntax/scanner.ts";
import { folded } from "../syntax/walk.ts";

/** The words that PostgreSQL or PL/pgSQL reserves and Oracle lets people use as names. */
const RESERVED = new Set(
  `ANALYSE ANALYZE ARRAY ASYMMETRIC AUTHORIZATION BINARY BOTH CASE CAST COLLATE COLLATION CONCURRENTLY CONSTRAINT CROSS
  CURRENT_CATALOG CURRENT_ROLE CURRENT_SCHEMA CURRENT_TIME DEFERRABLE DO END EXCEPT EXECUTE FETCH FOREACH FOREIGN FREEZE
  FULL ILIKE INITIALLY INNER ISNULL JOIN LATERAL LEADING LEFT LIMIT LOCALTIME NATURAL NOTNULL OFFSET ONLY OUTER OVERLAPS
  PLACING PRIMARY REFERENCES RETURNING RIGHT SESSION_USER CURRENT_USER SIMILAR SOME STRICT SYMMETRIC SYSTEM_USER
  TABLESAMPLE TRAILING USING VARIADIC VERBOSE WINDOW`.split(/\s+/),
);

export const quoteText = (text: string): string => `'${text.replaceAll("'", "''")}'`;
export const quoteName = (name: string): string => `"${name.replaceAll('"', '""')}"`;

/** PostgreSQL folds only ASCII letters, and takes no `#`. */
export const isPlainWord = ({ kind, text }: Token): boolean => kind === "word" && /^[\w$]+$/.test(text);

export function identifier(token: Token): string {
  return isPlainWord(token) && !RESERVED.has(token.key) ? token.text : quoteName(folded(token));
}

export const qualifiedName = (path: readonly Token[]): string => path.map(identifier).join(".");
