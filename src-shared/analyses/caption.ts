/** What is said beside the answer of any analysis, in its panel and in a report. */
import { aboutWords } from '../answers/about.ts';
import { checkedInWords, type Checked } from '../answers/checked.ts';
import { capitalized } from '../basics/wording.ts';
import type { Answered } from './analysis.ts';
import type { Claim } from './claim.ts';
import { ANALYSES, type AnalysisName, type AnswerOf, type RequestOf } from './table.ts';

/** What was asked and under which conditions, and who checked the answer. `brief` leaves out what was asked. */
export function captionOf<N extends AnalysisName>(
  analysis: N,
  claim: Answered<RequestOf<N>, AnswerOf<N>>,
  brief = false,
): string {
  const { label, proves, status } = ANALYSES[analysis];
  const { about, checkedBy } = claim;
  const qualifiers = about ? aboutWords(about).qualifiers : '';
  const subject = brief ? qualifiers : [`for ${label(claim)}`, qualifiers].filter(Boolean).join(', ');
  const { unchecked } = claim.answer as Checked;
  const [checking] = checkedInWords({ checkedBy, unchecked });
  const proved = proves && status(claim) === 'done' && !about?.vacuous;
  return [subject && `${capitalized(subject)}.`, checking ?? (proved && 'Not checked separately.')]
    .filter(Boolean)
    .join(' ');
}

export function cautionsOf({ unfinished, warnings }: Claim): string[] {
  return [...(unfinished ? [`Unfinished. ${unfinished.reason} This is what was known by then.`] : []), ...warnings];
}
