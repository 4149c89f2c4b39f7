/** One history being studied: what is done to it, and the cursor, zoom and pointer that it shares with the result. */
import { Refusal } from '../../src-shared/basics/refusal.ts';
import { bunchNumbers, rowsOf } from '../../src-shared/figures/history-geometry.ts';
import { WHY_NO_CRASHES } from '../../src-shared/history/compatibility.ts';
import { configurationAt, type History } from '../../src-shared/history/history.ts';
import { minimize } from '../../src-shared/history/minimal.ts';
import { Observations } from '../../src-shared/history/observations.ts';
import { prune, pruneBunch, type Kept } from '../../src-shared/history/pruning.ts';
import { shorten, WHY_NOT_IO } from '../../src-shared/history/shortening.ts';
import { classify, notObserving } from '../../src-shared/protocol/classification.ts';
import { countOf, sizeOf, tally } from '../../src-shared/protocol/configuration.ts';
import { isObservation, type Protocol } from '../../src-shared/protocol/protocol.ts';
import { byCopying, byPruning, byShortening, type Derivation, type Side } from './derivations.ts';
import { Sheet } from './sheet.ts';
import { pruningSlides, shorteningSlides, type Emphasis, type Slide } from './walkthrough.ts';

export type Operation =
  | { readonly kind: 'prune' | 'shorten' }
  | { readonly kind: 'bunch'; readonly from: string; readonly to: string }
  | { readonly kind: 'copies'; readonly copies: ReadonlyMap<number, number> };

/** The stretch of time that is in view. */
export interface Stretch {
  readonly from: number;
  readonly to: number;
}

/** A place in one of the two histories. It lapses when that history is no longer shown. */
interface Place {
  readonly sheet: Sheet;
  readonly trajectory?: number;
  readonly time?: number;
  readonly step?: number;
}

const NOTHING: Kept = { initial: {}, final: {} };

export class Study {
  readonly protocol: Protocol;
  readonly rules?: Observations;
  readonly original: Sheet;
  readonly visited: readonly string[];
  /** Both histories number their bunches by this, so that colours agree. */
  readonly bunches: Map<string, number>;
  /** Why the constructions do not apply. */
  readonly unfit?: string;
  readonly unshortened?: string;

  kept = $state.raw(NOTHING);
  operation = $state.raw<Operation>();
  /** The appendix's constructions, or else those of the main theorems. */
  tight = $state(true);
  minimal = $state(true);
  unfolded = $state(false);
  playing = $state(false);
  pointer = $state.raw<Place>();
  followed = $state.raw<Place>();
  #slide = $state<number>();
  #cursor = $state.raw<{ side: Side; time: number }>({ side: 'before', time: 1 });
  #zoom = $state.raw<Stretch & { side: Side }>();

  readonly pruning = $derived.by(() => {
    const { operation, rules, original } = this;
    if (operation?.kind === 'bunch') return pruneBunch(rules!, original.history, operation.from, operation.to);
    return operation?.kind === 'prune'
      ? prune(rules!, original.history, this.kept, this.tight ? undefined : 'cubic')
      : undefined;
  });

  readonly smallest = $derived.by((): History | undefined =>
    this.operation?.kind === 'prune' ? minimize(this.rules!, this.pruning!.history, this.kept) : undefined,
  );

  readonly shortening = $derived.by(() =>
    this.operation?.kind === 'shorten'
      ? shorten(this.rules!, this.original.history, this.tight ? undefined : 'quartic')
      : undefined,
  );

  readonly derivation = $derived.by((): Derivation | undefined => {
    const { operation, rules, pruning, smallest, shortening } = this;
    const { history } = this.original;
    if (shortening) return byShortening(rules!, history, shortening);
    if (operation?.kind === 'copies') return byCopying(rules!, history, operation.copies);
    if (!pruning) return undefined;
    if (!smallest) return byPruning('One bunch pruned', rules!, history, pruning, pruning.history, NOTHING);
    return this.minimal
      ? byPruning('Minimal', rules!, history, pruning, smallest, this.kept)
      : byPruning('By the theorem', rules!, history, pruning, pruning.history, this.kept, smallest);
  });

  readonly slides = $derived.by((): readonly Slide[] =>
    this.pruning
      ? pruningSlides(this.original.history, this.pruning, this.smallest)
      : this.shortening
        ? shorteningSlides(this.shortening)
        : [],
  );

  constructor(protocol: Protocol, history: History) {
    this.protocol = protocol;
    this.rules = isObservation(classify(protocol).model) ? new Observations(protocol) : undefined;
    this.original = new Sheet(history, this.rules);
    this.visited = rowsOf(history, protocol.states);
    this.bunches = bunchNumbers(history);
    this.unfit = this.rules
      ? (this.original.violation?.message ?? (this.original.crashes.size > 0 ? WHY_NO_CRASHES : undefined))
      : notObserving(protocol, 'Pruning and shortening hold').message;
    this.unshortened = this.unfit ?? (this.rules!.kind === 'IO' ? WHY_NOT_IO : undefined);
  }

  /** The history that the slider and the graph follow. */
  get side(): Side {
    return this.#cursor.side;
  }

