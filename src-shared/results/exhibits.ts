/** The claim of any analysis as a part of a report, from its declaration. */
import type { Answered } from '../analyses/analysis.ts';
import { captionOf, cautionsOf } from '../analyses/caption.ts';
import { ANALYSES, type AnalysisName, type AnswerOf, type RequestOf } from '../analyses/table.ts';
import type { StoredClaim } from '../api.ts';
import type { Exhibit } from './report.ts';

export function exhibitOf<N extends AnalysisName>(stored: StoredClaim<N>): Exhibit {
  const { analysis, source, imported } = stored;
  const { title, label, summary, paragraphs, plots } = ANALYSES[analysis];
  // Only a claim with an answer is stored.
  const claim = stored as Answered<RequestOf<N>, AnswerOf<N>>;
  return {
    kind: 'result',
    title: `${title}: ${label(claim)}`,
    source,
    imported,
    caption: captionOf(analysis, claim, true),
    cautions: cautionsOf(claim),
    paragraphs: paragraphs?.(claim) ?? [summary(claim)],
    plots: plots?.(claim) ?? [],
  };
}
