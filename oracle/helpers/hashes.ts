import { expression, helper, procedural, type HelperDefinition } from "./definition.ts";

const WORD = 0xff_ff_ff_ff;
const rotated = (word: string, bits: number): string =>
  `(((${word} << ${bits}) | (${word} >> ${32 - bits})) & ${WORD})`;

/** FIPS 180-4. PostgreSQL has SHA-1 only in an extension, and it is Oracle's default. */
const SHA1 = `
DECLARE
  message bytea := bytes || decode('80' || repeat('00', (119 - length(bytes) % 64) % 64), 'hex') || int8send(length(bytes) * 8::bigint);
  state bigint[] := '{${[0x67_45_23_01, 0xef_cd_ab_89, 0x98_ba_dc_fe, 0x10_32_54_76, 0xc3_d2_e1_f0].join()}}';
  words bigint[];
  a bigint; b bigint; c bigint; d bigint; e bigint; word bigint;
BEGIN
  FOR block IN 0 .. length(message) - 1 BY 64 LOOP
    a := state[1]; b := state[2]; c := state[3]; d := state[4]; e := state[5];
    FOR step IN 1 .. 80 LOOP
      IF step <= 16 THEN
        words[step] := ('x' || encode(substr(message, block + step * 4 - 3, 4), 'hex'))::bit(32)::bigint;
      ELSE
        word := words[step - 3] # words[step - 8] # words[step - 14] # words[step - 16];
        words[step] := ${rotated("word", 1)};
      END IF;
      word := ${rotated("a", 5)} + e + words[step] + CASE
        WHEN step <= 20 THEN (d # (b & (c # d))) + ${0x5a_82_79_99}
        WHEN step <= 40 THEN (b # c # d) + ${0x6e_d9_eb_a1}
        WHEN step <= 60 THEN ((b & c) | (d & (b | c))) + ${0x8f_1b_bc_dc}
        ELSE (b # c # d) + ${0xca_62_c1_d6} END;
      e := d; d := c; c := ${rotated("b", 30)}; b := a; a := word & ${WORD};
    END LOOP;
    state := ARRAY[${[..."abcde"].map((part, place) => `(state[${place + 1}] + ${part}) & ${WORD}`).join(", ")}];
  END LOOP;
  RETURN string_agg(substr(int8send(part), 5), '') FROM unnest(state) part;
END`;

const STANDARD_HASH = `
BEGIN
  bytes := COALESCE(bytes, '');
  CASE upper(method)
    WHEN 'SHA1' THEN RETURN ora.sha1(bytes);
    WHEN 'SHA256' THEN RETURN sha256(bytes);
    WHEN 'SHA384' THEN RETURN sha384(bytes);
    WHEN 'SHA512' THEN RETURN sha512(bytes);
    WHEN 'MD5' THEN RETURN decode(md5(bytes), 'hex');
    ELSE RAISE 'ORA-01760: illegal argument for function';
  END CASE;
END`;

export const hashHelpers = (): HelperDefinition[] => [
  helper("sha1", "The SHA-1 hash.", procedural("sha1(bytes bytea)", "bytea", "IMMUTABLE STRICT", SHA1)),
  helper(
    "standard_hash",
    "The hash of bytes, or of anything else as text. NULL has the hash of no bytes.",
    procedural("standard_hash(bytes bytea, method text DEFAULT 'SHA1')", "bytea", "IMMUTABLE", STANDARD_HASH),
    ...["text", "bpchar", "numeric", "timestamp"].map((type) =>
      expression(
        `standard_hash(source ${type}, method text DEFAULT 'SHA1')`,
        "bytea",
        "STABLE",
        "ora.standard_hash(ora.utl_raw_cast_to_raw(ora.to_char(source)), method)",
      ),
    ),
  ),
];
