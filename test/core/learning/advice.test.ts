import { describe, expect, it } from "vitest";
import { withMetrics } from "../../../core/learning/evaluation/advice";
import { measureImportance } from "../../../core/learning/evaluation/importance";
import type { TrainingSettings } from "../../../core/learning/training/settings";
import { previewTraining } from "../../../core/learning/training/trainTable";
import { reassess, setCutoff } from "../../../core/usecases/examineModel";
import { train } from "../../../core/usecases/train";
import { drawTable, warningsOf } from "../../support/networks";

/** Few leave, and never most of those with any number of calls. */
const table = drawTable(1500, (random, row) => {
  const calls = random.next();
  return {
    id: `C${row}`,
    noise: random.next(),
    calls,
    fate: random.next() < 0.3 * calls ** 4 ? "left" : "stayed",
  };
});
const settings: TrainingSettings = { targets: ["fate"], hidden: [4] };
const first = await train({ table, settings });

describe("a rare class", () => {
  it("has its inputs ranked by AUC, where accuracy would not move", async () => {
    const { metric, columns } = await measureImportance(first.model, table);
    expect(metric).toBe("auc");
    expect(columns[0].name).toBe("calls");
    expect(columns[0].drop).toBeGreaterThan(0.2);
  });

  it("is no longer called missed once a cut-off finds it", () => {
    expect(warningsOf(first)).toEqual([
      expect.stringMatching(/"id" is ignored/),
      expect.stringMatching(/mostly missed/),
    ]);
    const model = setCutoff(first.model, { positive: "left", cutoff: 0.02 });
    const { metrics } = reassess(model, first.evaluation!);
    expect(withMetrics(first, metrics).notices).toEqual([first.notices[0]]);
  });

  it("earns a warning when a cut-off does not name its class", () => {
    const warned = (more: TrainingSettings) =>
      warningsOf(previewTraining({ table, settings: { ...settings, ...more } })).join();
    expect(warned({ cutoff: 0.1 })).toContain('The cut-off is for "stayed"');
    expect(warned({ cutoff: 0.1, positive: "left" })).not.toContain("cut-off");
  });
});
