import type { Rule } from "../rule.ts";

export const guessedEncoding: Rule = {
  id: "source/guessed-encoding",
  title: "Encoding guessed from the text",
  status: "note",
  explanation:
    "The file is not UTF-8. Its strings keep their bytes whatever the guess, but comments and text sent to the database depend on it. `--encoding` states the right one.",
  basis: "tested",
  example: { files: { "main.c": "/* a\udcf1o */\nint main(void) { return 0; }\n" } },
};
