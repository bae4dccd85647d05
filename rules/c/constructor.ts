import type { Rule } from "../rule.ts";

export const constructorFunction: Rule = {
  id: "c/constructor",
  title: "Function that runs before or after main",
  status: "emulated",
  explanation:
    "The program's entry module runs functions marked `constructor` before `main`, and those marked `destructor` " +
    "after the `atexit` handlers, by their priorities. Between files, equal priorities run in the order of linking, " +
    "which the output may not have. In a file that no program links, nothing runs them.",
  remedy: "Give them priorities, as in `constructor(101)`, or call them yourself.",
  basis: "tested",
  example: {
    files: {
      "main.c": `static int rate;
__attribute__((constructor)) static void load(void) { rate = 20; }
int main(void) { return rate; }
`,
    },
  },
};
