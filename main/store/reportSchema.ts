import * as z from "zod";
import { notice, type Notice } from "../../core/base";

/** JSON has null for a number that is not finite. */
const figure = z.number().nullable();
const words = z.array(z.string());

const detection = { precision: figure, recall: figure, f1: z.number(), support: z.number() };
const errors = { rmse: figure, mae: figure, r2: figure };

const metrics = z.union([
  z.looseObject({
    accuracy: figure,
    confusion: z.array(z.array(z.number())),
    classes: z.array(z.looseObject({ class: z.union([z.string(), z.number()]), ...detection })),
  }),
  z.looseObject({ ...errors, targets: z.array(z.looseObject({ target: z.string(), ...errors })) }),
  z.looseObject({
    microF1: figure,
    labels: z.array(z.looseObject({ label: z.string(), auc: figure, ...detection })),
  }),
]);

const notices = z.array(
  z.object({
    code: z.string(),
    message: z.string(),
    place: z.looseObject({}),
    remedies: z.array(z.object({ text: z.string(), options: z.looseObject({}).optional() })),
  }),
);

const common = z.looseObject({
  targets: words,
  inputs: words,
  ignored: z.array(z.looseObject({})),
  recipe: z.looseObject({ algorithm: z.string() }),
  trainingRows: z.number(),
  epochs: z.number(),
  bestEpoch: z.number(),
  history: z.array(z.looseObject({ epoch: z.number(), trainingLoss: figure, rate: figure })),
  judgedOn: z.enum(["holdout", "folds", "test", "none"]),
  metrics: metrics.nullable(),
  baseline: metrics.nullable(),
});

/** The first reports were all of networks, and held sentences that named the command's flags. */
const firstReport = common
  .extend({ shape: z.array(z.number()), warnings: words })
  .transform(({ warnings, ...report }) => ({
    ...report,
    outputs: report.shape.at(-1),
    kind: "Network",
    structure: report.shape.join("–"),
    notices: warnings.map(upgradeWarning),
  }));

/** Those of their sentences that views must tell from the rest. */
const FIRST_WORDINGS = {
  "ignored-column": /^".*" is ignored because /s,
  "no-better-than-baseline": /^The model is no better than the baseline/,
  "missed-class": /^The rare class ".*" is mostly missed/s,
};

function upgradeWarning(warning: string): Notice {
  const [code] = Object.entries(FIRST_WORDINGS).find(([, start]) => start.test(warning)) ?? [];
  const message = warning
    .replace(/ You can choose to keep it \(--use .*$/s, "")
    .replace(/ \(--[a-z-]+( (?:"[^"]*"|[^")])*)?\)/g, "");
  return notice(code ?? "stored-warning", message);
}

/** The report of a stored run of training, as far as views rely on its shape. */
export const reportSchema = z.union([
  common.extend({ kind: z.string(), structure: z.string(), notices }),
  firstReport,
]);
