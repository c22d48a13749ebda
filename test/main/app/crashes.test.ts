import { expect, test } from "vitest";
import { Crashes } from "../../../main/app/crashes";

const remediesAt = (seconds: number[]) => {
  const crashes = new Crashes();
  return seconds.map((second) => crashes.record(1000 * second));
};

test("a loop of crashes ends", () => {
  expect(remediesAt([0, 1, 2, 3, 4])).toEqual([
    "restart",
    "restart",
    "closeTabs",
    "closeProject",
    "giveUp",
  ]);
});

test("crashes that lie far apart are each met with a restart", () => {
  expect(new Set(remediesAt([0, 40, 80, 120, 160, 200]))).toEqual(new Set(["restart"]));
});
