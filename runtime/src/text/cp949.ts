const FIRST_SYLLABLE = 0xac00;
const LAST_SYLLABLE = 0xd7a3;
const EURO_AND_REGISTERED: readonly (readonly [number, string])[] = [
  [0xa2e6, "€"],
  [0xa2e7, "®"],
];

const isLetter = (byte: number): boolean => (byte | 0x20) >= 0x61 && (byte | 0x20) <= 0x7a;

/** The Hangul syllables that EUC-KR lacks fill the free byte pairs, in Unicode order. */
function pairTable(): Map<number, string> {
  const eucKr = new TextDecoder("euc-kr");
  const table = new Map(EURO_AND_REGISTERED);
  for (let lead = 0xa1; lead <= 0xfe; lead++) {
    for (let trail = 0xa1; trail <= 0xfe; trail++) {
      const character = eucKr.decode(Uint8Array.of(lead, trail));
      if (!character.includes("\ufffd")) table.set(lead * 256 + trail, character);
    }
  }
  const present = new Set(table.values());
  let syllable = FIRST_SYLLABLE;
  for (let pair = 0x8141; syllable <= LAST_SYLLABLE; pair++) {
    const trail = pair & 0xff;
    if (!isLetter(trail) && (trail < 0x81 || trail > (pair < 0xa100 ? 0xfe : 0xa0))) continue;
    while (present.has(String.fromCharCode(syllable))) syllable++;
    if (syllable <= LAST_SYLLABLE) table.set(pair, String.fromCharCode(syllable++));
  }
  return table;
}

/** Korean Windows' superset of EUC-KR, which Node's own decoder does not read. Undefined for bytes that are no text. */
export function cp949Decoder(): (bytes: Buffer) => string | undefined {
  let table: Map<number, string> | undefined;
  return (bytes) => {
    let text = "";
    for (let at = 0; at < bytes.length; at++) {
      const byte = bytes[at]!;
      const character =
        byte < 0x80 ? String.fromCharCode(byte) : (table ??= pairTable()).get(byte * 256 + (bytes[++at] ?? 0));
      if (character === undefined) return undefined;
      text += character;
    }
    return text;
  };
}
