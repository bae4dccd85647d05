export type ProgramEndHook = () => void | Promise<void>;

const hooks: ProgramEndHook[] = [];

/** Runs `hook` when the program ends, however it ends, after its `atexit` handlers. The last hook added runs first. */
export function onProgramEnd(hook: ProgramEndHook): void {
  hooks.push(hook);
}

/** Runs each hook once. One that fails does not stop the others; the first error is thrown at the end. */
export async function runProgramEndHooks(): Promise<void> {
  const errors: unknown[] = [];
  for (let hook = hooks.pop(); hook; hook = hooks.pop()) {
    try {
      await hook();
    } catch (error) {
      errors.push(error);
    }
  }
  if (errors.length > 0) throw errors[0];
}
