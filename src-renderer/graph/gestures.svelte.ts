/** What the pointer does on the canvas: select, move, pan, draw a rule, or drag one of its ends. */
import { between, distance, outside, type Box } from '../../src-shared/figures/boxes.ts';
import type { Point } from '../../src-shared/figures/drawing.ts';
import type { Positions } from '../../src-shared/figures/picture.ts';
import type { Element } from '../../src-shared/language/editing/document.ts';
import { notices } from '../ui/notices.svelte.ts';
import type { GraphEditor } from './editor.svelte.ts';
import { elementOf, idOf, type Hit, type Place } from './scene.ts';
import { advance, withEnd, type End, type StrokeResult, type Verb } from './sketch.ts';

type Intent =
  | { readonly kind: 'pan' | 'marquee' }
  | { readonly kind: 'move'; readonly origins: Positions }
  | { readonly kind: 'link'; readonly start?: Place; readonly verb?: Verb }
  | { readonly kind: 'end'; readonly rule: number; readonly end: End };

/** It is a click until the pointer has gone some way. */
export type Gesture = Intent & { readonly from: Point; readonly dragging: boolean; readonly hit?: Hit };

/** In pixels of the screen. */
const REACH = { drag: 4, edge: 6, rimInside: 5, rimOutside: 11, drop: 14 };

export const sameElement = (a: Element, b: Element): boolean => JSON.stringify(a) === JSON.stringify(b);

export function areaBetween(a: Point, b: Point): Box {
  return { ...between(a, b), width: Math.abs(a.x - b.x), height: Math.abs(a.y - b.y) };
}

export class Gestures {
  current = $state.raw<Gesture>();
  /** Where the pointer is, while it is over the canvas. */
  pointer = $state.raw<Point>();
  spaceHeld = $state(false);
  readonly #editor: GraphEditor;
  /** The last click finished a rule, so a quick second one is no double-click. */
  #drew = false;
  /** The pointer has stayed on the place where the first stroke ended. */
  #lingering = $state(false);

  constructor(editor: GraphEditor) {
    this.#editor = editor;
  }

  /** The state or message at the pointer, or close to it. */
  get target(): Place | undefined {
    return (
      this.pointer && this.#placeNear(this.pointer, this.current || this.#editor.sketch ? REACH.drop : REACH.rimOutside)
    );
  }

  /** Whether a drag from here would draw. */
  get onRim(): boolean {
    const { target, pointer } = this;
    const { scene, canvas, tool, sketch, locked } = this.#editor;
    if (!target || !pointer || locked || tool === 'pan') return false;
    const inside = -outside(scene!.box(idOf(target)), pointer);
    return tool === 'draw' || sketch !== undefined || inside < Math.min(7, REACH.rimInside / canvas!.zoom);
  }

  /** What letting go, or a click, would make. */
  get outcome(): StrokeResult {
    const { current, target } = this;
    const { protocol, sketch } = this.#editor;
    if (!target) return undefined;
    if (current?.kind === 'end')
      return target.kind === current.end.place.kind
        ? { rule: withEnd(protocol!.rules[current.rule], current.end, target) }
        : undefined;
    if (current?.kind === 'link')
      return current.dragging || sketch ? advance(protocol!, sketch, { ...current, end: target }) : undefined;
    return sketch && !this.#lingering ? advance(protocol!, sketch, { start: target, end: target }) : undefined;
  }

