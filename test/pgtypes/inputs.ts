// For such a month the library reads beyond its table of month lengths, so its answer depends on the build.
const MONTH_ABOVE_13 = /(?<![\dTJ.:])(\d\d){1,2}(1[4-9]|[2-9]\d)\d\d(?!\d)|m\W*(1[4-9]|[2-9]\d|\d{3})/;

/** Seeded arguments for each request that the drivers know: valid, odd and invalid. */
export function inputs(seed: number): Record<string, () => (string | number | bigint)[]> {
  let state = seed;
  const below = (limit: number): number =>
    Math.floor(((state = (state * 48_271) % 2_147_483_647) / 2_147_483_647) * limit);
  const between = (low: number, high: number): number => low + below(high - low + 1);
  const pick = <T>(...choices: T[]): T => choices[below(choices.length)]!;
  const word = (words: string): string => pick(...words.split(" "));
  const some = (low: number, high: number, make: () => string): string[] =>
    Array.from({ length: between(low, high) }, make);
  const digits = (low: number, high: number): string => some(low, high, () => pick(...`01234567890995`)).join("");
  const two = (limit: number): string => String(below(limit + 1)).padStart(pick(1, 2, 2), "0");
  const sign = (): string => pick("", "", "-");
  const damaged = (text: string, noise: string): string => {
    const at = below(text.length + 1);
    return below(5) > 0 ? text : text.slice(0, at) + pick("", ...noise) + text.slice(at + below(2));
  };

  const integer = (): bigint =>
    below(12) > 0
      ? BigInt(sign() + digits(1, pick(3, 10, 18)))
      : pick(2n ** 63n - 1n, -(2n ** 63n), -(2n ** 31n), 2n ** 31n);
  const fixed = (): string => sign() + digits(1, pick(1, 4, 20)) + pick("", `.${digits(0, pick(2, 6, 20))}`);
  const number = (): string =>
    below(30) ? fixed() + pick("", "", "", `e${between(-25, 25)}`) : word("NaN 0 -0.00 1e-600 7e500 .5");
  const operand = (): string =>
    pick(
      number(),
      number(),
      `i${integer()}`,
      `d${pick(Number(fixed()), Number(fixed()) * 10 ** between(-20, 20), Number(`${digits(15, 15)}5`), 1 / 0, Number.NaN)}`,
    );
  // The library's division goes wrong where a divisor made from an integer starts with a zero.
  const divisor = (): string => operand().replace(/^i-?(0|\d{18}|9223372036854775808)$/, "i7");

  const month = (): string => word("jan January FEB february Mar apr May jun July aug sep Sept october nov Dec");
  const year = (): string => pick(String(between(1890, 2110)), String(between(1890, 2110)), two(99), digits(1, 5));
  const date = (): string => {
    const [y, m, d] = [year(), pick(two(13), two(12), month()), two(32)];
    const packed = `${word("2001 1999 99 04")}${word("01 02 12 13")}${word("01 28 29 31")}`;
    const parts = pick([y, m, d], [y, m, d], [m, d, y], [d, m, y]).join(pick("-", "-", "/", ".", " ", ", "));
    return pick(
      parts,
      parts,
      parts,
      parts,
      packed,
      `${y}.${digits(3, 3)}`,
      `J${digits(6, 7)}${pick("", ".25", "-08")}`,
      `y${y}m${two(12)}d${d}`,
    );
  };
  const clock = (): string => `${two(25)}:${two(60)}${pick("", `:${two(60)}`, `:${two(59)}.${digits(0, 8)}`)}`;
  const zone = (): string => word("+02 -8 +05:30 -0800 +1400 -0:0 Z UTC pst EDT cest zulu that GMT-8 est+3 mars dst");
  const extra = (): string =>
    pick(
      zone(),
      zone(),
      word("am PM bc AD Fri tues at on t epoch infinity -infinity allballs h mm s doy"),
      digits(1, 6),
      `${digits(4, 6)}-07`,
      `h${two(23)}m${two(59)}s${two(59)}.5`,
    );
  const moment = (): string => {
    const parts = [
      date() + pick("", ` ${clock()}`, ` ${clock()}`, `T${clock()}`, `T${digits(4, 6)}`),
      ...some(0, 2, extra),
    ];
    // The library reads past the end of a date that has a separator to spare.
    const text = damaged((below(8) ? parts : parts.toReversed()).join(" "), " :,+x5\x01").replace(
      /([-/.])[-/.]+/g,
      "$1",
    );
    return MONTH_ABOVE_13.test(text) ? moment() : text;
  };
  const timestamp = (): bigint =>
    BigInt(between(-60_000, 60_000) * pick(1, 1, 1, 20)) * 86_400_000_000n +
    BigInt(below(86_400)) * 1_000_000n +
    BigInt(pick(0, below(1e6)));

  const amount = (): string => sign() + digits(1, pick(1, 2, 4)) + pick("", "", `.${digits(1, 7)}`);
  const unit = (): string =>
    word(
      "us microseconds ms milliseconds s sec seconds m min minutes h hr hours d day days w weeks mon months y years decade century millennium qtr eons",
    );
  const isoInterval = (): string => {
    const designated = (letters: string): string => [...letters].map((letter) => pick("", amount() + letter)).join("");
    const days = pick(designated("YMWD"), designated("YMD"), digits(8, 8), some(1, 3, amount).join("-"));
    return `P${days}${pick("", `T${designated("HMS")}`, `T${digits(6, 6)}`, `T${some(1, 3, amount).join(":")}`)}`;
  };
  const verboseInterval = (): string =>
    pick("", "@ ") +
    some(1, 4, () =>
      pick(
        `${amount()} ${unit()}`,
        `${amount()} ${unit()}`,
        amount() + unit(),
        sign() + clock(),
        `${two(20)}-${two(12)}`,
        amount(),
      ),
    ).join(" ") +
    pick("", "", " ago");

  const samples: Record<string, () => string> = {
    "%Y": year,
    "%m": () => two(13),
    "%d": () => two(32),
    "%H": () => two(25),
    "%M": () => two(60),
    "%S": () => two(60),
    "%y": () => two(99),
    "%C": () => two(25),
    "%b": month,
    "%B": month,
    "%a": () => word("Mon mon Sat"),
    "%A": () => word("Monday Fri"),
    "%p": () => word("am pm p.m. PM"),
    "%P": () => word("AM PM pm"),
    "%z": zone,
    "%Z": zone,
    "%j": () => digits(1, 3),
    "%u": () => two(8),
    "%V": () => two(54),
    "%s": () => sign() + digits(1, 11),
    "%%": () => "%",
    "%I": () => two(12),
    "%G": year,
    "%x": () => "x",
    "%T": () => `${two(24)}:${two(59)}:${two(59)}`,
    "%R": () => `${two(24)}:${two(59)}`,
  };
  const maskedTimestamp = (): string[] => {
    const directives = [
      ...pick(["%Y", "%m", "%d"], ["%d", "%b", "%Y"], ["%B", "%d", "%y"]),
      ...some(0, 4, () => pick(...Object.keys(samples))),
    ];
    const gaps = directives.map((_, index) => (index ? pick(" ", " ", "-", ":", ", ", " at ") : ""));
    const text = directives.map((directive, index) => gaps[index] + pick("", "", " ") + samples[directive]!());
    return [text.join(""), directives.map((directive, index) => gaps[index] + directive).join("")];
  };
  const dateMask = (): string => some(1, 6, () => word("dd ddd mm mmm yy yyyy d / - . x")).join(pick("", " "));

  return {
    numeric: () => [
      damaged(pick(number(), number(), ` +${digits(1, 35)} `, `${fixed()}E${between(-330, 330)}`), " .e+-x").replace(
        /(e[-+ ]*\d{3})\d+/i,
        "$1",
      ),
      between(-1, 12),
    ],
    arithmetic: () => [operand(), divisor(), some(1, 4, () => String(below(4))).join("")],
    decimal: () => [
      pick(operand(), operand(), operand(), word("j-2147483648 j42 1x  1e")),
      pick(divisor(), divisor(), divisor(), ""),
      below(40),
      between(-1, 6),
    ],
    moment: () => [moment()],
    date: () => [pick(between(-800_000, 3_100_000), between(-40_000, 40_000)), `${dateMask()}${" ".repeat(12)}`],
    mdy: () => [between(-3, 30), between(-5, 40), pick(between(1, 9999), between(-6000, 99))],
    "read-date": () => [
      damaged(pick(date(), date(), digits(5, 8), `${two(31)}${month()}${year()}`), "ax").replace(
        /^((\D*\d+){3})\D.*/,
        "$1",
      ),
      word("mm/dd/yyyy yyyy-mm-dd dd.mm.yy yy/dd/mm mmyydd ddyymm dd-mmm-yyyy mm/dd"),
    ],
    // The directives left out read a part of `struct tm` that the library never sets.
    "write-timestamp": () => [
      timestamp(),
      some(1, 6, () => pick(`%${pick(..."aAbBcCdDehHIjklmMnpPrRsStTuwxXyYz%q")}`, word("- : at %Ey %EY %EX"))).join(
        "",
      ) + pick("", "", "", "%"),
      pick(100, 100, below(20)),
    ],
    "read-timestamp": maskedTimestamp,
    interval: () => [damaged(pick(verboseInterval(), verboseInterval(), isoInterval()), " .-:T")],
    shift: () => [
      below(20) ? timestamp() : pick(2n ** 63n - 1n, -(2n ** 63n)),
      pick(0n, 1_000_000n, -1n, timestamp(), timestamp() / 9999n),
      pick(0, between(-30, 30), between(-3000, 3000)),
    ],
    long: () => [
      integer(),
      pick(
        some(0, 14, () => pick(..."**&&###<,,.--++()$ x")).join(""),
        word("###,###.## $$$,$$$,$$& (<<,<<<) -<<<,<<< ((((,((&.&&) ---,--& +++,+++ $**,***.**"),
      ),
    ],
    characters: () => [`x${some(8, 8, () => pick(..."  az-Z")).join("")}`, between(1, 9)],
    null: () => [below(34), pick(0, 1, 128, 255)],
  };
}
