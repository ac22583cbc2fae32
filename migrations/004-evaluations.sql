-- For a black-box run: the person's true score of the best feasible point that the iteration evaluated, or -Inf.
ALTER TABLE iterations ADD COLUMN best_evaluated REAL;
