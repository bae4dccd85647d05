import { inflateSync } from "node:zlib";
import { report, type ReportOptions } from "../../api/index.ts";
import { type Files, folderWith } from "../support/index.ts";

export const reportOn = (files: Files, options: Omit<ReportOptions, "paths"> = {}) =>
  report({ paths: [folderWith(files)], ...options });

export const inMain = (...lines: string[]): string =>
  `#include <locale.h>\n#include <unistd.h>\nint main(void) {\n${lines.map((line) => `  ${line}\n`).join("")}  return 0;\n}\n`;

export const FORMATS = ["text", "json", "markdown", "html", "sarif", "junit", "github", "csv"] as const;

/** The sources and modules that an HTML report holds in packed form. */
export const unpacked = (html: string): string =>
  [...html.matchAll(/id="source-\d+">([^<]*)/g)]
    .map(([, packed]) => inflateSync(Buffer.from(packed!, "base64")))
    .join("\n");

/** Two programs with a shared file and header, and a finding of each status. */
export const SHOP = {
  "orders.h": "EXEC SQL DECLARE open_orders CURSOR FOR SELECT id FROM orders;\n",
  "billing.pgc": `#include <locale.h>
EXEC SQL INCLUDE orders;
int tpinit(void), tpterm(void);
void audit(void);

int main(void) {
  EXEC SQL BEGIN DECLARE SECTION;
  int total;
  EXEC SQL END DECLARE SECTION;
  setlocale(LC_ALL, "de_DE");
  EXEC SQL SELECT sum(net_price(amount))
           INTO :total FROM invoices;
  audit();
#ifdef TRACE
  total = 0;
#endif
  tpinit();
  return tpterm();
}
`,
  "purge.pc": `void audit(void);
int main(void) {
  EXEC SQL DELETE FROM orders WHERE NVL(state, 0) = archive.last_state();
  audit();
  return 0;
}
`,
  "audit.pgc": "void audit(void) {\n  EXEC SQL INSERT INTO audit_log VALUES (now());\n}\n",
};

export const MARKUP = '</script><img src=x onerror="document.title=1"> ]]> | ``` ::error %0A \u001b[31m & @octocat';

/** Text that some format would take for its own syntax, in a file's name, a line and a message. */
export const AWKWARD = {
  "=a<b>&'|,x`.c": `#error ${MARKUP}\nint fork(void);\nint main(void) { return\n-fork(); }\n`,
  "::error b.c": Buffer.from('int spawn(char *);\nint spawned() { return spawn("\xff\x01"); }\n', "latin1"),
};
