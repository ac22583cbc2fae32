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
