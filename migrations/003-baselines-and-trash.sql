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
