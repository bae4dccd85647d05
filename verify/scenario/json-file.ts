import fs from "node:fs";
import { isThere } from "../../transpiler/files.ts";
import { parseJson } from "../../transpiler/parse-json.ts";
import { suggestion } from "../../transpiler/suggest.ts";
import { UserError } from "../../transpiler/user-error.ts";

const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);
const isText = (value: unknown): value is string => typeof value === "string";

/** A JSON object of format version 1, whose fields are checked as they are read. */
export class JsonFile {
  private readonly file: string;
  private readonly fields: Readonly<Record<string, unknown>>;

  /** A file that does not exist has no fields. */
  constructor(file: string, keys: readonly string[]) {
    this.file = file;
    const value = isThere(file)
      ? parseJson(fs.readFileSync(file, "utf8"), (problem) => this.wrong(problem))
      : { version: 1 };
    if (!isRecord(value)) throw this.wrong("it must hold an object.");
    if (value["version"] === undefined) throw this.wrong('it needs "version": 1.');
    if (value["version"] !== 1)
      throw this.wrong(`version ${JSON.stringify(value["version"])} is unknown; this ecpg2ts reads version 1.`);
    const unknown = Object.keys(value).find((key) => key !== "version" && !keys.includes(key));
    if (unknown !== undefined) throw this.wrong(`"${unknown}" is an unknown key.${suggestion(unknown, keys)}`);
    this.fields = value;
  }

  wrong(problem: string): UserError {
    return new UserError(`${this.file}: ${problem}`);
  }

  field<T>(key: string, wanted: string, fits: (value: unknown) => value is T): T | undefined {
    const value = this.fields[key];
    if (value === undefined || fits(value)) return value;
    throw this.wrong(`"${key}" must be ${wanted}.`);
  }

  text(key: string): string | undefined {
    return this.field(key, "a string", isText);
  }

  flag(key: string): boolean | undefined {
    return this.field(key, "true or false", (value) => typeof value === "boolean");
  }

  positive(key: string): number | undefined {
    return this.field(key, "a number above 0", (value): value is number => typeof value === "number" && value > 0);
  }

  texts(key: string): string[] | undefined {
    return this.field(key, "a list of strings", (value) => Array.isArray(value) && value.every(isText));
  }

  map<T>(key: string, wanted: string, fits: (value: unknown) => value is T): Record<string, T> | undefined {
    const allFit = (value: unknown): value is Record<string, T> => isRecord(value) && Object.values(value).every(fits);
    return this.field(key, `an object of ${wanted}`, allFit);
  }

  textMap(key: string): Record<string, string> | undefined {
    return this.map(key, "strings", isText);
  }
}
