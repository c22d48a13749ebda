import { afterEach, describe, expect, it, vi } from "vitest";
import { runRules } from "../../../../core/usecases/runRules";

const CONTAINER = 1e9;
const source = `ruleset R {
  variables { Integer n = 0; }
  outputs { n };
  void process() { Count: while (n < 50) do { n++; } }
}`;

/** Each step takes long enough for a look, which finds so large a share of a container in use. */
function runWith(shareAt: (look: number) => number) {
  let [time, looks] = [0, 0];
  vi.spyOn(Date, "now").mockImplementation(() => (time += 10));
  vi.spyOn(process, "constrainedMemory").mockReturnValue(CONTAINER);
  const usage = process.memoryUsage();
  vi.spyOn(process, "memoryUsage").mockImplementation(() => ({
    ...usage,
    rss: CONTAINER * shareAt(looks++),
  }));
  return runRules({ source }).outputs;
}

afterEach(() => vi.restoreAllMocks());

describe("in a container that its host keeps nearly full", () => {
  it("a run that adds little goes on", () => {
    expect(runWith((look) => (look < 5 ? 0.85 : 0.86))).toEqual({ n: 50 });
  });

  it("a run that keeps adding ends", () => {
    expect(() => runWith((look) => 0.85 + look / 100)).toThrow(/limit of 700 MB of memory.*Count/);
  });
});
