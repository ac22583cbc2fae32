-- Only a live study is in sight. A staged one is being imported or made for a suite, a deleted one is being removed a
-- little at a time, and an entry holds one method's runs in a benchmark. Those three have a random name.
ALTER TABLE studies ADD COLUMN state TEXT NOT NULL DEFAULT 'live' CHECK (state IN ('live', 'staged', 'deleted', 'entry'));
UPDATE studies SET state = 'deleted' WHERE deleted;
ALTER TABLE studies DROP COLUMN deleted;

-- Deleted sessions that are being removed a little at a time.
CREATE TABLE trash (session INTEGER PRIMARY KEY REFERENCES sessions ON DELETE CASCADE) STRICT;

-- Whether the boxes that were explored before this iteration stop counting.
ALTER TABLE iterations ADD COLUMN forgets INTEGER NOT NULL DEFAULT 0;
UPDATE iterations SET forgets = 1, explored = NULL WHERE explored = '"forgotten"';

-- Whether a built-in method played the run. Earlier formats tell that only by its name.
ALTER TABLE sessions ADD COLUMN is_baseline INTEGER NOT NULL DEFAULT 0;
UPDATE sessions SET is_baseline = 1 WHERE method IN ('rpm', 'nimbus', 'asf', 'tchebycheff');

-- Whether the study joined the suite after the suite was made.
ALTER TABLE members ADD COLUMN is_added INTEGER NOT NULL DEFAULT 0;
-- While its study is deleted: how many runs of each method went with it or before it. They count as restarts when it returns.
ALTER TABLE members ADD COLUMN restarts TEXT;

-- The figures that are slow to compute, once they have been asked for: volumes, closeness, the check of rows against the
-- front, and regret's scale. They follow from the iterations, so those of earlier formats are computed again.
DROP TABLE volumes;
DROP TABLE closeness;
CREATE TABLE figures (
  session INTEGER NOT NULL REFERENCES sessions ON DELETE CASCADE,
  kind TEXT NOT NULL,
  iteration INTEGER NOT NULL,
  json TEXT NOT NULL,
  PRIMARY KEY (session, kind, iteration)
) STRICT, WITHOUT ROWID;

-- Benchmarks of the users' own. The standard ones are files in the package.
CREATE TABLE benchmarks (
  key INTEGER PRIMARY KEY AUTOINCREMENT,
  name TEXT NOT NULL UNIQUE,
  -- Of the request that made it, with the defaults filled in.
  plan_digest TEXT NOT NULL,
  heading TEXT NOT NULL,
  -- Without the fronts, which can be large. Those are a list with one place for each problem.
  definition TEXT NOT NULL,
  fronts TEXT NOT NULL,
  -- Null unless it is a contest, whose secret is in its definition.
  is_closed INTEGER
) STRICT;

-- An entry's runs are the sessions of its study, each with the run's number as its instance.
CREATE TABLE entries (
  study INTEGER PRIMARY KEY REFERENCES studies ON DELETE CASCADE,
  benchmark TEXT NOT NULL,
  name TEXT NOT NULL,
  answers TEXT NOT NULL,
  about TEXT,
  is_baseline INTEGER NOT NULL,
  -- In a contest: the SHA-256 of the token that plays it.
  token_hash TEXT UNIQUE,
  UNIQUE (benchmark, name)
) STRICT;

-- For a black-box run: how many batches it has had evaluated, and the last one's iteration, digest and count, as JSON.
ALTER TABLE sessions ADD COLUMN batches INTEGER NOT NULL DEFAULT 0;
ALTER TABLE sessions ADD COLUMN last_batch TEXT;
