import { execFileSync } from "node:child_process";
import { expect, it } from "vitest";
import { tableToRows } from "../../core/data/rows";
import { train } from "../../core/usecases/train";
import { drawTable } from "../support/networks";
import { lacks, PYTHON } from "../support/peers";

it.skipIf(lacks("python"))(
  "a linear model agrees with scikit-learn for a given penalty",
  async () => {
    const table = drawTable(200, (random) => {
      const [a, b, noise] = [random.next(), random.between(0, 50), random.next()];
      const y = 3 * a - b / 25 + 2 * noise;
      return {
        a,
        b,
        c: a + random.next() / 100,
        y,
        two: y > 1.5 ? "q" : "p",
        three: "pqr"[+(y > 1) + +(y > 2)],
      };
    });
    const script = `import json, sys, pandas
from sklearn.linear_model import LogisticRegression, Ridge
table = pandas.DataFrame(json.load(sys.stdin))
x = table[["a", "b", "c"]]
spread = x.std(ddof=0).to_numpy()
fit = lambda model, name: model.fit((x - x.mean()) / spread, table[name]).coef_ / spread
two, three = (fit(LogisticRegression(C=1 / 2, tol=1e-10, max_iter=9999), name) for name in ["two", "three"])
print(json.dumps([list(each) for each in [fit(Ridge(2), "y"), two[0], three[2] - three[0]]]))`;
    const input = JSON.stringify(tableToRows(table));
    const theirs: number[][] = JSON.parse(String(execFileSync(PYTHON, ["-c", script], { input })));
    for (const [at, [target, output]] of [
      ["y", "y"],
      ["two", "q"],
      ["three", "r"],
    ].entries()) {
      const settings = { targets: [target], ignore: ["y", "two", "three"], penalty: 2, holdout: 0 };
      const { model, coefficients } = await train({ table, settings });
      const { temperature = 1 } = model.output;
      const ours = coefficients.slice(1).map(({ values }) => temperature * values[output]);
      expect(ours).toEqual(theirs[at].map((value) => expect.closeTo(value, 3)));
    }
  },
);
