/** Puts names and counts on the lines of a chart, where they do not cover each other. */
import { grouped } from '../../src-shared/basics/wording.ts';
import type { Strand } from '../../src-shared/figures/history-geometry.ts';
import type { Fate } from '../../src-shared/history/account.ts';
import type { Frame } from './frame.ts';

export interface Label {
  readonly trajectory: number;
  readonly text: string;
  readonly x: number;
  readonly y: number;
  readonly width: number;
}

export const LABEL_HEIGHT = 14;
const MOST_NAMED = 12;
const [MOST_STAYS, SHARES] = [4, [0.5, 0.25, 0.75, 0.08, 0.92]];

export const labelWidth = (text: string): number => 8 + 6.2 * text.length;

/** The longest stays in view come first, and then the middles of the moves. */
function placesOn({ corners }: Strand, frame: Frame): { x: number; y: number }[] {
  const pieces: { left: number; right: number; y: number; moving: boolean }[] = [];
  for (let at = 0; at + 3 < corners.length && corners[at] <= frame.to; at += 2) {
    const [left, right] = [Math.max(frame.from, corners[at]), Math.min(frame.to, corners[at + 2])];
    const moving = at % 4 === 2;
    if (moving ? right - left === 1 : left <= right)
      pieces.push({
        left: frame.xOf(left),
        right: frame.xOf(right),
        y: frame.yOf((corners[at + 1] + corners[at + 3]) / 2),
        moving,
      });
  }
  const worth = ({ left, right, moving }: (typeof pieces)[number]): number => (moving ? 0.5 : right - left);
  return pieces
    .filter(({ y }) => y > 0 && y < frame.height)
    .sort((a, b) => worth(b) - worth(a))
    .slice(0, MOST_STAYS)
    .flatMap(({ left, right, y, moving }) =>
      (moving ? [0.5] : SHARES).map((share) => {
        const x = left + share * (right - left);
        // Whole times hold the cursor, and the middle of a step holds what is observed.
        const aside = frame.xOf(Math.floor(frame.timeAt(x)) + 0.25);
        return moving ? { x, y } : { x: aside >= left && aside <= right ? aside : x, y };
      }),
    );
}

/** The heaviest lines choose first. Few lines carry their names too. */
export function labelsOf(
  strands: readonly Strand[],
  frame: Frame,
  nameOf: (trajectory: number) => string,
  fates?: readonly Fate[],
): Label[] {
  const labels: Label[] = [];
  const order = [...strands.keys()].sort((a, b) => strands[b].trajectory.count - strands[a].trajectory.count);
  for (const trajectory of order) {
    const { count } = strands[trajectory].trajectory;
    const kept = fates?.[trajectory].kept || count;
    const size = kept < count ? `${grouped(kept)} of ${grouped(count)}` : `×${grouped(count)}`;
    const text = [...(strands.length <= MOST_NAMED ? [nameOf(trajectory)] : []), ...(count > 1 ? [size] : [])].join(
      kept < count ? ': ' : ' ',
    );
    if (!text) continue;
    const width = labelWidth(text);
    const place = placesOn(strands[trajectory], frame)
      .map(({ x, y }) => ({
        x: Math.min(frame.width - width / 2, Math.max(width / 2, x)),
        y: Math.max(LABEL_HEIGHT / 2 + 1, y),
      }))
      .find(({ x, y }) =>
        labels.every(
          (other) => Math.abs(other.y - y) > LABEL_HEIGHT || Math.abs(other.x - x) > (other.width + width) / 2 + 2,
        ),
      );
    if (place) labels.push({ ...place, trajectory, text, width });
  }
  return labels;
}
