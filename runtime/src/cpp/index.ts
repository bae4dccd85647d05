export * from "./containers/index.ts";
export * from "./exceptions.ts";
export {
  becomes,
  type ClassType,
  cleared,
  CppObject,
  dynamicCast,
  elementCount,
  layOut,
  methodOf,
  newElements,
  renew,
  shapeOf,
} from "./objects.ts";
export * from "./rewinding.ts";
export * from "./stream.ts";
export {
  c_str,
  charAt,
  charText,
  compareText,
  copyText,
  digitsOf,
  findFirstNotOf,
  findFirstOf,
  findLastNotOf,
  findLastOf,
  findLastText,
  findText,
  partOf,
  resized,
  spliced,
  type StdString,
  stdString,
  stringOf,
  stringOfBytes,
  stringOfChars,
  withChar,
} from "./strings.ts";
