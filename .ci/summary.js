// Prints the closing line. A failed check and a skipped test each count as a failure.
// Arguments: the number of failed checks, then STATUS:REPORT for each run of tests, or
// STATUS:REPORT:REPORT where some files ran again. Their second results count.
import { existsSync, readFileSync } from "node:fs";

const [failedChecks, ...outcomes] = process.argv.slice(2);
let [passed, failed] = [0, Number(failedChecks)];
for (const [status, ...paths] of outcomes.map((outcome) => outcome.split(":"))) {
  const files = paths
    .filter((path) => existsSync(path))
    .flatMap((path) => JSON.parse(readFileSync(path, "utf8")).testResults);
  const tests = [
    ...new Map(files.map((file) => [file.name, file.assertionResults])).values(),
  ].flat();
  const good = tests.filter((test) => test.status === "passed").length;
  passed += good;
  failed += Math.max(tests.length - good, status === "0" ? 0 : 1);
}
console.log(`${passed} passed, ${failed} failed`);
process.exitCode = failed > 0 ? 1 : 0;
