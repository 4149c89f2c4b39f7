/** The commands that are no analysis. */
import type { Command } from 'commander';
import { addEditors } from './editors.ts';
import { addHistories } from './histories.ts';
import { addLibrary } from './library.ts';
import { addReport } from './report.ts';
import { addServing } from './serving.ts';
import { addSweep } from './sweep.ts';
import { addTesting } from './testing.ts';

export function addOtherCommands(program: Command): void {
  for (const add of [addSweep, addTesting, addHistories, addEditors, addLibrary, addReport, addServing]) add(program);
}
