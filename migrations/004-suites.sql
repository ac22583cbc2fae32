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
