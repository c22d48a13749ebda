// Prints the closing line. A failed check and a skipped test each count as a failure.
// Arguments: the number of failed checks, then STATUS:REPORT for each run of tests.
import { existsSync, readFileSync } from "node:fs";

const [failedChecks, ...outcomes] = process.argv.slice(2);
let [passed, failed] = [0, Number(failedChecks)];
for (const [status, path] of outcomes.map((outcome) => outcome.split(":"))) {
  const report = existsSync(path) ? JSON.parse(readFileSync(path, "utf8")) : {};
  const { numPassedTests = 0, numTotalTests = 0 } = report;
  passed += numPassedTests;
  failed += Math.max(numTotalTests - numPassedTests, status === "0" ? 0 : 1);
}
console.log(`${passed} passed, ${failed} failed`);
process.exitCode = failed > 0 ? 1 : 0;
