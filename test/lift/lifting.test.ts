import fs from "node:fs";
import path from "node:path";
import { beforeAll, describe, expect, test } from "@jest/globals";
import { lintProblems } from "../../verify/corpus/lint.ts";
import { freshDatabase, migrate, type Migrated, runNative } from "../support/index.ts";
import { PROJECT_ROOT } from "../support/process.ts";

const SCHEMA = `create table item (id int primary key, name text);
  insert into item values (1, 'a'), (2, 'b'), (3, 'too long');`;

/** Holds a fixture's migration, lifted and not, to what its native build does; gives a way to read each function. */
function lifting(name: string, schema?: string): (fn: string) => string {
  const files = { [name]: fs.readFileSync(path.join(PROJECT_ROOT, "test/lift/fixtures", name), "utf8") };
  let lifted: Migrated;
  beforeAll(async () => void (lifted = await migrate(files)), 120_000);

  test("does what the native build does, with lifting on and off", async () => {
    const { stdout, status } = await runNative(files, { schema });
    for (const migrated of [lifted, await migrate(files, ["--no-lift"])]) {
      const database = schema === undefined ? undefined : await freshDatabase(schema);
      expect(await migrated.run({ database })).toMatchObject({ stdout, status });
    }
  }, 240_000);

  test("type-checks and passes the linter", async () => {
    await lifted.build();
    expect(lintProblems(lifted.out, ["src"])).toEqual([]);
  }, 120_000);

  return (fn) => new RegExp(`function ${fn}\\([^]*?\\n}`).exec(lifted.read(name.replace(/(.*)\..*/, "src/$1.ts")))![0];
}

