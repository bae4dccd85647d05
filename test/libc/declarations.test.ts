import fs from "node:fs";
import path from "node:path";
import { expect, test } from "@jest/globals";
import * as libc from "../../runtime/src/libc/index.ts";
import { StructType } from "../../runtime/src/memory/struct.ts";
import { Grammar } from "../../transpiler/front/c/grammar.ts";
import { sizeOf } from "../../transpiler/ir/type-facts.ts";
import { parseUnit } from "../../transpiler/front/c/unit.ts";
import { isInCLibrary } from "../../transpiler/library/c-library.ts";
import { read } from "../source/read-tree.ts";
import { folderWith, migrate, mustExecute, PROJECT_ROOT } from "../support/index.ts";

const root = path.join(PROJECT_ROOT, "headers/system");
const headers = fs.readdirSync(root, { recursive: true, encoding: "utf8" }).filter((name) => name.endsWith(".h"));
const includes = headers.map((name) => `#include <${name}>\n`).join("");

const findings: string[] = [];
const source = read({ "all.c": includes }).first;
const unit = parseUnit(
  // A unit of the user's forgets the library functions that it does not define.
  { ...source, file: { ...source.file, bundled: true } },
  await Grammar.load(),
  { get: () => undefined },
  (_, at, message) => {
    findings.push(`${at.file.path}:${at.line}: ${message}`);
  },
);
const supported = [...unit.symbols.values()].filter(
  (symbol) => symbol.name !== "setjmp" && !(symbol.kind === "function" && symbol.attributes.has("unsupported")),
);
const records = unit.items.flatMap((item) =>
  item.kind === "record" && item.record.fields && item.record.library
    ? [{ ...item.record, name: item.record.typedefName ?? `struct_${item.record.tag}` }]
    : [],
);

test("the headers can all be included together", () => {
  expect(findings).toEqual([]);
});

test("libc exports what the headers declare, and little else", () => {
  const forTheTranspiler = [
    "runMain",
    "jumpLandings",
    "fmt",
    "formatted",
    "formattedTime",
    "inputLine",
    "readLine",
    "qsortAsync",
    "bsearchAsync",
    "fcntlAsync",
    "readAsync",
    "writeAsync",
    "prepareToFork",
    "prepareForSignals",
    "libc",
  ];
  const declared = [...supported, ...records].map(({ name }) => name);
  expect(Object.keys(libc).sort()).toEqual([...declared, ...forTheTranspiler].sort());
});

test("every function that glibc declares and exports is known as the C library's", async () => {
  const cwd = folderWith({
    "all.c": headers
      .flatMap((name) => (name === "varargs.h" ? [] : `#if __has_include(<${name}>)\n#include <${name}>\n#endif\n`))
      .join(""),
  });
  await mustExecute(["gcc", "-w", "-fsyntax-only", "-aux-info", "prototypes", "all.c"], { cwd });
  const prototypes = fs.readFileSync(path.join(cwd, "prototypes"), "utf8");
  // Those of later releases of glibc do not count.
  const { stdout } = await mustExecute(
    ["sh", "-c", "nm -D $(gcc -print-file-name=libc.so.6) $(gcc -print-file-name=libm.so.6)"],
    { cwd },
  );
  const exported = [...stdout.matchAll(/ [TWi] ([a-z]\w*)@@GLIBC_2\.(\d+)/g)].filter(
    ([, , minor]) => Number(minor) <= 36,
  );
  const names = exported.map(([, name = ""]) => name).filter((name) => new RegExp(`[ *]${name} \\(`).test(prototypes));
  expect(names.length).toBeGreaterThan(1000);
  expect(names.filter((name) => !unit.symbols.has(name) && !isInCLibrary(name))).toEqual([]);
});

test("each struct has the same layout in its header and at run time", () => {
  for (const { name, size, fields } of records) {
    const type = (libc as Record<string, unknown>)[name];
    if (!(type instanceof StructType)) throw new Error(`${name} is not a struct`);
    const members = [...type.members.values()].map((member) => [member.name, member.offset * 8, member.type.size]);
    expect([name, type.size, members]).toEqual([name, size, fields!.map((f) => [f.name, f.bitOffset, sizeOf(f.type)])]);
  }
});

/** A C function with the same prototype, which passes its arguments on. */
function forwarder(prototype: string): string | undefined {
  const [, result = "", name = "", list = ""] = /^(\w[\w ]*[ *]+)(\w+)\((.*)\);$/.exec(prototype) ?? [];
  if (!supported.some((symbol) => symbol.name === name)) return undefined;
  const types = (list.match(/(?:[^,(]|\([^)]*\))+/g) ?? []).filter((type) => type !== "void" && type.trim() !== "...");
  const parameters = types.map((type, i) => (type.includes("(*)") ? type.replace("(*)", `(*a${i})`) : `${type} a${i}`));
  const call = `${name}(${types.map((_, i) => `a${i}`).join(", ")})`;
  return `${result}call_${name}(${parameters.join(",") || "void"}) { ${result === "void " ? "" : "return "}${call}; }`;
}

test("a call of each function type-checks against its export", async () => {
  const lines = headers.flatMap((name) => fs.readFileSync(path.join(root, name), "utf8").split("\n"));
  const calls = new Set(lines.flatMap((line) => forwarder(line.replace(/__attribute__\(\(\w+\)\) /g, "")) ?? []));
  expect(calls.size).toBe(supported.filter(({ kind }) => kind === "function").length);
  const migrated = await migrate({ "calls.c": includes + [...calls].join("\n") });
  expect(migrated.report.findings.filter(({ status }) => status === "unsupported")).toEqual([]);
  await migrated.build();
});
