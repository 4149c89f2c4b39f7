/** What the window knows of a text once it has been read. */
import type { Diagnostic } from '../../src-shared/basics/diagnostic.ts';
import type { Picture, Positions } from '../../src-shared/figures/picture.ts';
import type { SourceFormat } from '../../src-shared/formats/reading.ts';
import type { Document } from '../../src-shared/language/editing/document.ts';
import type { Classification } from '../../src-shared/protocol/classification.ts';
import type { Protocol } from '../../src-shared/protocol/protocol.ts';

export interface ReadRequest {
  readonly source: string;
  readonly pinned: Positions;
}

/** How many rules the statement that ends at `to` makes, and how many of them are known never to fire. */
export interface LineTally {
  readonly to: number;
  readonly made: number;
  readonly unused: number;
}

export interface Drawn {
  readonly document: Document;
  readonly picture: Picture;
  readonly positions: Positions;
  /** The user has fixed none of them. */
  readonly automatic: boolean;
  /** The same for two texts exactly if their pictures and positions are. */
  readonly look: string;
  /** The positions of the rules that need a state or a message which no run reaches. */
  readonly unused: ReadonlySet<number>;
  /** For the lines that have a clause or go both ways, and for those that are idle. */
  readonly tallies: readonly LineTally[];
  /** Why a line is idle. These are no problems of the text. */
  readonly remarks: readonly Diagnostic[];
}

export interface Analysis {
  readonly source: string;
  readonly format: SourceFormat;
  readonly diagnostics: readonly Diagnostic[];
  /** The parameters that are plain numbers. */
  readonly controls: readonly { readonly name: string; readonly value: number }[];
  /** Set if the text is valid. A protocol too large to draw comes without its rules. */
  readonly outline?: Protocol;
  readonly classification?: Classification;
  readonly ruleCount?: number;
  readonly impliedCount?: number;
  readonly implied?: readonly string[];
  readonly drawn?: Drawn;
}

const MOST_DRAWN = { places: 500, rules: 20_000 };

export function canBeDrawn({ states, messages, rules }: Protocol): boolean {
  return states.length + messages.length <= MOST_DRAWN.places && rules.length <= MOST_DRAWN.rules;
}
