const DECIMAL = /^\s*([-+]?)0*(\d*)(?:\.(\d*?)0*)?\s*$/;

function plainNumber(text: string): string {
  const [, sign, whole, fraction] = DECIMAL.exec(text) ?? [];
  if (sign === undefined || !/\d/.test(text)) return text;
  const digits = `${whole || "0"}${fraction ? `.${fraction}` : ""}`;
  return sign === "-" && digits !== "0" ? `-${digits}` : digits;
}

const plainMoment = (text: string): string =>
  text
    .replace(/(?<=\d)T(?=\d)/, " ")
    .replace(/(\.\d*?)0+$/, "$1")
    .replace(/\.$/, "")
    .replace(/ 00:00:00$/, "");

/** Another database spells the same value otherwise: `.5` for `0.50`, a date with a time of midnight. */
export function plainSpelling(text: string, type: string | undefined): string {
  switch (type) {
    case "int2":
    case "int4":
    case "int8":
    case "numeric":
    case "float4":
    case "float8":
      return plainNumber(text);
    case "date":
    case "timestamp":
      return plainMoment(text);
    case "bpchar":
      return text.replace(/ +$/, "");
    case "bytea":
      return text.replace(/^\\x/, "").toLowerCase();
    default:
      return text;
  }
}
