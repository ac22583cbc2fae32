-- A front is kept once, however many studies have it. Its rows are as they were sent.
CREATE TABLE fronts (
  digest TEXT PRIMARY KEY,
  rows BLOB NOT NULL
) STRICT;

-- What was doubtful about the front when the study was made. Its summary repeats these.
ALTER TABLE studies ADD COLUMN warnings TEXT NOT NULL DEFAULT '[]';
-- A deleted study, or a holder of deleted sessions: out of sight at once, and removed a little at a time.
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
