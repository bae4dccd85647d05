import fs from "node:fs";
import { catalogue } from "../dist/reports/catalogue.js";
import { allRules } from "../dist/rules/index.js";

fs.writeFileSync(new URL("../docs/rules.md", import.meta.url), catalogue(allRules));
