import { createHash } from "node:crypto";
import { afterAll, beforeAll, expect, test } from "@jest/globals";
import { BUILT_INS, type ParameterClass, type ResultClass } from "../../oracle/catalog/built-ins.ts";
import { helperScript } from "../../oracle/helpers/index.ts";
import { answer, examples } from "./answers.ts";
import { OracleServer } from "./server.ts";

let server: OracleServer;
beforeAll(async () => {
  server = await OracleServer.start();
});
afterAll(() => server.client.end());

const ARGUMENT_TYPES: Readonly<Record<ParameterClass, string>> = {
  text: "text",
  anyText: "text",
  number: "numeric",
  integer: "integer",
  date: "timestamp",
  timestamp: "timestamp",
  raw: "bytea",
  any: "text",
};

const RESULT_TYPES: Readonly<Record<ResultClass, string>> = {
  text: "text",
  first: "text",
  number: "numeric",
  integer: "integer",
  date: "timestamp without time zone",
  timestamp: "timestamp without time zone",
  zoned: "timestamp with time zone",
  months: "interval",
  seconds: "interval",
  raw: "bytea",
  boolean: "boolean",
};

test.each([...BUILT_INS])("%s takes and gives what its entry says", async (name, entry) => {
  const callee = entry.native ?? `ora.${entry.helper ?? name.toLowerCase().replace(".", "_")}`;
  const types = entry.parameters.map((parameter) =>
    parameter === "any" && entry.returns === "timestamp" ? "timestamptz" : ARGUMENT_TYPES[parameter],
  );
  for (const count of [entry.required, types.length]) {
    const call = `${callee}(${types
      .slice(0, count)
      .map((type) => `(SELECT NULL::${type})`)
      .join()})`;
    expect(await answer(server, `pg_typeof((SELECT ${call} WHERE false))`)).toBe(RESULT_TYPES[entry.returns]);
  }
});

test("the script is ASCII, so it can be sent in any client encoding", () => {
  expect(helperScript()).not.toMatch(/[^\n -~]/);
});

