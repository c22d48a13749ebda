// Exports embed this file.
import type { Forward } from "../../predict/predictor";
import { layOut, type TreesBody, Walker, writeOutputs } from "./nodes";

export function createForward(body: TreesBody, inputs: number, outputCount: number): Forward {
  const { start, views, trees, link } = body;
  const nodes = layOut(trees);
  const { roots, leaves } = nodes;
  const walker = new Walker(inputs, views, nodes);
  const isSingle = body.source === "XGBoost";
  const margins = isSingle ? new Float32Array(start.length) : new Float64Array(start.length);
  const outputs = new Float64Array(outputCount);
  const reached = new Int32Array(trees.length + 3);
  const last = trees.length - 1;
  const tables = trees.map(({ values }) => Float64Array.from(values));
  const targets = Int32Array.from(trees, ({ margin }) => margin ?? (start.length > 1 ? -1 : 0));

  return (values) => {
    walker.take(values);
    // Each step waits for the one before it, so four trees are walked at once.
    for (let tree = 0; tree <= last; tree += 4) {
      let a = roots[tree];
      let b = roots[Math.min(tree + 1, last)];
      let c = roots[Math.min(tree + 2, last)];
      let d = roots[Math.min(tree + 3, last)];
      for (let before = -1; before !== a + b + c + d;) {
        before = a + b + c + d;
        a = walker.next(a);
        b = walker.next(b);
        c = walker.next(c);
        d = walker.next(d);
      }
      reached[tree] = leaves[a];
      reached[tree + 1] = leaves[b];
      reached[tree + 2] = leaves[c];
      reached[tree + 3] = leaves[d];
    }
    const width = margins.length;
    for (let at = 0; at < width; at++) margins[at] = start[at];
    for (let tree = 0; tree <= last; tree++) {
      const table = tables[tree];
      if (targets[tree] >= 0) margins[targets[tree]] += table[reached[tree]];
      else for (let at = 0; at < width; at++) margins[at] += table[reached[tree] * width + at];
    }
    writeOutputs(link, margins, outputs);
    return outputs;
  };
}
