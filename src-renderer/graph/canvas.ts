import type { Core } from 'cytoscape';

export function fitGraph(cy: Core): void {
  cy.resize().fit(undefined, 20);
  if (cy.zoom() > 1.15) cy.zoom(1.15).center();
}
