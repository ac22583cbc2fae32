export const LIMITS = {
  fewestObjectives: 2,
  objectives: 32,
  solutionsPerIteration: 10_000,
  solutionsPerSession: 100_000,
  iterations: 1_000,
  queries: 10_000,
  /** In all its queries. */
  pointsPerSession: 100_000,
  frontRows: 100_000,
  instances: 10_000,
  methods: 100,
  studiesPerSuite: 200,
  instancesPerSuite: 20_000,
  bodyBytes: 32 * 2 ** 20,
  seed: 2 ** 31 - 1,
  nameLength: 100,
  textLength: 10_000,
} as const;
