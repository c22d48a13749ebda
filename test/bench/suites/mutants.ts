import { Random } from "../../../core/base/random";
import { ReckonError } from "../../../core/base/errors";
import { generateCases } from "../../../core/usecases/questions/generateCases";
import type { RunRequest } from "../../../core/usecases/runRules";
import { drawLendingRuleset } from "../../support/lendingRulesets";
import { judgeCases, mutantsOf } from "../../support/mutations";
import { drawRowRuleset, everyRow } from "../../support/rowRulesets";
import type { Figure } from "../harness";

const [FIRST_SEED, RULESETS, MUTANTS] = [7_000, 20, 100];

type Drawn = [request: RunRequest, rows: Record<string, unknown>[]];

function rowRuleset(seed: number, closed: boolean): Drawn {
  const drawn = drawRowRuleset(seed, { closed, plain: seed % 2 === 0 });
  return [{ source: drawn.source, tables: drawn.tables }, everyRow(drawn)];
}

const FAMILIES: Record<string, (seed: number) => Drawn> = {
  "small domains": (seed) => rowRuleset(seed, true),
  "open domains": (seed) => rowRuleset(seed, false),
  "lending rules"(seed) {
    const { source, rows } = drawLendingRuleset(seed);
    return [{ source }, rows];
  },
};

export async function* measure(): AsyncIterable<Figure> {
  for (const [family, draw] of Object.entries(FAMILIES)) {
    let [caught, missed, caseCount, judged] = [0, 0, 0, 0];
    for (let seed = FIRST_SEED; seed < FIRST_SEED + RULESETS; seed++) {
      const [request, rows] = draw(seed);
      // Some drawn rulesets fail on every row.
      const made = await generateCases(request).catch((error: unknown) => {
        if (!(error instanceof ReckonError)) throw error;
      });
      if (!made) continue;
      const mutants = new Random(seed).shuffle(mutantsOf(request.source)).slice(0, MUTANTS);
      const result = judgeCases(request, made.cases, rows, mutants);
      caught += result.caught.length;
      missed += result.missed.length;
      caseCount += made.cases.length;
      judged++;
    }
    yield {
      name: `mutants caught, ${family}`,
      value: (100 * caught) / (caught + missed),
      unit: "%",
      atLeast: 95,
      detail: `${caught} of ${caught + missed}, by ${caseCount} cases for ${judged} rulesets`,
    };
  }
}
