/** Every analysis, under its one name. */
import type { Analysis } from './analysis.ts';
import type { Claim } from './claim.ts';
import { configurations } from './configurations.ts';
import { expect } from './expect.ts';
import { infer } from './infer.ts';
import { map } from './map.ts';
import { mend } from './mend.ts';
import { reach } from './reach.ts';
import { robustness } from './robustness.ts';
import { scale } from './scale.ts';
import { set } from './set.ts';
import { simulate } from './simulate.ts';
import { speed } from './speed.ts';
import { verify } from './verify.ts';

const DECLARED = { verify, robustness, infer, mend, speed, reach, set, simulate, scale, expect, map, configurations };

export type AnalysisName = keyof typeof DECLARED;
export type RequestOf<N extends AnalysisName> = Parameters<(typeof DECLARED)[N]['label']>[0]['request'];
export type AnswerOf<N extends AnalysisName> = Parameters<(typeof DECLARED)[N]['summary']>[0]['answer'];
export type ClaimOf<N extends AnalysisName> = Claim<RequestOf<N>, AnswerOf<N>>;

export const ANALYSES: { readonly [N in AnalysisName]: Analysis<RequestOf<N>, AnswerOf<N>> } = DECLARED;
export const ANALYSIS_NAMES = Object.keys(DECLARED) as AnalysisName[];
