import { html } from "../html/document.ts";
import { csv } from "./csv.ts";
import type { Format, FormatName } from "./format.ts";
import { github } from "./github.ts";
import { json } from "./json.ts";
import { junit } from "./junit.ts";
import { markdown } from "./markdown.ts";
import { sarif } from "./sarif.ts";
import { text } from "./text.ts";

export const FORMATS: Readonly<Record<FormatName, Format>> = { text, json, markdown, html, sarif, junit, github, csv };
