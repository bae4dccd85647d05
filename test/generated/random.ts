/** Seeded, so that a program is known by its number. */
export class Random {
  #state: number;

  constructor(seed: number) {
    this.#state = Math.imul(seed, 0x2c1b3c6d);
  }

  below(limit: number): number {
    let bits = (this.#state = (this.#state + 0x9e3779b9) | 0);
    bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return ((bits ^ (bits >>> 16)) >>> 0) % limit;
  }

  between(least: number, most: number): number {
    return least + this.below(most - least + 1);
  }

  oneIn(count: number): boolean {
    return this.below(count) === 0;
  }

  pick<T>(choices: readonly T[]): T {
    return choices[this.below(choices.length)]!;
  }

  /** The result of one maker, chosen by weight. One that gives undefined does not apply here. */
  make<T>(makers: readonly (readonly [weight: number, make: () => T | undefined])[]): T {
    const total = makers.reduce((sum, [weight]) => sum + weight, 0);
    for (;;) {
      let left = this.below(total);
      const result = makers.find(([weight]) => (left -= weight) < 0)![1]();
      if (result !== undefined) return result;
    }
  }

  several<T>(least: number, most: number, make: (index: number) => T): T[] {
    return Array.from({ length: this.between(least, most) }, (_, index) => make(index));
  }
}
