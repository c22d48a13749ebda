// Prints the files of a report's failed tests, if those are one or two files of window tests.
import { existsSync, readFileSync } from "node:fs";
import { relative } from "node:path";

const [path] = process.argv.slice(2);
const { testResults = [] } = existsSync(path) ? JSON.parse(readFileSync(path, "utf8")) : {};
const files = testResults
  .filter(({ status }) => status === "failed")
  .map(({ name }) => relative(".", name));
if (files.length <= 2 && files.every((file) => file.startsWith("test/e2e/")))
  console.log(files.join(" "));
