-- TEXT columns that are not names hold JSON. BLOB columns hold little-endian doubles, row after row.
-- A score is a value, or its logarithm where the value function's kind says so.

CREATE TABLE studies (
  key INTEGER PRIMARY KEY AUTOINCREMENT,
  name TEXT NOT NULL UNIQUE,
  created_at TEXT NOT NULL,
  instance_count INTEGER NOT NULL,
  -- The part of the definition that every run shares, apart so that opening a run need not read every instance.
  shared_settings TEXT NOT NULL,
  definition TEXT NOT NULL
) STRICT;

CREATE TABLE instances (
  study INTEGER NOT NULL REFERENCES studies ON DELETE CASCADE,
  number INTEGER NOT NULL,
  weights TEXT NOT NULL,
  seed INTEGER NOT NULL,
  optimal_value REAL,
  optimum_score REAL,
  PRIMARY KEY (study, number)
) STRICT, WITHOUT ROWID;

CREATE TABLE sessions (
  key INTEGER PRIMARY KEY AUTOINCREMENT,
  id TEXT NOT NULL UNIQUE,
  created_at TEXT NOT NULL,
  study INTEGER REFERENCES studies ON DELETE CASCADE,
  method TEXT,
  instance INTEGER,
  status TEXT NOT NULL CHECK (status IN ('active', 'finished', 'failed')),
  completed INTEGER NOT NULL,
  solutions_sent INTEGER NOT NULL,
  optimum_score REAL,
  settings TEXT NOT NULL,
  -- The stop reason, the open preference and the best solution.
  standing TEXT NOT NULL,
  -- What the model carries to its next question.
  memo TEXT NOT NULL,
  UNIQUE (study, method, instance)
) STRICT;

CREATE TABLE iterations (
  session INTEGER NOT NULL REFERENCES sessions ON DELETE CASCADE,
  number INTEGER NOT NULL,
  score REAL,
  pool_size INTEGER NOT NULL,
  evaluations REAL,
  truncated INTEGER NOT NULL,
  -- What the iteration did to the context: the context at any iteration is the sum of these three so far.
  withdrawn TEXT NOT NULL,
  explored TEXT,
  entered BLOB NOT NULL,
  preference TEXT NOT NULL,
  -- The standing and warnings that were sent back, to send again on a retry.
  answer TEXT NOT NULL,
  solutions BLOB NOT NULL,
  variables TEXT,
  PRIMARY KEY (session, number)
) STRICT;

-- The potential region's share of the initial box after an iteration, once it has been asked for.
CREATE TABLE volumes (
  session INTEGER NOT NULL REFERENCES sessions ON DELETE CASCADE,
  iteration INTEGER NOT NULL,
  share REAL NOT NULL,
  error REAL,
  PRIMARY KEY (session, iteration)
) STRICT, WITHOUT ROWID;