test.each(
  examples(String.raw`
  ora.sqrt(2), ora.sqrt(1e-100) = 1e-50, ora.sqrt(16) => 1.41421356237309504880168872420969807857|t|4
  ora.exp(1), ora.ln(2) => 2.71828182845904523536028747135266249776|0.6931471805599453094172321214581765680755
  ora.exp(-200) * 1e87 BETWEEN 1.38389652673673753064868145697908468 AND 1.38389652673673753064868145697908469, ora.exp(-1e9) => t|0
  ora.log(10, 1000), ora.power(2, 64), ora.power(-2, -3), ora.power(0, 0), ora.power(10, -60) = 1e-60 => 3|18446744073709551616|-0.125|1|t
  ora.power(2, 0.5) = ora.sqrt(2), ora.power(3, -1) = ora.divide(1, 3), ora.power(0.1, 1e9) => t|t|0
  ora.acos(-1), ora.atan(1) => 3.1415926535897932384626433832795028842|0.7853981633974483096156608458198757210493
  ora.sin(1), ora.cos(0), ora.sin(0), ora.acos(1), ora.sin(1e-60) = 1e-60 => 0.8414709848078965066525023216302989996226|1|0|0|t
  ora.sqrt(-1) => ORA-01428
  ora.ln(0) => ORA-01428
  ora.log(1, 2) => ORA-01428
  ora.asin(1.01) => ORA-01428
  ora.power(-8, 0.5) => ORA-01428
  ora.power(0, -1) => ORA-01476
  ora.power(10, 126) => ORA-01426
  ora.exp(291) => ORA-01426
  ora.wide_bitand(6.9, 3), ora.wide_bitand(18446744073709551615, 9223372036854775809), ora.wide_bitand(-2, 1e30 + 1) = 1e30 => 2|9223372036854775809|t
  ora.round_ties_to_even(0.05, 1), ora.round_ties_to_even(-3.5), ora.round_ties_to_even(45, -1), ora.round_ties_to_even(45.1, -1), ora.round_ties_to_even(3) => 0|-4|40|50|3
  ora.bin_to_num(1, 0, 1, 0), ora.nanvl('NaN', 1), ora.nanvl(2, 1) => 10|1|2
  ora.bin_to_num(2) => ORA-01428
  ora.months_between('1995-02-02', '1995-01-01') => 1.03225806451612903225806451612903225806
  ora.add_months('9999-12-01', 1) => ORA-01841
  ora.instr('AAAA', 'AA', 1, 2), ora.instr('AAAA', 'AA', -1, 2), ora.instr('ABAB', 'AB', -3), ora.instr('AB', 'A', -3) => 2|2|1|0
  ora.instr('A', 'A', 1, 0) => ORA-01428
  ora.ascii(ora.chr(0)), ora.ascii('ab'), ora.ascii(NULL) => 0|97|NULL
  ora.soundex('Smythe'), ora.soundex('Pfister'), ora.soundex('Ashcraft'), ora.soundex('Tymczak'), ora.soundex(' wu'), ora.soundex('12') => S530|P236|A261|T522|W000|NULL
  ora.unistr('a\00f1\\0000\D83D\DE00'), ora.asciistr('añ\€😀'), ora.nchr(241), ora.nchr(3627933184) => añ\0000😀|a\00F1\005C\20AC\D83D\DE00|ñ|😀
  ora.unistr('\u00f1') => ORA-30186
  ora.compose(ora.unistr('o\0308')), length(ora.decompose('âﬁ')), length(ora.decompose('âﬁ', 'compatibility')), ora.length2('a😀') => ö|3|4|3
  ora.to_multi_byte('A 1"ñ'), ora.to_single_byte('Ａ　１”ñ') => Ａ　１”ñ|A 1"ñ
  ora.regexp_substr(E'a\nb,c', '[^,]+') = E'a\nb', ora.regexp_count(E'a\nb', 'a.b'), ora.regexp_count(E'a\nb', 'a.b', 1, 'n') => t|0|1
  ora.regexp_count(E'a\nb', '^b'), ora.regexp_count(E'a\nb', '^b', 1, 'm'), ora.regexp_count('aA', 'a', 1, 'ic') => 0|1|1
  ora.regexp_replace('a\d1', '[\d]'), ora.regexp_replace('tab', '\t|\b'), ora.regexp_replace('a].b', '[].]'), ora.regexp_replace('a.1]', '[^][:digit:]]') => a1|a|ab|1]
  ora.regexp_replace('a.b-c', '[[:alpha:].]'), ora.regexp_replace('a.b', '[^^]\.'), ora.regexp_replace('aa1', '(a)\11', 'x') => -|b|x
  ora.regexp_like('a#b', 'a # b', 'x'), ora.regexp_like('a b', 'a[ ]b', 'x'), ora.regexp_like(E'a\n', 'a\Z'), ora.regexp_like(E'a\n', 'a\z') => t|t|t|f
  ora.regexp_like('Ñu', '^[[:alpha:]]+$'), ora.regexp_like('Ñ', 'ñ', 'i'), ora.regexp_substr('é', '\w') = 'é' COLLATE "POSIX" => t|t|t
  ora.regexp_replace('ab', '(a)', '\&\\&\1\\1'), ora.regexp_replace('ab', NULL, 'x'), ora.regexp_like('a', 'a', NULL) => \&\&a\1b|ab|t
  ora.regexp_substr('ab', 'a', 1, 1, NULL, 1), ora.regexp_instr('ab', 'b', 1, 1, 0, NULL, 1), ora.regexp_substr('ab', 'x|a(b)', 1, 1, NULL, 1) => NULL|0|b
  ora.regexp_substr('a', 'a', 0) => ORA-01428
  ora.regexp_like('a', 'a', 'g') => ORA-01760
  ora.new_time('2009-11-10 01:23:45', 'AST', 'pst'), ora.new_time('2009-11-10', 'NST', 'GMT') => 2009-11-09 21:23:45|2009-11-10 03:30:00
  ora.new_time('2009-11-10', 'CET', 'GMT') => ORA-01857
  ora.from_tz('2000-03-28 08:00', '3:00'), ora.from_tz('2024-07-01', 'CET'), ora.from_tz('2024-07-01', '-0:30') => 2000-03-28 05:00:00+00|2024-06-30 22:00:00+00|2024-07-01 00:30:00+00
  ora.from_tz('2024-03-31 02:30', 'Europe/Madrid') => ORA-01878
  ora.from_tz('2024-01-01', 'Atlantis3') => ORA-01882
  ora.tz_offset('asia/kolkata'), ora.tz_offset('-8:00'), ora.sys_extract_utc('2000-03-28 11:30-08') => +05:30|-08:00|2000-03-28 19:30:00
  ora.to_utc_timestamp_tz('1998-01-01'), ora.to_utc_timestamp_tz('2018-10-26T21:32:52.5+02:00') => 1998-01-01 00:00:00+00|2018-10-26 19:32:52.5+00
  ora.hextoraw('abc'), ora.rawtohex('A'::char(2)), ora.rawtohex('A'), length(ora.sys_guid()), length(ora.empty_clob()) => \x0abc|4120|41|16|0
  ora.hextoraw('4 41') => ORA-01465
  ora.dbms_lob_substr('abcdef', 2, 3), ora.dbms_lob_substr('abc', 0), ora.dbms_lob_substr('\x0102'::bytea, 5, 2), ora.dbms_lob_instr('abab', 'ab', 1, 2), ora.dbms_lob_instr('a', 'a', 0) => cd|NULL|\x02|3|NULL
  ora.utl_raw_cast_to_varchar2('\x5c303030c3b100') = '\000ñ' || ora.chr(0), ora.utl_raw_cast_to_raw('ñ') => t|\xc3b1
  ora.utl_raw_concat('\x01', NULL, '\x02'), ora.utl_raw_substr('\x010203', -2), ora.utl_raw_copies('\x01', 2), ora.utl_raw_reverse('\x0102') => \x0102|\x0203|\x0101|\x0201
  ora.utl_raw_substr('\x01', 1, 2) => ORA-06502
  ora.utl_raw_compare('\x01', '\x0100'), ora.utl_raw_compare('\x01', '\x0100', '\xff'), ora.utl_raw_compare(NULL, NULL) => 0|2|0
  ora.utl_raw_bit_and('\x0f', '\x3c77'), ora.utl_raw_bit_or('\x0f', '\x3c'), ora.utl_raw_bit_xor('\x0f', '\x3c'), ora.utl_raw_bit_complement('\x0f') => \x0c77|\x3f|\x33|\xf0
  ora.dbms_random_string('l', 40) ~ '^[a-z]{40}$', ora.dbms_utility_get_time() >= 0 => t|t
  min(value) >= 5, max(value) < 7, count(DISTINCT value) FROM (SELECT ora.dbms_random_value(5, 7) FROM generate_series(1, 99)) sample (value) => t|t|99
`),
)("%s is %s", async (expressions, expected) => {
  expect(await answer(server, expressions)).toBe(expected);
});

