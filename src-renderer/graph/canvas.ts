/** The protocol's picture on a Cytoscape canvas. It shows what it is told, and reports what the mouse does. */
import cytoscape, { type Core, type ElementDefinition, type NodeSingular } from 'cytoscape';
import edgehandles, { type EdgeHandlesInstance } from 'cytoscape-edgehandles';
import { grouped } from '../../src-shared/basics/wording.ts';
import { DIRECTIONS, freeSides, nodeWidth, type Side } from '../../src-shared/figures/layout.ts';
import { messageId, stateId, type Positions } from '../../src-shared/figures/picture.ts';
import type { Element } from '../../src-shared/language/document.ts';
import { ruleKey } from '../../src-shared/protocol/protocol.ts';
import type { Overlay } from '../state/project.svelte.ts';
import type { Drawn } from '../state/reader.ts';
import { protocolStyle } from './style.ts';

cytoscape.use(edgehandles);

/** With more edges than this, only those of the selection are drawn in full. */
const CROWD = 70;
const LARGEST_FIT = 1.15;
const MARKERS: Record<Side, string> = { left: '* →', right: '← *', up: '*\n↓', down: '↑\n*' };

export interface CanvasEvents {
  select(element: Element | undefined): void;
  move(positions: Positions): void;
  connect(from: string, to: string): void;
  addAt(position: Positions[string]): void;
  rename(): void;
}

export function fitGraph(cy: Core): void {
  cy.resize().fit(undefined, 20);
  if (cy.zoom() > LARGEST_FIT) cy.zoom(LARGEST_FIT).center();
}

export class ProtocolCanvas {
  readonly cy: Core;
  /** Until the user pans or zooms, the view follows the graph. */
  #following = true;
  #drawn?: Drawn;
  #signature = '';
  #connecting = false;
  readonly #handles: EdgeHandlesInstance;

