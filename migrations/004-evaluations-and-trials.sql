-- For a black-box run: the person's true score of the best feasible point that the iteration evaluated, or -Inf.
ALTER TABLE iterations ADD COLUMN best_evaluated REAL;

-- Methods that real people steer. Their runs are not sessions, so nothing that lists or exports sessions can show them.
CREATE TABLE trials (
  key INTEGER PRIMARY KEY AUTOINCREMENT,
  name TEXT NOT NULL UNIQUE,
  created_at TEXT NOT NULL,
  join_code TEXT NOT NULL UNIQUE,
  preview_code TEXT NOT NULL UNIQUE,
  -- How many people are wanted: now, when the first joined, and at most since then.
  wanted INTEGER NOT NULL,
  planned INTEGER,
  most_wanted INTEGER,
  -- Set once the trial is closed, or once a withdrawal would otherwise reopen a full one.
  ending TEXT CHECK (ending IN ('full', 'closed')),
  joined INTEGER NOT NULL DEFAULT 0,
  withdrawn INTEGER NOT NULL DEFAULT 0,
  definition TEXT NOT NULL,
  front BLOB
) STRICT;

CREATE TABLE participants (
  key INTEGER PRIMARY KEY AUTOINCREMENT,
  trial INTEGER NOT NULL REFERENCES trials ON DELETE CASCADE,
  -- From 1 in the order of joining, and 0 for a preview.
  number INTEGER NOT NULL,
  token_hash TEXT NOT NULL UNIQUE,
  -- Which of the design's orders of methods the person has, from 0.
  sequence INTEGER NOT NULL,
  -- In ms since 1970.
  joined_at INTEGER NOT NULL,
  active_at INTEGER NOT NULL,
  finished_at INTEGER,
  record TEXT NOT NULL
) STRICT;
CREATE INDEX places ON participants (trial, number, sequence, finished_at, active_at);

-- One person with one method.
CREATE TABLE tasks (
  participant INTEGER NOT NULL REFERENCES participants ON DELETE CASCADE,
  position INTEGER NOT NULL,
  trial INTEGER NOT NULL,
  method TEXT NOT NULL,
  run_id TEXT NOT NULL UNIQUE,
  status TEXT NOT NULL,
  -- Whose turn it is while the method's run is under way, and otherwise null.
  turn TEXT CHECK (turn IN ('method', 'person')),
  -- How often a worker has claimed the run, and the length of the lease while one holds it.
  claims INTEGER NOT NULL,
  lease_seconds INTEGER,
  record TEXT NOT NULL,
  PRIMARY KEY (participant, position)
) STRICT;
CREATE INDEX queue ON tasks (trial, method) WHERE turn NOT NULL;
CREATE INDEX outcomes ON tasks (trial, method, status);

-- The variables and attributes of an iteration's solutions.
CREATE TABLE task_details (
  participant INTEGER NOT NULL REFERENCES participants ON DELETE CASCADE,
  position INTEGER NOT NULL,
  iteration INTEGER NOT NULL,
  json TEXT NOT NULL,
  PRIMARY KEY (participant, position, iteration)
) STRICT;

-- All that a person has sent. Step 0 is the joining. Nothing else holds their text or their external id.
CREATE TABLE steps (
  participant INTEGER NOT NULL REFERENCES participants ON DELETE CASCADE,
  number INTEGER NOT NULL,
  json TEXT NOT NULL,
  PRIMARY KEY (participant, number)
) STRICT;
