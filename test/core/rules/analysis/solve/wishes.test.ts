import { expect, test } from "vitest";
import { askerOf } from "./support";

const ask = askerOf(
  "Double x; Double y; Integer n; Integer k; Decimal price; String word; Date born; Boolean flag; Continuous share = new Continuous(0, 1);",
);

test.each([
  "n > 3 and n < 4",
  "share > 1",
  "x > y and y > n and n > x",
  "x + 0.1 > 5 and x < 4",
  "x > 1 and x < 1.0000000000000002",
  "x * x < 0",
  "y >= 1 and x / y > 0.5 and x < 0.4 * y",
  "x < 100 and x * 1.1 > 111",
  "price + 0.1 + 0.2 != price + 0.3",
  "round(price, 2) > 1 and round(price, 2) < 1.01",
  "2 * n == 2 * k + 1",
  "n % 4 == 2 and n % 2 == 1",
  "sqrt(x) > 3 and x <= 9",
  "log(x) > 1 and x < 2.7",
  'word == "a" and word == "b"',
  'word == "ab" and word.startsWith("b")',
  "born.month() == 2 and born.day() == 30",
  'born.year() == 2020 and born < date("2020-01-01")',
  'yearsBetween(born, date("2025-06-01")) >= 18 and born > date("2007-06-02")',
])("%s is impossible", async (condition) => {
  expect(await ask(condition)).toEqual({ kind: "impossible" });
});

test.each([
  // In the real numbers these never hold.
  "toDouble(x + 1) == x",
  "x > 0 and toDouble(x * 0.25) == 0",
  "x == 0.1 and toDouble(x + 0.2) != 0.3",
  "x == 49 and toDouble(1 / x * x) != 1",
  "price == 1 and price / 3 * 3 != price",
  "x == null and not (flag != null)",
  "toDouble(x * y) == 12 and toDouble(x + y) == 7 and x > y",
  "n * k == 391 and n > 1 and k > n",
  "x / y > 0.43 and y > 1000 and x < 500",
  "toDouble(x * 1.19) == 119",
  "round(x * 0.035, 2) == 12.34",
  "exp(x) > 1000 and exp(x) < 1001",
  "price * 8 == 1",
  'word.startsWith("ab") and word.endsWith("yz") and length(word) == 6',
  'word.toUpperCase() == "GOLD" and word != "GOLD"',
  'word == "\\") (assert false) $1"',
  "born.month() == 2 and born.day() == 29 and born.year() > 2096",
  "born.weekday() == 5 and born.day() == 13",
  'yearsBetween(born, date("2025-06-01")) == 17',
  'born.addMonths(6) == date("2025-03-15")',
])("%s has an example", async (condition) => {
  expect((await ask(condition)).kind).toBe("candidate");
});

test("an example is plain, and keeps what it can of a given row", async () => {
  const near = { x: 1, y: 77.7, word: "tin", share: 0.25 };
  expect(await ask('x * 0.3 > 1234 and y > 5 and word == "gold"', { near })).toMatchObject({
    inputs: { ...near, x: 4200, word: "gold" },
  });
});

test.each([
  ["x <= 4200", { x: 4200 }],
  ["x < 4200", { x: 4199.99 }],
  ["x / y <= 0.42", { x: 4200 }],
  ["x < 100 or n > 12", { n: 13 }],
  ["(x < 4999 and n > 10) or x < 10", { x: 9.99 }],
  ['yearsBetween(born, date("2025-06-01")) >= 18', { born: "2007-06-01" }],
])("the least change for %s", async (condition, change) => {
  const near = { x: 5000, y: 10_000, n: 10, born: "2010-01-01" };
  const verdict = await ask(condition, { near, fixed: { y: near.y }, least: { x: 1000, n: 1 } });
  expect(verdict).toMatchObject({ inputs: { ...near, ...change }, isLeast: true });
});

test("rows that were refuted are left out", async () => {
  const wish = { except: [{ n: 4 }] };
  expect(await ask("n > 3 and n < 6", wish)).toMatchObject({ inputs: { n: 5 } });
  expect(await ask("n > 3 and n < 5", wish)).toEqual({ kind: "impossible" });
});
