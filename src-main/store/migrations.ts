/** Migration n takes a database of format n − 1 to format n. A released one is never changed: add another. */
export const MIGRATIONS: readonly string[] = [
  `CREATE TABLE projects (
     id INTEGER PRIMARY KEY AUTOINCREMENT,
     name TEXT NOT NULL,
     source TEXT NOT NULL,
     notes TEXT NOT NULL,
     positions TEXT NOT NULL DEFAULT '{}',
     version INTEGER NOT NULL DEFAULT 1,
     updated_at INTEGER NOT NULL,
     deleted_at INTEGER
   ) STRICT;
   CREATE TABLE revisions (
     project_id INTEGER NOT NULL REFERENCES projects ON DELETE CASCADE,
     number INTEGER NOT NULL,
     source TEXT NOT NULL,
     PRIMARY KEY (project_id, number)
   ) STRICT;
   CREATE TABLE runs (
     id INTEGER PRIMARY KEY AUTOINCREMENT,
     project_id INTEGER NOT NULL,
     revision INTEGER NOT NULL,
     question TEXT NOT NULL,
     sweep TEXT,
     status TEXT NOT NULL,
     owner INTEGER,
     imported INTEGER NOT NULL DEFAULT 0,
     created_at INTEGER NOT NULL,
     summary TEXT,
     result TEXT,
     FOREIGN KEY (project_id, revision) REFERENCES revisions ON DELETE CASCADE
   ) STRICT;
   CREATE INDEX runs_by_revision ON runs (project_id, revision);
   CREATE TABLE attachments (
     id INTEGER PRIMARY KEY AUTOINCREMENT,
     project_id INTEGER NOT NULL REFERENCES projects ON DELETE CASCADE,
     kind TEXT NOT NULL,
     name TEXT NOT NULL,
     source TEXT NOT NULL,
     data TEXT NOT NULL
   ) STRICT;
   CREATE TABLE settings (key TEXT PRIMARY KEY, value TEXT NOT NULL) STRICT;`,
  `ALTER TABLE runs ADD COLUMN outline TEXT;
   ALTER TABLE runs ADD COLUMN deleted_at INTEGER;
   UPDATE runs SET summary = json_insert(summary, '$.failingInput', result -> '$.counterexample.input', '$.smallest',
       json(iif(result ->> '$.counterexample.smallest' AND question ->> 'scope' != 'input', 'true', 'false')))
     WHERE result -> '$.counterexample.input' IS NOT NULL;
   UPDATE runs SET summary = json_insert(summary, '$.vacuous', json('true')) WHERE result ->> '$.vacuous';
   ALTER TABLE attachments ADD COLUMN summary TEXT;
   ALTER TABLE attachments ADD COLUMN revision INTEGER;
   ALTER TABLE attachments ADD COLUMN imported INTEGER NOT NULL DEFAULT 0;
   ALTER TABLE attachments ADD COLUMN created_at INTEGER;
   ALTER TABLE attachments ADD COLUMN deleted_at INTEGER;
   UPDATE attachments SET revision =
     (SELECT number FROM revisions WHERE project_id = attachments.project_id AND source = attachments.source)
     WHERE kind = 'simulation';
   CREATE INDEX open_runs ON runs (project_id) WHERE status IN ('queued', 'running');
   CREATE INDEX deleted_runs ON runs (deleted_at) WHERE deleted_at IS NOT NULL;
   CREATE INDEX attachments_by_project ON attachments (project_id);`,
  `ALTER TABLE attachments ADD COLUMN claim TEXT;
   UPDATE runs SET summary = json_insert(summary, '$.checkedUpTo', result -> '$.checkedUpTo')
     WHERE result -> '$.checkedUpTo' IS NOT NULL;
   UPDATE runs SET summary = json_insert(summary, '$.limit', 'stopped')
     WHERE instr(result ->> '$.reason', 'The job was stopped.');
   CREATE TABLE links (
     project_id INTEGER PRIMARY KEY REFERENCES projects ON DELETE CASCADE,
     path TEXT NOT NULL UNIQUE,
     written TEXT NOT NULL,
     turn INTEGER NOT NULL
   ) STRICT;
   ALTER TABLE projects ADD COLUMN base_revision INTEGER;
   ALTER TABLE revisions ADD COLUMN parent INTEGER;
   UPDATE revisions SET parent =
     (SELECT max(number) FROM revisions AS earlier WHERE project_id = revisions.project_id AND number < revisions.number);
   UPDATE projects SET base_revision =
     (SELECT number FROM revisions WHERE project_id = projects.id AND source = projects.source);
   CREATE TRIGGER inherit_parent AFTER DELETE ON revisions BEGIN
     UPDATE revisions SET parent = old.parent WHERE project_id = old.project_id AND parent = old.number;
     UPDATE projects SET base_revision = old.parent WHERE id = old.project_id AND base_revision = old.number;
   END;`,
];
