/** Milliseconds on a clock that never goes back. `performance.now()` would load a dozen of Node's modules. */
export const monotonicTime = (): number => process.uptime() * 1000;
