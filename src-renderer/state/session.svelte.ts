/** All that the window holds while one project is open, and the hand-overs between its panels. */
import type { Project } from '../../src-shared/api.ts';
import type { History } from '../../src-shared/history/history.ts';
import type { Configuration, Step } from '../../src-shared/protocol/configuration.ts';
import type { Protocol } from '../../src-shared/protocol/protocol.ts';
import { OpenProject } from './project.svelte.ts';
import { settings } from './settings.svelte.ts';
import { Verifier } from './verifier.svelte.ts';

export const TABS = {
  run: 'Run',
  proof: 'Proof',
  configurations: 'Configurations',
  map: 'Input map',
  histories: 'Histories',
  sets: 'Sets',
  simulation: 'Simulation',
  results: 'Results',
  notes: 'Notes',
} as const;
export type Tab = keyof typeof TABS;

/** A run or a history belongs to the text that it was made for, which may no longer be the present one. */
interface OfText {
  readonly title: string;
  readonly source: string;
  readonly protocol: Protocol;
}

export interface Trail extends OfText {
  readonly start: Configuration;
  readonly steps: readonly Step[];
  /** The steps from this index on repeat for ever. */
  readonly loopFrom?: number;
}

export interface ShownHistory extends OfText {
  readonly history: History;
}

export class Session {
  readonly project: OpenProject;
  readonly verifier: Verifier;
  /** A run that the stepper shows in place of the verdict's counterexample. */
  trail = $state.raw<Trail>();
  history = $state.raw<ShownHistory>();
  /** Set by the graph pane. */
  graph?: { fit(): void; layOut(): void; focus(): void };

  constructor(project: Project) {
    this.project = new OpenProject(project);
    this.verifier = new Verifier(this.project, ({ result }, asked) => {
      this.trail = undefined;
      if (asked && result.counterexample && settings.values.tab !== 'results') settings.set('tab', 'run');
    });
  }

  showTrail(trail: Trail): void {
    this.trail = trail;
    settings.set('tab', 'run');
  }

  showHistory(history: ShownHistory): void {
    this.history = history;
    settings.set('tab', 'histories');
  }

  close(): void {
    this.verifier.close();
    this.project.close();
  }
}
