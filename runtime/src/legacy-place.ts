/** The legacy `file:line` at which `error` was thrown, where that is known. */
export function legacyPlaceOf(_error: unknown): string | undefined {
  return undefined;
}
