// C++ programs in which most classes, references and containers can take a plainer form, with near misses among them.
import { Random } from "../random.ts";
import { CONTAINER_HEADERS, containerBlock, containerPrelude } from "./containers.ts";
import { referenceScene } from "./references.ts";

export function generatePlainClassProgram(seed: number): string {
  const random = new Random(seed);
  const prelude = containerPrelude(random);
  const scenes = random.several(2, 3, (id) => referenceScene(random, id));
  const blocks = [...scenes.map(({ block }) => block), ...random.several(3, 4, () => containerBlock(random))];
  return [
    ...CONTAINER_HEADERS.map((name) => `#include <${name}>`),
    prelude,
    ...scenes.map(({ declarations }) => declarations),
    ...blocks.map((block, at) => `static void part${at}() ${block}`),
    `int main() { ${blocks.map((_, at) => `part${at}();`).join(" ")} return 0; }\n`,
  ].join("\n");
}
