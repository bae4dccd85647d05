// What only generated code needs. It is kept working, but is no API.
export * from "../cpp/index.ts";
export { callback } from "../native/libraries/callbacks.ts";
export { mayBeNative } from "../native/libraries/calls.ts";
export { installedLibrary, prepareForLibraries } from "../native/libraries/library.ts";
export { floating } from "../native/libraries/values.ts";
export { codecFor } from "../text/code-pages.ts";
export { LATIN1, useEncoding, UTF8, writtenIn } from "../text/encoding.ts";
export { atOnce } from "./at-once.ts";
export { fillTuple } from "../out.ts";
export { arrayFrom, elementAfter, elementsBetween, firstOf } from "../plain/elements.ts";
export { behindHandle, handleOf } from "../plain/handles.ts";
export { pointerTo } from "../plain/member-pointer.ts";
export { textShape } from "../plain/text-shape.ts";
export { runAhead } from "../ahead/loop.ts";
export { guardLoop } from "../ahead/state.ts";
export { rewindable } from "../ahead/variables.ts";
export { outMember } from "../plain/overflow-loan.ts";
export { charsOf, textMember } from "../memory/text-member.ts";