test.each(["sin", "cos", "tan", "asin", "acos", "atan", "sinh", "cosh", "tanh"])(
  "%s agrees with PostgreSQL's, as far as that goes",
  async (name) => {
    const reach = ["asin", "acos"].includes(name) ? 1 : 70;
    expect(
      await server.postgres(`SELECT x FROM generate_series(-1, 1, 0.0625) part, LATERAL (SELECT part * ${reach} AS x) argument
        WHERE abs(ora.${name}(x) - ${name}(x)) > 1e-12 * abs(${name}(x))`),
    ).toEqual([]);
  },
);

test("angles keep 36 digits in every quadrant", async () => {
  expect(
    await server.postgres(`SELECT x FROM generate_series(-3.1, 3.1, 0.31) x
      WHERE abs(ora.atan2(ora.sin(x), ora.cos(x)) - x) > 1e-37`),
  ).toEqual([]);
});

test.each(["SHA1", "SHA256", "SHA384", "SHA512", "MD5"])("STANDARD_HASH by %s", async (method) => {
  const sizes = [0, 1, 55, 56, 63, 64, 200];
  const hashes = sizes.map((size) => `encode(ora.standard_hash(NULLIF(repeat('x', ${size}), ''), '${method}'), 'hex')`);
  expect(await answer(server, hashes.join())).toBe(
    sizes.map((size) => createHash(method).update("x".repeat(size)).digest("hex")).join("|"),
  );
});
