import type { Moments } from "./series/moments";

/** How a column of numbers is brought to the range that a network needs. Plain JSON. */
export type Scaling =
  | { method: "standard"; mean: number; std: number }
  /** Minimum → 0.1, mean → 0.5, maximum → 0.9, linear between and beyond. */
  | { method: "able"; min: number; mean: number; max: number };

const ABLE_MIDDLE = 0.5;
const ABLE_REACH = 0.4;

export function fitScaling(method: Scaling["method"], moments: Moments): Scaling {
  const { min, mean, max } = moments.count > 0 ? moments : { min: 0, mean: 0, max: 0 };
  if (method === "able") return { method, min, mean, max };
  return { method, mean, std: Math.sqrt(moments.variance) || 1 };
}

export function scale(scaling: Scaling, value: number): number {
  const deviation = value - scaling.mean;
  if (scaling.method === "standard") return deviation / scaling.std;
  return ABLE_MIDDLE + (ABLE_REACH * deviation) / spread(scaling, deviation);
}

export function unscale(scaling: Scaling, scaled: number): number {
  if (scaling.method === "standard") return scaling.mean + scaled * scaling.std;
  const share = (scaled - ABLE_MIDDLE) / ABLE_REACH;
  return scaling.mean + share * spread(scaling, share);
}

/** From the mean to the extreme on one side; 1 for a constant column. */
function spread({ min, mean, max }: Scaling & { method: "able" }, side: number): number {
  return (side < 0 ? mean - min : max - mean) || 1;
}
