/** A Cytoscape canvas that shows a scene, and the view onto it. It draws, and takes no part in editing. */
import cytoscape, { type Core, type ElementDefinition } from 'cytoscape';
import type { Point } from '../../src-shared/figures/drawing.ts';
import { graphStyle } from './style.ts';

const LARGEST_FIT = 1.15;
/** A verdict that grows by some lines, or a notice, changes the height by less than this. */
const SMALL_CHANGE = 160;
const PADDING = { x: 20, y: 32 };

export class Canvas {
  readonly cy: Core;
  zoom = $state(1);
  pan = $state.raw<Point>({ x: 0, y: 0 });
  /** Whether the view has been fitted to something. */
  fitted = false;
  /** Once the user has panned or zoomed, the view stays where they put it. */
  #steered = false;
  /** The last definition of each element, to change only what differs. */
  #written: Record<string, string> = {};
  /** Where the canvas lay in the window when it was last measured. */
  #frame?: DOMRect;
  readonly #observer: ResizeObserver;

  constructor(container: HTMLElement) {
    const cy = (this.cy = cytoscape({
      container,
      autounselectify: true,
      autoungrabify: true,
      boxSelectionEnabled: false,
      minZoom: 0.05,
      maxZoom: 3,
    }));
    cy.on('viewport', () => ([this.zoom, this.pan] = [cy.zoom(), { ...cy.pan() }]));
    cy.on('dragpan scrollzoom pinchzoom', () => (this.#steered = true));
    this.#observer = new ResizeObserver(() => this.#resize(container));
    this.#observer.observe(container);
  }

  close(): void {
    this.#observer.disconnect();
    this.cy.destroy();
  }

  restyle(colour: (name: string) => string): void {
    this.cy.style(graphStyle(colour));
  }

  show(elements: readonly ElementDefinition[]): void {
    const { cy } = this;
    const written = Object.fromEntries(elements.map((element) => [element.data.id!, JSON.stringify(element)]));
    cy.batch(() => {
      cy.filter((element) => !Object.hasOwn(written, element.id())).remove();
      cy.add(elements.filter(({ data }) => cy.getElementById(data.id!).empty()));
      for (const { data, position, classes } of elements) {
        if ((this.#written[data.id!] ?? written[data.id!]) === written[data.id!]) continue;
        const element = cy.getElementById(data.id!).data(data).classes(classes!);
        if (position) element.position(position);
      }
    });
    this.#written = written;
  }

  toModel({ x, y }: Point): Point {
    return { x: (x - this.pan.x) / this.zoom, y: (y - this.pan.y) / this.zoom };
  }

  toScreen({ x, y }: Point): Point {
    return { x: x * this.zoom + this.pan.x, y: y * this.zoom + this.pan.y };
  }

  sees(point: Point): boolean {
    const { x1, x2, y1, y2 } = this.cy.extent();
    return x1 <= point.x && point.x <= x2 && y1 <= point.y && point.y <= y2;
  }

  centre(): Point {
    return this.toModel({ x: this.cy.width() / 2, y: this.cy.height() / 2 });
  }

  fit(): void {
    const { cy } = this;
    this.#steered = false;
    // Counts come and go with each step of a run, and must not move the view.
    const lasting = cy.elements().not('.count');
    if (lasting.empty() || cy.width() === 0) return;
    this.fitted = true;
    const { w, h } = lasting.boundingBox();
    cy.zoom(Math.min(LARGEST_FIT, (cy.width() - 2 * PADDING.x) / w, (cy.height() - 2 * PADDING.y) / h)).center(lasting);
  }

  /** Fits the graph, unless the user has chosen the view. */
  follow(): void {
    if (!this.#steered) this.fit();
  }

  panBy(offset: Point): void {
    this.#steered = true;
    this.cy.panBy(offset);
  }

  zoomBy(factor: number): void {
    this.#steered = true;
    this.cy.zoom({ level: this.cy.zoom() * factor, position: this.centre() });
  }

  reveal(point: Point): void {
    if (this.sees(point)) return;
    const [from, to] = [this.toScreen(point), this.toScreen(this.centre())];
    this.panBy({ x: to.x - from.x, y: to.y - from.y });
  }

  /** While the user points at the graph, it stays where it is on the screen when something above or below it grows. */
  #resize(container: HTMLElement): void {
    if (container.clientWidth === 0) return;
    const before = this.#frame;
    const now = (this.#frame = container.getBoundingClientRect());
    this.cy.resize();
    const nudged = before?.width === now.width && Math.abs(now.height - before.height) < SMALL_CHANGE;
    // The guides and the field that is typed in lie beside the canvas, in its parent.
    const inUse = container.parentElement!.matches(':hover, :has(input:focus)');
    if (nudged && (inUse || this.#steered)) this.cy.panBy({ x: 0, y: before.top - now.top });
    else this.follow();
  }
}
