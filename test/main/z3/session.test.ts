import { expect, onTestFinished, test } from "vitest";
import { z3At } from "../../../main/z3/solver";
import { z3 } from "../../support/z3";

const EASY = "(declare-const n Int)(assert (< 3 n 4))(check-sat)";
/** Twenty pigeons in nineteen holes. */
const pigeons = Array.from({ length: 20 }, (_, at) => `p${at}`);
const ENDLESS = `${pigeons
  .map(
    (name) =>
      `(declare-const ${name} Real)(assert (or ${pigeons
        .slice(1)
        .map((_, hole) => `(= ${name} ${hole})`)
        .join(" ")}))`,
  )
  .join("")}(push)(assert (distinct ${pigeons.join(" ")}))(check-sat)`;

test("a solver that is missing is an error, not a lack of time", async () => {
  const session = await z3At(new URL("./missing.js", import.meta.url)).open();
  await expect(session.run(EASY, 5)).rejects.toThrow("The solver could not be loaded");
});

test("commands that overrun are ended, and the session goes on afresh", async () => {
  const session = await z3.open();
  onTestFinished(() => session.close());
  expect(await session.run(ENDLESS, 0.1)).toBeUndefined();
  expect(await session.run(EASY, 60)).toBe("unsat\n");
});

test("a session can be cancelled while it works", async () => {
  const stop = new AbortController();
  const session = await z3.open(stop.signal);
  await session.run("(reset)", 60);
  const work = session.run(ENDLESS, 600);
  setTimeout(() => stop.abort(new Error("Cancelled.")), 50);
  await expect(work).rejects.toThrow("Cancelled.");
});