  /** A handle that is pressed says what it is for. */
  press(event: PointerEvent, given?: Intent): void {
    const { surface, scene, canvas } = this.#editor;
    // This also keeps Cytoscape's own mouse handling out of it.
    event.preventDefault();
    surface?.focus({ preventScroll: true });
    this.track(event);
    if (event.button === 2 || !scene) return;
    surface!.setPointerCapture(event.pointerId);
    const hit = scene.hit(this.pointer!, REACH.edge / canvas!.zoom);
    this.#drew = this.#editor.sketch !== undefined;
    this.current = { ...(given ?? this.#intent(event, hit)), from: this.pointer!, dragging: false, hit };
  }

  track(event: MouseEvent): void {
    const { canvas, surface } = this.#editor;
    const { left, top } = surface!.getBoundingClientRect();
    const point = (this.pointer = canvas!.toModel({ x: event.clientX - left, y: event.clientY - top }));
    const { current } = this;
    if (!this.target) this.#lingering = false;
    if (!current || (!current.dragging && distance(current.from, point) * canvas!.zoom < REACH.drag)) return;
    this.current = { ...current, dragging: true };
    const [x, y] = [point.x - current.from.x, point.y - current.from.y];
    if (current.kind === 'pan') canvas!.panBy({ x: x * canvas!.zoom, y: y * canvas!.zoom });
    else if (current.kind === 'move') this.#editor.carried = shifted(current.origins, { x, y });
  }

  release(event: PointerEvent): void {
    this.track(event);
    const { current, outcome, pointer } = this;
    const editor = this.#editor;
    this.current = undefined;
    if (!current) return;
    const adding = event.shiftKey || event.ctrlKey || event.metaKey;
    void notices.guard(async () => {
      if (current.kind === 'end') {
        if (current.dragging && outcome && 'rule' in outcome)
          await editor.actions.replaceRule(current.rule, outcome.rule);
      } else if (current.kind === 'link' && (current.dragging || editor.sketch)) {
        this.#lingering = true;
        if (outcome) await editor.draw(outcome);
        else if (!current.dragging && !current.start && !current.verb && !this.#onHandle) editor.sketch = undefined;
      } else if (!current.dragging) this.#click(current.hit?.element, adding);
      else if (current.kind === 'move') editor.drop();
      else if (current.kind === 'marquee') {
        const caught = editor.scene!.within(areaBetween(current.from, pointer!));
        const kept = adding ? editor.selection.filter((old) => !caught.some((each) => sameElement(each, old))) : [];
        editor.select([...kept, ...caught]);
      }
    });
  }

  cancel(): boolean {
    const active = this.current !== undefined || this.#editor.sketch !== undefined;
    this.current = this.#editor.sketch = this.#editor.carried = undefined;
    return active;
  }

  doubleClick(event: MouseEvent): void {
    const { scene, canvas, actions } = this.#editor;
    this.track(event);
    const hit = scene?.hit(this.pointer!, REACH.edge / canvas!.zoom);
    if (this.#drew || !scene) return;
    void notices.guard(async () => {
      if (hit?.part === 'caption' && hit.element.kind === 'state') actions.editEntry(hit.element.name);
      else if (hit) actions.editInPlace(hit.element);
      else if (!this.target) await actions.addPlace('state', this.pointer!);
    });
  }

  /** Selects what a context menu is about. Returns where it was asked for. */
  aim(event: MouseEvent): Point {
    const editor = this.#editor;
    this.track(event);
    const element = editor.scene?.hit(this.pointer!, REACH.edge / editor.canvas!.zoom)?.element;
    if (!element || !editor.selection.some((other) => sameElement(other, element)))
      editor.select(element ? [element] : []);
    return this.pointer!;
  }

  get #onHandle(): boolean {
    const { sketchAnchor, canvas } = this.#editor;
    return sketchAnchor !== undefined && distance(sketchAnchor, this.pointer!) * canvas!.zoom < REACH.drop;
  }

  #placeNear(point: Point, reach: number): Place | undefined {
    const { scene, canvas } = this.#editor;
    const node = scene?.nodeNear(point, reach / canvas!.zoom)?.node;
    const element = node && elementOf(node);
    return element?.kind === 'rules' ? undefined : element;
  }

  #intent(event: PointerEvent, hit?: Hit): Intent {
    const { scene, tool, sketch, selection, locked } = this.#editor;
    if (event.button === 1 || this.spaceHeld || tool === 'pan') return { kind: 'pan' };
    if (sketch || this.onRim || (event.shiftKey && this.target && !locked)) return { kind: 'link', start: this.target };
    if (hit?.part !== 'body') return { kind: event.pointerType === 'touch' ? 'pan' : 'marquee' };
    const together = selection.some((element) => sameElement(element, hit.element));
    const ids = together ? this.#editor.selectedNodes : [hit.node!.id];
    return { kind: 'move', origins: Object.fromEntries(ids.map((id) => [id, scene!.positions[id]])) };
  }

  #click(element: Element | undefined, adding: boolean): void {
    const { selection } = this.#editor;
    const others = element ? selection.filter((other) => !sameElement(other, element)) : selection;
    const added = element && !(adding && others.length < selection.length) ? [element] : [];
    this.#editor.select([...(adding ? others : []), ...added]);
  }
}

function shifted(positions: Positions, by: Point): Positions {
  return Object.fromEntries(
    Object.entries(positions).map(([id, { x, y }]) => [id, { x: Math.round(x + by.x), y: Math.round(y + by.y) }]),
  );
}
