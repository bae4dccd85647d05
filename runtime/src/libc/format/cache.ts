import { bytesOf, type CText } from "../../text/c-string.ts";
import type { ByteString } from "../../text/encoding.ts";

// Programs pass data as a format too, so the cache must forget.
const MOST_FORMATS = 2048;

/** Makes `parse` run once for each format. */
export function cachedFormats<T>(parse: (format: ByteString) => T): (format: CText) => T {
  const byText = new Map<string, T>();
  const byBytes = new Map<ByteString, T>();
  return (format) => {
    const isText = typeof format === "string";
    const cache = isText ? byText : byBytes;
    const key = isText ? format : bytesOf(format);
    let parsed = cache.get(key);
    if (parsed === undefined) {
      if (cache.size >= MOST_FORMATS) cache.clear();
      cache.set(key, (parsed = parse(isText ? bytesOf(format) : key)));
    }
    return parsed;
  };
}
