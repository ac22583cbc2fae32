import fc from "fast-check";

// Seeded, so that a failure repeats. Set FUZZ_SEED and FUZZ_RUNS to look further.
fc.configureGlobal({ seed: Number(process.env.FUZZ_SEED ?? 2021), numRuns: Number(process.env.FUZZ_RUNS ?? 150) });
