import { expect, test, vi } from "vitest";
import { throttle } from "../../../main/jobs/throttle";

test("delivers the first value at once, then the latest of each interval", () => {
  vi.useFakeTimers();
  const delivered = [];
  const { send, flush } = throttle((value) => delivered.push(value), 30);
  for (const value of [1, 2, 3]) send(value);
  expect(delivered).toEqual([1]);
  vi.advanceTimersByTime(30);
  send(4);
  expect(delivered).toEqual([1, 3]);
  flush();
  flush();
  expect(delivered).toEqual([1, 3, 4]);
});
