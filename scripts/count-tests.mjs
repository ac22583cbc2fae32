// Prints "N passed, N failed, N skipped" for the JUnit reports that it is given.
// It fails if a test failed, or if a runner left no report or ran nothing.
import { existsSync, readFileSync } from "node:fs";

const counts = { passed: 0, failed: 0, skipped: 0 };

for (const report of process.argv.slice(2)) {
  const xml = existsSync(report) ? readFileSync(report, "utf8") : "";
  const suites = xml.match(/<testsuite\s[^>]*>/g) ?? [];
  const [tests, failures, errors, skipped] = ["tests", "failures", "errors", "skipped"].map((name) =>
    suites.reduce((sum, suite) => sum + Number(new RegExp(`\\s${name}="(\\d+)"`).exec(suite)?.[1] ?? 0), 0),
  );
  counts.passed += tests - failures - errors - skipped;
  counts.failed += failures + errors;
  counts.skipped += skipped;
  if (tests === skipped) console.log(`No test was run for ${report}.`);
  if (tests === skipped || counts.failed > 0) process.exitCode = 1;
}

console.log(`${counts.passed} passed, ${counts.failed} failed, ${counts.skipped} skipped`);
