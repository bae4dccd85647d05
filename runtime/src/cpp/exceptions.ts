import { abort } from "../libc/abort.ts";
import { stderr, streamOf } from "../libc/stdio/file.ts";
import { NULL, Pointer } from "../memory/pointer.ts";
import { handleOf } from "../plain/handles.ts";
import { bytesOf, type CText } from "../text/c-string.ts";

// Types are told by name. A list of names has "|" between them, and "..." takes any.

type Destructor = () => unknown;

/** A C++ exception on its way. It is no Error, as it needs no stack trace. */
class Thrown {
  readonly object: Pointer;
  /** Its own type, and then the others whose handlers take it. */
  readonly types: readonly string[];
  readonly destructor: Destructor | undefined;
  handlers = 0;
  isInFlight = true;

  constructor(object: Pointer, types: readonly string[], destructor: Destructor | undefined) {
    this.object = object;
    this.types = types;
    this.destructor = destructor;
  }

  isTakenBy(type: string): boolean {
    return type === "..." || this.types.includes(type);
  }
}

const byObject = new WeakMap<Pointer, Thrown>();
/** What each `try` that has been entered takes. */
const tries: string[] = [];
const beingHandled: Thrown[] = [];

function terminate(cause: string): never {
  streamOf(stderr).writeText(`${cause}\n`);
  abort();
}

/** As in g++'s programs, an exception that nothing will catch runs no destructor. */
function launch(thrown: Thrown): never {
  if (!tries.some((list) => list.split("|").some((type) => thrown.isTakenBy(type))))
    terminate(`terminate called after throwing an instance of '${thrown.types[0]}'`);
  thrown.isInFlight = true;
  throw thrown;
}

export function throwException<T extends object>(object: T, types: CText, destructor?: (object: T) => unknown): never {
  const pointer = object instanceof Pointer ? object : handleOf(object);
  const thrown = new Thrown(pointer, bytesOf(types).split("|"), destructor && (() => destructor(object)));
  byObject.set(pointer, thrown);
  launch(thrown);
}

/** `throw;` */
export function rethrow(): never {
  launch(beingHandled.at(-1) ?? terminate("terminate called without an active exception"));
}

export const enterTry = (types: CText): void => void tries.push(bytesOf(types));
export const leaveTry = (): void => void tries.pop();

/** The object of a C++ exception. Anything else, such as `exit`, goes on its way. */
export function intercept(error: unknown): Pointer {
  if (error instanceof Thrown) return error.object;
  throw error;
}

export function passOn(object: Pointer): never {
  throw byObject.get(object);
}

/** Whether a handler of the type takes it, which then starts. */
export function beginCatch(object: Pointer, type: CText): boolean {
  const thrown = byObject.get(object);
  if (!thrown?.isTakenBy(bytesOf(type))) return false;
  thrown.handlers++;
  thrown.isInFlight = false;
  beingHandled.push(thrown);
  return true;
}

/** Ends a handler. Gives the object's destructor, if that is now due. */
export function endCatch(object: Pointer): Destructor {
  const thrown = byObject.get(object);
  if (!thrown) return NULL;
  beingHandled.splice(beingHandled.lastIndexOf(thrown), 1);
  return --thrown.handlers === 0 && !thrown.isInFlight ? (thrown.destructor ?? NULL) : NULL;
}

export const pureVirtual = (): never => terminate("pure virtual method called");
