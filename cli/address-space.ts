import fs from "node:fs";
import { UserError } from "../transpiler/user-error.ts";

const MB = 2 ** 20;

const PAGES_PER_MB = 16;
const MOST_PAGES = 65536;
const SHARE_PER_MODULE = 1 / 6;

/** Without it, each WebAssembly module reserves 10 GB of addresses: the two parsers, and the embedded database. */
export const NO_GUARD_PAGES = "--disable-wasm-trap-handler";

/** Node's flags for a limit in megabytes. Even without guard pages, a module reserves all that it may grow to. */
export const frugalFlags = (limit: number): string[] => [
  NO_GUARD_PAGES,
  `--wasm-max-mem-pages=${Math.min(Math.round(limit * SHARE_PER_MODULE * PAGES_PER_MB), MOST_PAGES)}`,
];

/** The formatter's allocator and glibc's would reserve gigabytes more. */
export const FRUGAL_VARIABLES = { MIMALLOC_ARENA_RESERVE: "32MiB", MALLOC_ARENA_MAX: "2" };

/** The megabytes that `ulimit -v` allows, if it sets a limit. Only Linux enforces one. */
export function addressLimit(): number | undefined {
  const limits = fs.existsSync("/proc/self/limits") ? fs.readFileSync("/proc/self/limits", "utf8") : "";
  const bytes = /^Max address space\s+(\d+)/m.exec(limits)?.[1];
  return bytes === undefined ? undefined : Math.round(Number(bytes) / MB);
}

export const tooFewAddresses = (limit: number): UserError =>
  new UserError(`This needs more than the ${limit} MB of address space that ulimit -v allows. Raise that limit.`, 1);

/** How V8, WebAssembly and the formatter say that the system gave them no memory. */
export const REFUSED_MEMORY =
  /could not allocate memory|[Oo]ut of memory|allocation failed|memory allocation of|Failed to reserve|bad_alloc|ENOMEM/;
