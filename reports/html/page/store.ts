import type { PageData, PageRule, PageSource, PageStatus } from "../data.ts";
import type { Range } from "./align.ts";

export const STATUSES: readonly PageStatus[] = ["unsupported", "differs", "note", "emulated", "exact"];

export interface Finding {
  readonly file: string;
  readonly line: number;
  readonly endLine: number;
  readonly rule: PageRule;
  readonly status: PageStatus;
  readonly message: string;
  readonly firstLine: string;
  readonly remark: string;
  readonly became: Range | undefined;
}

export interface Store {
  readonly files: readonly string[];
  readonly rules: readonly PageRule[];
  readonly programs: ReadonlyMap<string, ReadonlySet<string>>;
  readonly findings: readonly Finding[];
  sourceOf(file: string): Promise<PageSource>;
}

async function unpack(index: number): Promise<PageSource> {
  const bytes = Uint8Array.from(atob(document.getElementById(`source-${index}`)!.textContent), (byte) =>
    byte.charCodeAt(0),
  );
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  return (await new Response(stream).json()) as PageSource;
}

export function loadStore(): Store {
  const { files, rules, programs, texts, findings } = JSON.parse(
    document.getElementById("data")!.textContent,
  ) as PageData;
  return {
    files,
    rules,
    programs: new Map(programs.map((program) => [program.name, new Set(program.files.map((index) => files[index]!))])),
    findings: findings.map(([file, line, endLine, rule, status, message, firstLine, remark, from, to]) => ({
      file: files[file]!,
      line,
      endLine,
      rule: rules[rule]!,
      status,
      message: texts[message]!,
      firstLine: texts[firstLine]!,
      remark: texts[remark]!,
      became: from === undefined ? undefined : [from, to!],
    })),
    sourceOf: (file) => unpack(files.indexOf(file)),
  };
}
