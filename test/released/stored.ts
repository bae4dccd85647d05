import { fileURLToPath } from "node:url";

/**
 * What release 0.1.0 wrote. Users keep such files, so these are never regenerated or edited: a test that fails on
 * them has found a broken promise.
 */
export const stored = (name: string): string => fileURLToPath(new URL(`fixtures/0.1.0/${name}`, import.meta.url));