  constructor(container: HTMLElement, events: CanvasEvents) {
    const cy = (this.cy = cytoscape({
      container,
      autounselectify: true,
      boxSelectionEnabled: false,
      minZoom: 0.05,
      maxZoom: 3,
    }));
    this.#handles = cy.edgehandles({
      canConnect: (source, target) => source.hasClass('state') && target.hasClass('state'),
      snap: false,
      hoverDelay: 0,
    });
    cy.on('tap', ({ target }) =>
      events.select(target === cy ? undefined : (target.data('element') as Element | undefined)),
    );
    cy.on('dbltap', ({ target, position }) => {
      if (target === cy) events.addAt({ x: Math.round(position.x), y: Math.round(position.y) });
      else if (target.is('.state, .message')) events.rename();
    });
    cy.on('dragpan scrollzoom pinchzoom drag', () => (this.#following = false));
    cy.on('position', 'node.state, node.message', ({ target }) => this.#placeCompanions(target));
    cy.on('dragfree', 'node', ({ target }) =>
      events.move({ [target.id()]: { x: Math.round(target.position('x')), y: Math.round(target.position('y')) } }),
    );
    cy.on('ehcomplete', (_, source: NodeSingular, target: NodeSingular, added: NodeSingular) => {
      added.remove();
      events.connect(source.data('label'), target.data('label'));
    });
    // Shift turns a drag from moving into connecting. It must be known before Cytoscape sees the press.
    container.addEventListener(
      'pointerdown',
      ({ shiftKey }) => this.#handles[shiftKey || this.#connecting ? 'enableDrawMode' : 'disableDrawMode'](),
      true,
    );
  }

  set connecting(on: boolean) {
    this.#connecting = on;
  }

  restyle(colour: (name: string) => string): void {
    this.cy.style(protocolStyle(colour));
  }

  fit(): void {
    this.#following = true;
    fitGraph(this.cy);
  }

  resize(): void {
    if (this.#following) this.fit();
    else this.cy.resize();
  }

  zoomBy(factor: number): void {
    this.#following = false;
    this.cy.zoom({
      level: this.cy.zoom() * factor,
      renderedPosition: { x: this.cy.width() / 2, y: this.cy.height() / 2 },
    });
  }

  /** Brings the selection into view if it is not. */
  revealChosen(): void {
    const chosen = this.cy.elements('.chosen');
    const [box, view] = [chosen.boundingBox(), this.cy.extent()];
    if (chosen.nonempty() && (box.x2 < view.x1 || box.x1 > view.x2 || box.y2 < view.y1 || box.y1 > view.y2))
      this.cy.center(chosen);
  }

  /** Typing in a comment changes nothing here, so the canvas is rebuilt only when the picture differs. */
  draw(drawn: Drawn): void {
    const { picture, positions } = (this.#drawn = drawn);
    const signature = JSON.stringify([picture, picture.nodes.map(({ id }) => positions[id])]);
    if (signature === this.#signature) return;
    this.#signature = signature;
    const sides = freeSides(picture, positions);
    const marked = new Set(picture.nodes.filter(({ symbols }) => symbols).map(({ id }) => id));
    const loopSide = (state: string, kind: string): Side =>
      sides.get(state)![Number(marked.has(state)) + Number(kind === 'receive')];
    const elements: ElementDefinition[] = [
      ...picture.nodes.flatMap((node): ElementDefinition[] => {
        const { id, kind, label, rules, symbols, accepting } = node;
        const element: Element = kind === 'junction' ? { kind: 'rules', rules } : { kind, name: label };
        const own = {
          data: { id, label, element, rules, width: nodeWidth(node) + (kind === 'message' ? 8 : 0) },
          position: { ...positions[id] },
          classes: [kind, ...(accepting ? ['accepting'] : [])],
        };
        const [side] = sides.get(id)!;
        const marker = symbols && MARKERS[side].replace('*', () => symbols.join(', ').slice(0, 24));
        return marker
          ? [own, { data: { id: `input ${id}`, label: marker, side, width: 7.3 * marker.length }, classes: 'marker' }]
          : [own];
      }),
      ...picture.edges.map(({ kind, ...edge }) => ({
        data: { ...edge, element: { kind: 'rules', rules: edge.rules } },
        classes: [kind, loopSide(edge.source, kind), ...(picture.edges.length > CROWD ? ['crowded'] : [])],
      })),
    ];
    this.cy.batch(() => {
      this.cy.elements().remove();
      this.cy.add(elements);
      this.cy.nodes('.state').forEach((node) => this.#placeCompanions(node));
    });
    if (this.#following) this.fit();
  }

  highlight(selection: Element | undefined, overlay: Overlay | undefined): void {
    const { cy } = this;
    const ofRules = (rules: readonly number[]): cytoscape.CollectionReturnValue => {
      const wanted = new Set(rules);
      return cy.filter((element) =>
        Boolean((element.data('rules') as number[] | undefined)?.some((rule) => wanted.has(rule))),
      );
    };
    const rules = this.#drawn?.document.protocol.rules ?? [];
    const indices = (test: (rule: (typeof rules)[number]) => boolean): number[] =>
      rules.flatMap((rule, index) => (test(rule) ? [index] : []));
    let chosen = cy.collection();
    let near = cy.collection();
    if (selection?.kind === 'rules') near = chosen = ofRules(selection.rules);
    else if (selection) {
      chosen = cy.getElementById((selection.kind === 'state' ? stateId : messageId)(selection.name));
      const uses = ({ pre, post }: (typeof rules)[number]): boolean =>
        pre.length !== post.length && (pre[1] ?? post[1]) === selection.name;
      near =
        selection.kind === 'message'
          ? ofRules(indices(uses))
          : chosen.connectedEdges().union(chosen.neighborhood('.junction').connectedEdges());
    }
    const firing = overlay?.rule
      ? ofRules(indices((rule) => ruleKey(rule) === ruleKey(overlay.rule!)))
      : cy.collection();
    const crowded = cy.edges().length > CROWD;
    cy.batch(() => {
      cy.nodes('.count').remove();
      cy.elements().removeClass('chosen firing aside');
      cy.edges().toggleClass('crowded', crowded);
      chosen.addClass('chosen');
      firing.addClass('firing');
      near.union(firing).removeClass('crowded');
      if (chosen.nonempty() && cy.edges().length > 12)
        cy.elements()
          .not('.marker')
          .difference(near.union(near.connectedNodes()).union(chosen).union(firing))
          .addClass('aside');
      const { agents = {}, pool = {} } = overlay?.configuration ?? {};
      for (const [counts, idOf] of [
        [agents, stateId],
        [pool, messageId],
      ] as const) {
        for (const [name, count] of Object.entries(counts)) {
          const node = cy.getElementById(idOf(name));
          if (node.empty()) continue;
          cy.add({
            data: { id: `count ${node.id()}`, label: grouped(count), width: 13 + 7.3 * grouped(count).length },
            classes: 'count',
          });
          this.#placeCompanions(node);
        }
      }
    });
  }

  /** An input marker and a count are nodes of their own, which follow their state. */
  #placeCompanions(node: NodeSingular): void {
    const { x, y } = node.position();
    const reach = (node.data('width') as number) / 2;
    const marker = this.cy.getElementById(`input ${node.id()}`);
    const away = DIRECTIONS[(marker.data('side') as Side | undefined) ?? 'left'];
    marker.position({ x: x + away.x * (reach + 5 + (marker.data('width') as number) / 2), y: y + away.y * 37 });
    this.cy
      .getElementById(`count ${node.id()}`)
      .position({ x: x + reach - 2, y: y - (node.hasClass('message') ? 14 : 19) });
  }
}
