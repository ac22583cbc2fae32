-- A front is kept once, however many studies have it. Its rows are as they were sent.
CREATE TABLE fronts (
  digest TEXT PRIMARY KEY,
  rows BLOB NOT NULL
) STRICT;

-- What was doubtful about the front when the study was made. Its summary repeats these.
ALTER TABLE studies ADD COLUMN warnings TEXT NOT NULL DEFAULT '[]';
-- 1: a deleted study, or a holder of deleted sessions, which is removed a little at a time. 2: one that is being imported.
-- Both are out of sight.
ALTER TABLE studies ADD COLUMN deleted INTEGER NOT NULL DEFAULT 0;
ALTER TABLE instances ADD COLUMN error_scale TEXT;
-- The calls to the rankings route.
ALTER TABLE sessions ADD COLUMN rankings INTEGER NOT NULL DEFAULT 0;

-- How many runs of a method have been deleted, and so could be tried again.
CREATE TABLE restarts (
  study INTEGER NOT NULL REFERENCES studies ON DELETE CASCADE,
  method TEXT NOT NULL,
  count INTEGER NOT NULL,
  PRIMARY KEY (study, method)
) STRICT, WITHOUT ROWID;

-- PHI and the R-metric of a run's iterations within the horizon, once they have been asked for.
CREATE TABLE closeness (
  session INTEGER NOT NULL REFERENCES sessions ON DELETE CASCADE,
  iteration INTEGER NOT NULL,
  phi REAL,
  r_igd REAL,
  r_hv REAL,
  estimated INTEGER NOT NULL,
  PRIMARY KEY (session, iteration)
) STRICT, WITHOUT ROWID;

-- The number of instances that a study was made with, where more have been added since.
ALTER TABLE studies ADD COLUMN first_count INTEGER;

-- Counting a study's progress need not read its sessions.
CREATE INDEX progress ON sessions (study, method, status);

-- The queries that a session has answered, and the points that they held.
ALTER TABLE sessions ADD COLUMN queries INTEGER NOT NULL DEFAULT 0;
ALTER TABLE sessions ADD COLUMN points_asked INTEGER NOT NULL DEFAULT 0;

CREATE TABLE queries (
  session INTEGER NOT NULL REFERENCES sessions ON DELETE CASCADE,
  number INTEGER NOT NULL,
  -- The iteration that was open.
  iteration INTEGER NOT NULL,
  kind TEXT NOT NULL,
  point_count INTEGER NOT NULL,
  -- Whether the answer goes against the true value function.
  wrong INTEGER NOT NULL,
  answer TEXT NOT NULL,
  -- As sent. For an aspiration, the best corner and then the worst.
  points BLOB NOT NULL,
  PRIMARY KEY (session, number)
) STRICT;

-- A volume of 0 is computed again: where no solution is inside the box, it is now the whole box.
DELETE FROM volumes WHERE share = 0;

ALTER TABLE iterations RENAME TO former_iterations;

-- The small columns come first, so that reading them does not walk through the large ones.
CREATE TABLE iterations (
  session INTEGER NOT NULL REFERENCES sessions ON DELETE CASCADE,
  number INTEGER NOT NULL,
  score REAL,
  pool_size INTEGER NOT NULL,
  evaluations REAL,
  truncated INTEGER NOT NULL,
  phase TEXT,
  -- The codes of the answer's warnings, with commas between.
  warnings TEXT,
  -- Only in the first iteration. The preference of any other is in the answer to the one before.
  opening TEXT,
  -- The standing and warnings that were sent back, to send again on a retry. What is in `details` is left out.
  answer TEXT NOT NULL,
  -- What the iteration did to the context: the context at any iteration is the sum of these three so far.
  explored TEXT,
  withdrawn TEXT NOT NULL,
  entered BLOB NOT NULL,
  solutions BLOB NOT NULL,
  PRIMARY KEY (session, number)
) STRICT;

-- The details of one iteration. A large bundle is written a little at a time, and has no iteration until it is whole.
CREATE TABLE bundles (
  key INTEGER PRIMARY KEY AUTOINCREMENT,
  session INTEGER NOT NULL REFERENCES sessions ON DELETE CASCADE,
  iteration INTEGER,
  UNIQUE (session, iteration),
  FOREIGN KEY (session, iteration) REFERENCES iterations ON DELETE CASCADE
) STRICT;
CREATE INDEX unfinished_bundles ON bundles (key) WHERE iteration IS NULL;

-- JSON in UTF-8 that is only ever handed back, so that it can be sent without being parsed. A long one has many parts.
CREATE TABLE details (
  bundle INTEGER NOT NULL REFERENCES bundles ON DELETE CASCADE,
  -- 0: a solution's variables. 1: its attributes. 2: the preferred solutions in the answer, where they are many.
  field INTEGER NOT NULL,
  row INTEGER NOT NULL,
  part INTEGER NOT NULL,
  json BLOB NOT NULL,
  PRIMARY KEY (bundle, field, row, part)
) STRICT;

INSERT INTO iterations
SELECT session, number, score, pool_size, evaluations, truncated, preference ->> 'phase',
  (SELECT group_concat(value ->> 'code') FROM json_each(answer, '$.warnings')),
  iif(number = 1, preference, NULL),
  json_remove(answer, '$.standing.best.variables', '$.standing.preference.current.variables'),
  explored, withdrawn, entered, solutions
FROM former_iterations;

INSERT INTO bundles (session, iteration) SELECT session, number FROM former_iterations WHERE variables IS NOT NULL;

INSERT INTO details
SELECT b.key, 0, v.key, 0, CAST(v.value AS BLOB)
FROM bundles b JOIN former_iterations i ON i.session = b.session AND i.number = b.iteration, json_each(i.variables) v;

DROP TABLE former_iterations;

CREATE TABLE suites (
  key INTEGER PRIMARY KEY AUTOINCREMENT,
  name TEXT NOT NULL UNIQUE,
  created_at TEXT NOT NULL,
  label TEXT
) STRICT;

-- A member outlives its study, so that a suite can say what it has lost.
CREATE TABLE members (
  suite INTEGER NOT NULL REFERENCES suites ON DELETE CASCADE,
  place INTEGER NOT NULL,
  name TEXT NOT NULL,
  study INTEGER REFERENCES studies ON DELETE SET NULL,
  -- Whether the suite made the study, and did not merely group it.
  is_own INTEGER NOT NULL,
  PRIMARY KEY (suite, place)
) STRICT, WITHOUT ROWID;

CREATE INDEX membership ON members (study);
