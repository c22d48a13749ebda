import * as z from "zod";
import { formatPercent, sum } from "../../../base";
import { pythonCall } from "../../../formula";
import { plainScorer } from "../../evaluation/evaluation";
import type { Model } from "../../model/model";
import type { Forward } from "../../predict/predictor";
import { effectsBy, effectsSourceBy } from "../../reasons/effects";
import { blendedBounds, boundsBy } from "../bounds";
import type { ModelKind } from "../kind";
import { type BlendBody, fitCandidates } from "./candidates";
import { createForward } from "./forward";
import { FORWARD_SOURCE } from "./generated/forwardSource";
import { planBlend, varyBlend } from "./settings";

const MOST_BODIES = 32;

type BlendModel = Model & BlendBody;

/** One body of a blend as a whole model, with its share of the outputs. */
interface Member {
  kind: ModelKind;
  model: Model;
  weight: number;
}

const weightsOf = (members: Member[]): number[] => members.map(({ weight }) => weight);

const forwardOf = (members: Member[]): Forward =>
  createForward(
    weightsOf(members),
    members.map(({ kind, model }) => kind.forward(model)),
  );

const costOf = (members: Member[]): number =>
  sum(members.map(({ kind, model }) => kind.cost(model)));

const sumSource = (weights: number[], parts: string[]): string =>
  `${FORWARD_SOURCE}(${JSON.stringify(weights)}, [${parts.join(", ")}])`;

/** A part's bodies for their effects. Without exact ones they act as one, to be estimated once. */
function explained(members: Member[]): Member[] {
  const [{ kind, model }] = members;
  if (kind.effects) return members;
  const together = { ...kind, forward: () => forwardOf(members), cost: () => costOf(members) };
  return [{ kind: together, model, weight: 1 }];
}

/**
 * Trains each of `kinds` by its first algorithm, and keeps the best or a weighted sum of their
 * outputs. They must all export, and take the same inputs and output.
 */
export function blendOf(kinds: ModelKind[]): ModelKind<BlendBody> {
  const membersByPart = ({ parts, ...frame }: BlendModel): Member[][] =>
    parts.map(({ algorithm, weight, bodies }) =>
      bodies.map((body) => ({
        kind: kinds.find(({ algorithms }) => algorithms[0] === algorithm)!,
        model: { ...frame, algorithm, ...body },
        weight: weight / bodies.length,
      })),
    );
  const membersOf = (model: BlendModel): Member[] => membersByPart(model).flat();

  const [first, ...others] = kinds.map(({ algorithms, body }) =>
    z.object({
      algorithm: z.literal(algorithms[0]),
      weight: z.number().positive().max(1),
      bodies: z.array(z.object(body)).min(1).max(MOST_BODIES),
    }),
  );

  return {
    title: "Best or blend",
    structureHint: `Compared on the same rows: ${kinds.map(({ title }) => title.toLowerCase()).join(", ")}.`,
    algorithms: ["auto"],
    usualAlgorithm: (task) => (task === "multilabel" ? "bpmll" : "auto"),
    settings: {},
    candidates: kinds,
    body: {
      parts: z
        .array(z.discriminatedUnion("algorithm", [first, ...others]))
        .min(1)
        .max(kinds.length),
    },
    faultIn(model) {
      const total = sum(model.parts.map(({ weight }) => weight));
      if (Math.abs(total - 1) > 1e-6) return "the weights of its parts do not add up to 1";
      return membersOf(model)
        .map(({ kind, model }) => kind.faultIn(model))
        .find(Boolean);
    },

    plan: (_, shape, asked) => planBlend(kinds, shape, asked),
    fit: (job, options) => fitCandidates(kinds, job, options),
    readsOverflow: true,
    vary: (recipe, shape, random) => varyBlend(kinds, recipe, shape, random),

    forward: (model) => forwardOf(membersOf(model)),
    effects(model) {
      const members = membersByPart(model).flatMap(explained);
      return createForward(
        weightsOf(members),
        members.map(({ kind, model }) => effectsBy(kind, model)),
      );
    },
    sums(model) {
      const members = membersOf(model);
      const all = members.map(({ kind, model }) => kind.sums?.(model));
      if (!all.every((sums) => sums !== undefined)) return undefined;
      return all[0].map((_, output) =>
        all.flatMap((sums, at) =>
          sums[output].map((each) => ({ ...each, weight: each.weight * members[at].weight })),
        ),
      );
    },
    bounds(model) {
      const members = membersOf(model);
      const all = members.map(({ kind, model }) => boundsBy(kind, model));
      return all.every((part) => part !== undefined)
        ? blendedBounds(weightsOf(members), all)
        : undefined;
    },
    scorer(model) {
      const members = membersOf(model);
      const scorers = members.map(
        ({ kind, model }) => kind.scorer?.(model) ?? plainScorer(model, kind.forward(model)),
      );
      return {
        capacity: Math.min(...scorers.map(({ capacity }) => capacity)),
        run: (rows, columns) =>
          createForward(
            weightsOf(members),
            scorers.map((scorer) => scorer.run(rows, columns)),
          ),
        close: () => scorers.forEach((scorer) => scorer.close?.()),
      };
    },
    cost: (model) => costOf(membersOf(model)),
    describe: (model) =>
      membersByPart(model)
        .map(([{ kind, model: own }, ...peers], at) => {
          const copies = peers.length > 0 ? `, as the mean of ${peers.length + 1}` : "";
          return `${kind.title}, ${formatPercent(model.parts[at].weight)} of the blend${copies}: ${kind.describe(own)}`;
        })
        .join(" "),
    exports: {
      js(model) {
        const parts = membersByPart(model).map((members) =>
          sumSource(
            weightsOf(members),
            members.map(({ kind, model }) => kind.exports.js!(model)),
          ),
        );
        return sumSource(
          parts.map(() => 1),
          parts,
        );
      },
      effects(model, forward) {
        const parts = membersByPart(model).map(explained);
        const sources = parts.flatMap((members, part) =>
          members.map(({ kind, model }, body) => {
            const own = `${forward}.parts[${part}]${kind.effects ? `.parts[${body}]` : ""}`;
            return effectsSourceBy(kind, model, own);
          }),
        );
        return sumSource(weightsOf(parts.flat()), sources);
      },
      python(model) {
        const members = membersOf(model);
        const parts = members.map(({ kind, model }) => kind.exports.python!(model));
        return pythonCall("_blend", parts, { weights: weightsOf(members) });
      },
      sql(model, sql, values) {
        const members = membersOf(model);
        const all = members.map(({ kind, model }) => kind.exports.sql!(model, sql, values));
        return all[0].map((_, output) => {
          const parts = all.map((outputs, at) =>
            sql.number("$0 * $1", members[at].weight, outputs[output]),
          );
          return sql.join("number", "+", parts);
        });
      },
      onnx(model, graph, values) {
        const total = membersOf(model)
          .map(({ kind, model, weight }) =>
            graph.node("Mul", [
              graph.cast(kind.exports.onnx!(model, graph, values), "double"),
              graph.constant("double", [weight]),
            ]),
          )
          .reduce((sum, part) => graph.node("Add", [sum, part]));
        return model.output.task === "regression" ? total : graph.cast(total, "float");
      },
    },
  };
}
