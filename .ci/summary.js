// Prints the closing line. A failed check and a skipped test each count as a failure.
import { existsSync, readFileSync } from "node:fs";

const [reportPath, testStatus, failedChecks] = process.argv.slice(2);
const report = existsSync(reportPath) ? JSON.parse(readFileSync(reportPath, "utf8")) : {};
const { numPassedTests: passed = 0, numTotalTests: total = 0 } = report;
const failedTests = Math.max(total - passed, testStatus === "0" ? 0 : 1);
const failed = failedTests + Number(failedChecks);
console.log(`${passed} passed, ${failed} failed`);
process.exitCode = failed > 0 ? 1 : 0;
