import type { Curve } from "./sets";

/** The parameters of a Fuzzy block, without `ARL.`. */
export interface FuzzyMethods {
  CorrelationMethod: "Product" | "Minimum";
  InferenceMethod: "FuzzyAdd" | "MinMax" | "ProductOr";
  DefuzzifyMethod: "Centroid" | "MaxHeight";
  AlphaCut: number;
}

export const DEFAULT_METHODS: FuzzyMethods = {
  CorrelationMethod: "Product",
  InferenceMethod: "FuzzyAdd",
  DefuzzifyMethod: "Centroid",
  AlphaCut: 0.1,
};

/** Whether a rule as true as this fires. An unknown truth is NaN. */
export function passesCut(truth: number, alphaCut: number): boolean {
  return truth > 0 && truth >= alphaCut - 1e-6;
}

/** The height of a combined shape after one more conclusion, whose set has `degree` there. */
export function addConclusion(
  height: number,
  degree: number,
  truth: number,
  { CorrelationMethod, InferenceMethod }: FuzzyMethods,
): number {
  const added = CorrelationMethod === "Product" ? degree * truth : Math.min(degree, truth);
  if (InferenceMethod === "FuzzyAdd") return Math.min(1, height + added);
  return InferenceMethod === "MinMax" ? Math.max(height, added) : height + added - height * added;
}

/** The shape that the fired rules give an output, before it is turned into a number. */
export function combinedCurve(
  conclusions: readonly { curve: Curve; truth: number }[],
  methods: FuzzyMethods,
): Curve {
  return (x) => {
    let height = 0;
    for (const { curve, truth } of conclusions) {
      height = addConclusion(height, curve(x), truth, methods);
    }
    return height;
  };
}