describe("plain C", () => {
  const source = lifting("locals.c");

  test("declarations stand at first use, and unused ones go", () => {
    const text = source("first_use");
    expect(text).toContain("_ignored: int");
    expect(text.match(/for \(let i\b/g)).toHaveLength(2);
    expect(text).toMatch(/if \(total > 3\) \{\s+const half = n \/ 2(\.0)?; \/\* of n \*\//);
    expect(text).toContain("const kept: number = n ? 1 : 2;");
    expect(text).not.toMatch(/unused|only_set|return/);
  });

  test("a value that passes between turns of a loop stays outside it", () => {
    expect(source("carried")).toMatch(/let last = -1;[^]*let seen = 5;[^]*for \(let i = 0;[^]*let k: number;/);
  });

  test("a declaration takes over what first fills its variable", () => {
    const text = source("rituals");
    expect(text).toMatch(/const code = next\(\);\s+const size = int.cell\(code \+ 1\);/);
    expect(text).toMatch(/const found = strchr\(fresh, 1\);\s+if \(found !== null\)/);
    expect(text.match(/memset\(\w+/g)).toEqual(["memset(reused"]);
    expect(source("main")).toContain("main(): int");
  });

  test("truths become boolean, but counts and status codes do not", () => {
    expect(source("is_even")).toContain("): boolean {\n  return ");
    expect(source("show")).toContain("loudly: boolean");
    expect(source("truths")).toContain("let found = false;");
    expect(source("counted")).toContain("): int {");
    expect(source("status")).toContain("): int {");
  });

  test("out-parameters are returned, unless other code could see them change", () => {
    expect(source("divide")).toContain("divide(a: int, b: int): [int, int]");
    expect(source("results")).toContain("total = add_to(total, 2.5);");
    expect(source("results")).toContain("const [q, r] = divide(17, 5);");
    expect(source("results")).toContain("[, kept] = maybe(2, kept);");
    expect(source("widths")).toContain("[long, uint, short, float]");
    expect(source("counts_down")).toContain("return u64(left - 1n);");
    expect(source("aliased")).toContain("a: Ptr<int>");
    expect(source("leaves")).toContain("out: Ptr<int>");
  });

  test("a pointer that only walks becomes an index", () => {
    expect(source("walks")).toContain("for (let p_at = 0; numbers.get(p_at); p_at++)");
    expect(source("walks")).toContain("of numbers)");
    expect(source("trimmed")).toMatch(/let end_at = strlen\(text\);\s+while \(end_at > 0 && text.get\(end_at - 1\)/);
    expect(source("fill")).not.toContain(".plus(");
  });
});

describe("idioms", () => {
  const source = lifting("idioms.c");

  test("a function makes bytes of its text once, in place of each caller", () => {
    expect(source("checksum")).toContain("const bytes = cast(cstr(bytes_in), uchar);");
    expect(source("remember")).toContain("let label = cstr(label_in!);");
    expect(source("arguments_")).not.toMatch(/cstr|cast/);
  });

  test("a run of strcat is one template, and a spare NUL goes", () => {
    const text = source("joined");
    expect(text).toContain("`tcp://${host}/db`");
    expect(text).toContain("/* kept apart */");
    expect(text).not.toContain("\\0");
  });

  test("pointer steps, wraps and types that say nothing go", () => {
    const text = source("steps");
    expect(text).toContain("let p = text;");
    expect(text).toContain("const length = strlen(text);");
    expect(text).toContain("text.set(sizeof(text) - 2,");
    expect(text).toContain("p.value = text.get(at + 2);");
    expect(text).toContain("${text[at * 2]}%c ${cast(link, owner).id}");
    expect(text).toContain("length === strlen(p) + 1");
    expect(source("checksum")).toContain("sum += bytes");
  });

  test("a test for a failed malloc goes, a first character is a prefix, and a chain of else stays one", () => {
    const text = source("rituals");
    expect(text).not.toContain("out of memory");
    expect(text).toContain('!reply.startsWith("-")');
    expect(text.match(/else if/g)).toHaveLength(2);
  });

  test("a loop over a whole array is for…of, unless it needs its index or an element may change", () => {
    expect(source("whole_arrays").match(/for \(.*\)/g)).toEqual([
      "for (const name of names)",
      "for (const rate of rates)",
      "for (const rate of rates)",
      "for (const point of points)",
      "for (const word of words)",
    ]);
    expect(source("not_for_of")).not.toContain(" of ");
  });
});

describe("embedded SQL", () => {
  const source = lifting("statements.pgc", SCHEMA);

  test("WHENEVER SQLERROR GOTO is one try", () => {
    const text = source("guarded");
    expect(text.match(/try \{/g)).toHaveLength(1);
    expect(text).toMatch(/catch \(error\) \{[^]*`failed at/);
    expect(text).not.toContain("sqlca.sqlcode < 0");
  });

  test("a statement does not throw inside the try of another label", () => {
    expect(source("two_handlers")).toMatch(
      /await sql`SELECT 6 \/ \(\$\{divisor\} - 4\).*\s+if \(sqlca.sqlcode < 0\) break late;/,
    );
  });

  test("loops over a FETCH are for await, unless its targets move", () => {
    const text = source("loops");
    expect(text).toContain("of checked.rows`FETCH items");
    expect(text).toContain("of sql.rowsUntilError`FETCH items");
    expect(text.match(/for await/g)).toHaveLength(2);
  });
});

describe("the targets of statements", () => {
  const source = lifting(
    "targets.pgc",
    `create table part (id int, size int, name text);
     insert into part values (1, 10, 'bolt'), (2, null, 'nut'), (3, 30, 'pin');`,
  );

  test("are declared by the statement or loop that first fills them", () => {
    expect(source("first_use")).toMatch(
      /const \[, size, flag, name\] =\s+await sql`[^`]*out\(-1, int\)[^`]*out\("none", 20\)/,
    );
    expect(source("own_rows")).toContain("for await (const [id, size] of sql.rows`FETCH");
  });

  test("let a statement throw only if nothing reads what a failure stored", () => {
    expect(source("unread_by_handler").match(/sql\.throwing/g)).toHaveLength(2);
    expect(source("read_by_handler")).not.toContain("throwing");
    expect(source("read_on_next_turn")).not.toContain("throwing");
  });

  test("keep their test if its action can see them, even through a pointer", () => {
    expect(source("actions").match(/await \w+/g)).toEqual(["await sql", ...Array(3).fill("await checked")]);
  });

  test("are assigned by for await, unless the loop writes them", () => {
    expect(source("members")).toContain("of sql.rowsUntilError`FETCH");
    expect(source("read_after_loop")).toMatch(/of sql\.rows`FETCH.*\s+if \(sqlca.sqlcode !== 0\) break;/);
    expect(source("written_in_loop")).not.toContain("for await");
  });
});
