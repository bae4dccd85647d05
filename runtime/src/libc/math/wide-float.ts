/** A value of about 106 bits: `high` is the nearest double, and `low` what is left. */
export interface Wide {
  readonly high: number;
  readonly low: number;
}

export const wide = (high: number, low = 0): Wide => ({ high, low });

function normalised(large: number, small: number): Wide {
  const high = large + small;
  return wide(high, small - (high - large));
}

export function add(a: Wide, b: Wide): Wide {
  const sum = a.high + b.high;
  const part = sum - a.high;
  return normalised(sum, a.high - (sum - part) + (b.high - part) + a.low + b.low);
}

/** The first 26 bits, whose products are exact. */
function upperHalf(x: number): number {
  const spread = x * 134217729;
  return spread - (spread - x);
}

export function multiply(a: Wide, b: Wide): Wide {
  const product = a.high * b.high;
  const a1 = upperHalf(a.high);
  const b1 = upperHalf(b.high);
  const a2 = a.high - a1;
  const b2 = b.high - b1;
  return normalised(product, a1 * b1 - product + a1 * b2 + a2 * b1 + a2 * b2 + (a.high * b.low + a.low * b.high));
}

const LN2: Wide = { high: Math.LN2, low: 2.3190468138462996e-17 };
const SIXTH: Wide = { high: 1 / 6, low: 9.25185853854297e-18 };
const HALVINGS = 7;

/** `e ** x` as `(1 + excess) * 2 ** power`. */
export function wideExp(x: Wide): { excess: Wide; power: number } {
  const power = Math.round(x.high / Math.LN2);
  const r = multiply(add(x, multiply(LN2, wide(-power))), wide(1 / (1 << HALVINGS)));
  const h = r.high;
  const tail = h * (1 / 24 + h * (1 / 120 + h * (1 / 720 + h * (1 / 5040 + h * (1 / 40320 + h / 362880)))));
  let excess = add(r, multiply(multiply(r, r), add(wide(0.5), multiply(r, add(SIXTH, wide(tail))))));
  for (let i = 0; i < HALVINGS; i++) excess = multiply(excess, add(excess, wide(2)));
  return { excess, power };
}

/** `log(x)`, for an `x` well inside the range of doubles: one Newton step from JavaScript's answer. */
export function wideLog(x: number): Wide {
  const guess = Math.log(x);
  const { excess, power } = wideExp(wide(-guess));
  const scaled = x * twoTo(power);
  return add(wide(guess), add(add(wide(scaled), wide(-1)), multiply(wide(scaled), excess)));
}

/** For normal results. The `**` operator is not exact in every engine. */
export function twoTo(power: number): number {
  let result = 1;
  for (let rest = Math.abs(power), factor = power < 0 ? 0.5 : 2; rest > 0; rest >>= 1, factor *= factor) {
    if (rest & 1) result *= factor;
  }
  return result;
}
