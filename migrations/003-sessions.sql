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
