/**
 * Exact samplers. The hypergeometric one is our own, because those on npm take time linear in the number of draws.
 * It is Stadlober's ratio-of-uniforms method. Logarithms of factorials near 10^9 are too large to subtract without
 * losing the digits that matter, so only their differences are ever computed.
 */
import type { Random } from '../../../src-shared/basics/random.ts';

const TABULATED = 256;
const LOG_FACTORIALS = new Float64Array(TABULATED);
for (let k = 2; k < TABULATED; k++) LOG_FACTORIALS[k] = LOG_FACTORIALS[k - 1] + Math.log(k);

/** What Stirling's formula leaves out of ln k!. */
function stirlingRest(k: number): number {
  const inverse = 1 / (k * k);
  return (1 / 12 - inverse * (1 / 360 - inverse / 1260)) / k;
}

function logFactorial(k: number): number {
  return k < TABULATED
    ? LOG_FACTORIALS[k]
    : (k + 0.5) * Math.log(k) - k + 0.5 * Math.log(2 * Math.PI) + stirlingRest(k);
}

/** ln a! − ln b!. */
function logFactorialRatio(a: number, b: number): number {
  if (a < TABULATED || b < TABULATED) return logFactorial(a) - logFactorial(b);
  return (a + 0.5) * Math.log1p((a - b) / b) + (a - b) * (Math.log(b) - 1) + stirlingRest(a) - stirlingRest(b);
}

/** The failures before the first success. */
export function geometric(probability: number, random: Random): number {
  return probability >= 1 ? 0 : Math.floor(Math.log(1 - random()) / Math.log1p(-probability));
}

const HAT_SCALE = 2 * Math.sqrt(2 / Math.E);
const HAT_SHIFT = 3 - 2 * Math.sqrt(3 / Math.E);

/** How many good items there are among `draws` taken without replacement from `total`. */
export function hypergeometric(total: number, good: number, draws: number, random: Random): number {
  if (2 * good > total) return draws - hypergeometric(total, total - good, draws, random);
  if (2 * draws > total) return good - hypergeometric(total, good, total - draws, random);
  if (draws > good) return hypergeometric(total, draws, good, random);
  if (draws < 10) {
    let found = 0;
    for (let drawn = 0; drawn < draws; drawn++) if (random() * (total - drawn) < good - found) found++;
    return found;
  }
  const share = good / total;
  const centre = draws * share + 0.5;
  const width = HAT_SCALE * Math.sqrt(((total - draws) * draws * share * (1 - share)) / (total - 1) + 0.5) + HAT_SHIFT;
  const mode = Math.floor(((draws + 1) * (good + 1)) / (total + 2));
  const spare = total - good - draws;
  // The four factorials, each at its argument for the mode plus ½. Writing ln(a + x) as ln a + x/a errs by at most
  // (x/a)² while |x| ≤ a/2, which brackets the logarithm of f(k)/f(mode) closely enough to settle nearly every trial.
  const [a, b, c, d] = [mode + 0.5, spare + mode + 0.5, good - mode + 0.5, draws - mode + 0.5];
  const curvature = 1 / a + 1 / b + 1 / c + 1 / d;
  const slope = (c * d) / (a * b) - 1;
  for (;;) {
    const u = 1 - random();
    const k = Math.floor(centre + (width * (random() - 0.5)) / u);
    if (k < 0 || k > draws) continue;
    const distance = Math.abs(k - mode);
    if (distance * curvature <= 0.5 && Math.abs(slope) <= 0.5) {
      const rough = (k - mode) * (slope - 0.5 * (k - mode) * curvature);
      const error = distance * (slope * slope + (distance * curvature) ** 2 / 3);
      // u − 1/u ≤ 2 ln u ≤ u(4 − u) − 3.
      if (u * (4 - u) - 3 <= rough - error) return k;
      if (u * (u - rough - error) > 1) continue;
      const gap = rough - 2 * Math.log(u);
      if (gap >= error) return k;
      if (gap < -error) continue;
    }
    const logRatio =
      logFactorialRatio(mode, k) +
      logFactorialRatio(good - mode, good - k) +
      logFactorialRatio(draws - mode, draws - k) +
      logFactorialRatio(spare + mode, spare + k);
    if (2 * Math.log(u) <= logRatio) return k;
  }
}
