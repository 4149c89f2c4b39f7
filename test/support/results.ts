/** A data folder with a project of very many runs, which are copies of a few real ones. */
import { readFileSync } from 'node:fs';
import { setTimeout as delay } from 'node:timers/promises';
import { Workbench } from '../../src-main/workbench.ts';
import { example, scratchFolder } from './processes.ts';

/** Each revision gets a hundred runs. Every seventh revision is incorrect. */
export async function crowdedFolder(runs = 10_000) {
  const folder = scratchFolder();
  const workbench = new Workbench(folder);
  const source = readFileSync(example('flock-tower'), 'utf8');
  const texts = [source, source.replace('sick >= c', 'sick > c')];
  const { id } = await workbench.createProject({ name: 'Crowded', source, notes: '' });
  for (const text of texts) await workbench.verify({ projectId: id, source: text, question: { scope: 'all-inputs' } });
  while ((await workbench.listRuns(id)).some(({ status }) => status !== 'done')) await delay(20);
  const { connection } = workbench;
  const addRevision = connection.prepare('INSERT INTO revisions (project_id, number, source) VALUES (?, ?, ?)');
  const copyRun = connection.prepare(
    `INSERT INTO runs (project_id, revision, question, status, created_at, summary, result, outline)
     SELECT project_id, ?, question, status, created_at + ?, summary, result, outline FROM runs WHERE id = ?`,
  );
  connection.transaction(() => {
    for (let run = 0; run < runs - 2; run++) {
      const revision = 3 + Math.floor(run / 100);
      const wrong = Number(revision % 7 === 0);
      if (run % 100 === 0) addRevision.run(id, revision, `${texts[wrong]}# Edit ${revision}\n`);
      copyRun.run(revision, 1000 + run, 1 + wrong);
    }
  })();
  await workbench.close();
  return folder;
}
