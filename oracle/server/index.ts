export { blockFunction } from "./block-function.ts";
export { convertParameters, mend, type ServerError } from "./mend.ts";
export { withNullForNoData } from "./no-data.ts";
export { planCall } from "./routine.ts";