  get slide(): number | undefined {
    return this.#slide;
  }

  get workedOn(): boolean {
    return this.operation !== undefined || sizeOf(this.kept.initial) + sizeOf(this.kept.final) > 0;
  }

  get exploring(): boolean {
    return this.#cursor.time > 1 || this.zoomed;
  }

  get zoomed(): boolean {
    return this.#zoom !== undefined;
  }

  sheetOf(side: Side): Sheet {
    return side === 'before' ? this.original : this.derivation!.sheet;
  }

  sideOf(place: Place | undefined): Side | undefined {
    if (!place) return undefined;
    return place.sheet === this.original ? 'before' : place.sheet === this.derivation?.sheet ? 'after' : undefined;
  }

  /** A time of one side, as it is on another. */
  carried(time: number, from: Side, to: Side): number {
    return from === to ? time : this.derivation!.across(from, time);
  }

  timeOn(side: Side): number {
    return Math.floor(this.carried(this.#cursor.time, this.side, side) + 1e-9);
  }

  stretchOn(side: Side): Stretch {
    const last = Math.max(2, this.sheetOf(side).history.length);
    const zoom = this.#zoom;
    if (!zoom) return { from: 1, to: last };
    const from = Math.min(last - 1, this.carried(zoom.from, zoom.side, side));
    return { from, to: Math.max(from + 1, this.carried(zoom.to, zoom.side, side)) };
  }

  /** The pointer goes before a slide, and that before the agent that is followed. */
  emphasisOn(side: Side): Emphasis {
    const slide = this.#slide === undefined ? undefined : (this.slides[this.#slide][side] ?? {});
    const place = [this.pointer, slide ? undefined : this.followed].find(
      (each) => this.sideOf(each) && each!.trajectory !== undefined,
    );
    if (!place) return slide ?? {};
    const [from, index] = [this.sideOf(place)!, place.trajectory!];
    if (from === side) return { ...slide, splice: undefined, trajectories: [index] };
    const { origin, splice } = (from === 'after' && this.derivation!.account?.survivors[index]) || {};
    return origin === undefined && splice
      ? { ...slide, splice, trajectories: [] }
      : { ...slide, splice: undefined, trajectories: this.derivation!.counterparts(from, index) };
  }

  moveTo(time: number, side = this.side): void {
    const reached = Math.min(this.sheetOf(side).history.length, Math.max(1, Math.round(time)));
    this.#cursor = { side, time: reached };
    const { from, to } = this.stretchOn(side);
    if (reached < from || reached > to)
      this.view(side, reached - (reached < from ? 0.9 : 0.1) * (to - from), to - from);
  }

  view(side: Side, from: number, span: number): void {
    const whole = Math.max(1, this.sheetOf(side).history.length - 1);
    const width = Math.max(1, span);
    const start = Math.min(whole + 1 - width, Math.max(1, from));
    this.#zoom = width >= whole ? undefined : { side, from: start, to: start + width };
  }

  zoom(factor: number, side = this.side, around = this.timeOn(side)): void {
    const { from, to } = this.stretchOn(side);
    const span = Math.max(1, (to - from) * factor);
    const fixed = Math.min(to, Math.max(from, around));
    this.view(side, fixed - ((fixed - from) / (to - from)) * span, span);
  }

  togglePlay(): void {
    this.playing = !this.playing;
    if (this.playing && this.timeOn(this.side) === this.sheetOf(this.side).history.length) this.moveTo(1);
  }

  /** More than there are is taken as all of them. Returns the count that holds. */
  keep(end: keyof Kept, state: string, wanted: number): number {
    const present = countOf(configurationAt(this.original.history, end === 'initial' ? 1 : Infinity), state);
    const count = Math.min(present, Math.max(0, Math.floor(wanted) || 0));
    const others = Object.entries(this.kept[end]).filter(([other]) => other !== state);
    this.kept = { ...this.kept, [end]: tally([...others, [state, count]]) };
    this.turnTo(undefined);
    return count;
  }

  setTight(tight: boolean): void {
    this.apply(this.operation);
    this.tight = tight;
  }

  apply(operation: Operation | undefined): void {
    const obstacle = operation?.kind === 'shorten' ? this.unshortened : operation && this.unfit;
    if (obstacle) throw new Refusal(obstacle);
    const [time, zoom] = [this.timeOn('before'), this.#zoom && this.stretchOn('before')];
    [this.#cursor, this.#zoom] = [{ side: 'before', time }, zoom && { ...zoom, side: 'before' }];
    [this.operation, this.#slide] = [operation, undefined];
    if (operation?.kind !== 'copies') this.followed = undefined;
  }

  prune(): void {
    this.apply({ kind: 'prune' });
    this.minimal = true;
  }

  /** Starts with the pruning if nothing has been done yet. */
  walkThrough(): void {
    if (this.slides.length === 0) this.apply({ kind: 'prune' });
    this.turnTo(0);
  }

  turnTo(slide: number | undefined): void {
    this.#slide = slide;
    if (slide !== undefined) this.minimal = this.slides[slide].minimal ?? false;
  }
}
