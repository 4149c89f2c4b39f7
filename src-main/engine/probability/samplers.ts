/**
 * Exact samplers. The hypergeometric and the binomial one are our own, because those on npm take time that grows with
 * the number of draws. Both are Stadlober's ratio-of-uniforms method. Logarithms of factorials near 10^9 are too large
 * to subtract without losing the digits that matter, so only their differences are ever computed.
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

/** Uniform on the whole numbers below `bound`. */
export function below(bound: number, random: Random): number {
  return Math.floor(random() * bound);
}

const HAT_SCALE = 2 * Math.sqrt(2 / Math.E);
const HAT_SHIFT = 3 - 2 * Math.sqrt(3 / Math.E);
const [REJECT, UNSURE, ACCEPT] = [-1, 0, 1];

/**
 * Whether u² ≤ f(mode + offset) / f(mode), where f is one over a product of factorials, without computing any.
 * With each at its argument a for the mode, `curvature` is the sum of 1/(a + ½), and 1 + `slope` is the ratio of
 * neighbouring values of f there. Writing ln(a + x) as ln a + x/a errs by at most (x/a)² while |x| ≤ a/2, which
 * brackets the logarithm closely enough to settle nearly every trial.
 */
function squeeze(u: number, offset: number, slope: number, curvature: number): number {
  const distance = Math.abs(offset);
  const bend = distance * curvature;
  if (bend > 0.5 || Math.abs(slope) > 0.5) return UNSURE;
  const rough = offset * slope - 0.5 * distance * bend;
  const error = distance * (slope * slope + (bend * bend) / 3);
  // u − 1/u ≤ 2 ln u ≤ u(4 − u) − 3.
  if (u * (4 - u) - 3 <= rough - error) return ACCEPT;
  if (u * (u - rough - error) > 1) return REJECT;
  const gap = rough - 2 * Math.log(u);
  return gap >= error ? ACCEPT : gap < -error ? REJECT : UNSURE;
}

/** How many good items there are among `draws` taken without replacement from `total`. */
export function hypergeometric(total: number, good: number, draws: number, random: Random): number {
  const fewGood = Math.min(good, total - good);
  const fewDraws = Math.min(draws, total - draws);
  let found = smallerHypergeometric(total, Math.max(fewGood, fewDraws), Math.min(fewGood, fewDraws), random);
  if (fewDraws < draws) found = fewGood - found;
  return fewGood < good ? draws - found : found;
}

/** For draws ≤ good ≤ total/2. */
function smallerHypergeometric(total: number, good: number, draws: number, random: Random): number {
  if (draws < 10) {
    let found = 0;
    for (let drawn = 0; drawn < draws; drawn++) found += Number(random() * (total - drawn) < good - found);
    return found;
  }
  const share = good / total;
  const centre = draws * share + 0.5;
  const width = HAT_SCALE * Math.sqrt(((total - draws) * draws * share * (1 - share)) / (total - 1) + 0.5) + HAT_SHIFT;
  const mode = Math.floor(((draws + 1) * (good + 1)) / (total + 2));
  const spare = total - good - draws;
  const rising = (mode + 0.5) * (spare + mode + 0.5);
  const falling = (good - mode + 0.5) * (draws - mode + 0.5);
  const curvature = (spare + 2 * mode + 1) / rising + (good + draws - 2 * mode + 1) / falling;
  for (;;) {
    const u = 1 - random();
    const k = Math.floor(centre + (width * (random() - 0.5)) / u);
    if (k < 0 || k > draws) continue;
    const verdict = squeeze(u, k - mode, falling / rising - 1, curvature);
    if (verdict === ACCEPT) return k;
    if (verdict === REJECT) continue;
    const logRatio =
      logFactorialRatio(mode, k) +
      logFactorialRatio(good - mode, good - k) +
      logFactorialRatio(draws - mode, draws - k) +
      logFactorialRatio(spare + mode, spare + k);
    if (2 * Math.log(u) <= logRatio) return k;
  }
}

export function binomial(trials: number, probability: number, random: Random): number {
  if (trials === 0) return 0;
  if (probability > 0.5) return trials - binomial(trials, 1 - probability, random);
  const mean = trials * probability;
  const odds = probability / (1 - probability);
  if (mean < 16) {
    // By inversion. Rounding may leave a crumb of the mass uncovered, and then it is tried again.
    for (const none = Math.exp(trials * Math.log1p(-probability)); ;) {
      let left = random();
      for (let k = 0, mass = none; mass > 0; mass *= (odds * (trials - k)) / ++k) if ((left -= mass) < 0) return k;
    }
  }
  const width = HAT_SCALE * Math.sqrt(mean * (1 - probability) + 0.5) + HAT_SHIFT;
  const mode = Math.floor(mean + probability);
  const slope = (odds * (trials - mode + 0.5)) / (mode + 0.5) - 1;
  const curvature = 1 / (mode + 0.5) + 1 / (trials - mode + 0.5);
  for (;;) {
    const u = 1 - random();
    const k = Math.floor(mean + 0.5 + (width * (random() - 0.5)) / u);
    if (k < 0 || k > trials) continue;
    const verdict = squeeze(u, k - mode, slope, curvature);
    if (verdict === ACCEPT) return k;
    if (verdict === REJECT) continue;
    const logRatio = logFactorialRatio(mode, k) + logFactorialRatio(trials - mode, trials - k);
    if (2 * Math.log(u) <= logRatio + (k - mode) * Math.log(odds)) return k;
  }
}
