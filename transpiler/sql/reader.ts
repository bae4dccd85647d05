import { untranslatedSql } from "../../rules/sql/untranslated.ts";
import type { Report } from "../../rules/rule.ts";
import type { BuildSettings } from "../read/source.ts";
import { SourceError } from "../source-error.ts";
import type { SqlReader } from "./contract.ts";

export function createSqlReader(_settings: BuildSettings, _report: Report): SqlReader {
  return {
    read(_source, place) {
      throw new SourceError(untranslatedSql, place, "this SQL statement has no rule");
    },
  };
}
