import type { ByteString } from "../text/encoding.ts";
import { leadingInt, leadingInteger } from "./c-text.ts";

type Abbreviations = readonly (readonly [hoursEast: number, names: string])[];

// libpgtypes has a fixed list, older than the server's and at odds with it in places.
const STANDARD: Abbreviations = [
  [-12, "fjt idlw"],
  [-11, "nt nut"],
  [-10, "ahst cat hst that tkt"],
  [-9.5, "mart"],
  [-9, "gamt yst"],
  [-8, "pst"],
  [-7, "mst"],
  [-6, "cst east galt zp6"],
  [-5, "act cot est pet zp5"],
  [-4, "ast bot clt gyt pyt vet zp4"],
  [-3.5, "nft nst"],
  [-3, "art bra gft uyt wgt"],
  [-2, "fkt"],
  [-1, "azot egt set wat"],
  [0, "gmt ut utc wet z zulu"],
  [1, "cet dnt fst met mewt mez nor swt"],
  [2, "bdst eet ist"],
  [3, "bt eat msk"],
  [3.5, "irt it"],
  [4, "amt azt get mut"],
  [4.5, "aft"],
  [5, "iot kgt mvt pkt tft tjt tmt uzt yekt"],
  [5.75, "npt"],
  [6, "almt bdt btt lkt mawt novt omst"],
  [6.5, "mmt"],
  [7, "almst cvt cxt davt ict javt wast"],
  [7.5, "jt"],
  [8, "awst bnt bort cct hkt irkt krat myt pht ulat wst"],
  [8.5, "mt"],
  [9, "jayt jst kst pwt yakt"],
  [9.5, "cast sast"],
  [10, "aest ddut gst ligt mpt pgt truk vlat yapt"],
  [10.5, "lhst"],
  [11, "magt nct pont vut"],
  [12, "anat ckt gilt idle kost mht nzst nzt pett tvt wakt wft"],
  [12.75, "chast"],
  [13, "phot tot"],
  [14, "lint"],
];

const DAYLIGHT: Abbreviations = [
  [-13, "fjst"],
  [-9, "akst hdt"],
  [-8, "akdt ydt"],
  [-7, "pdt"],
  [-6, "mdt"],
  [-5, "cdt easst"],
  [-4, "acst edt"],
  [-3, "adt awt clst fkst pyst"],
  [-2.5, "ndt"],
  [-2, "pmdt uyst wgst"],
  [0, "azost egst"],
  [1, "bst west wetdst"],
  [2, "cest cetdst fwt mest metdst sst"],
  [3, "eest eetdst"],
  [4, "msd ret sct"],
  [5, "amst azst gest"],
  [6, "kgst uzst yekst"],
  [7, "krast novst omsst"],
  [8, "wadt"],
  [9, "awsst irkst ulast wdt"],
  [10, "kdt yakst"],
  [10.5, "acsst cadt sadt"],
  [11, "aesst lhdt vlast"],
  [12, "magst"],
  [13, "anast nzdt petst"],
  [13.75, "chadt"],
];

function secondsEast(table: Abbreviations, name: string): number | undefined {
  const row = table.find(([, names]) => names.split(" ").includes(name));
  return row && row[0] * 3600;
}

/** `name` is in lower case. */
export function namedZone(name: string): { secondsEast: number; daylight: boolean } | undefined {
  const standard = secondsEast(STANDARD, name);
  const offset = standard ?? secondsEast(DAYLIGHT, name);
  return offset === undefined ? undefined : { secondsEast: offset, daylight: standard === undefined };
}

/** A sign and `h`, `h:m` or `hhmm`; undefined if the last is out of range. Unless `whole`, other text follows. */
export function numericZone(text: ByteString): { secondsEast: number; whole: boolean } | undefined {
  let hours = leadingInt(text.slice(1));
  let minutes = 0;
  let rest = text.slice(1 + leadingInteger(text.slice(1)).length);
  if (rest.startsWith(":")) {
    minutes = leadingInt(rest.slice(1));
    rest = rest.slice(1 + leadingInteger(rest.slice(1)).length);
  } else if (rest === "" && text.length > 3) {
    [hours, minutes] = [leadingInt(text.slice(1, -2)), leadingInt(text.slice(-2))];
    if (hours < 0 || hours > 13 || minutes < 0 || minutes > 59) return undefined;
  }
  const seconds = ((hours * 60 + minutes) * 60) | 0;
  return { secondsEast: text.startsWith("-") ? -seconds : seconds, whole: rest === "" };
}
