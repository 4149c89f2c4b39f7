/** Seeded randomness. The same seed and stream give the same numbers on every machine. */
import { uniformFloat64 } from 'pure-rand/distribution/uniformFloat64';
import { xoroshiro128plusFromState } from 'pure-rand/generator/xoroshiro128plus';

/** Uniform on [0, 1). */
export type Random = () => number;

/** Neighbouring seeds must give unrelated states, which the generator's own seeding does not. */
export function seededRandom(seed: number, stream = 0): Random {
  let mixed = BigInt(seed) + BigInt(stream) * 0xd1b54a32d192ed03n;
  const word = (): number => {
    mixed = BigInt.asUintN(64, mixed * 0x5851f42d4c957f2dn + 0x14057b7ef767814fn);
    mixed ^= mixed >> 29n;
    return Number(BigInt.asIntN(32, BigInt.asUintN(64, mixed * 0xbf58476d1ce4e5b9n) >> 32n));
  };
  const generator = xoroshiro128plusFromState([word(), word(), word(), word() | 1]);
  return () => uniformFloat64(generator);
}

export function pick<T>(items: readonly T[], random: Random): T {
  return items[items.length > 1 ? Math.floor(random() * items.length) : 0];
}
