import { Moments } from "../data/series/moments";
import { knownReadings } from "./windows";

/**
 * The least-squares line of `y` on `x`, without pairs that lack a value. Where `x` does not vary
 * the slope is 0. The line passes through `centre`, which by default is the two means.
 */
export function linearRegression(
  x: Float64Array,
  y: Float64Array,
  centre: { x?: number; y?: number } = {},
): [slope: number, intercept: number] {
  const { times, values } = knownReadings({ times: x, values: y }, false);
  const meanX = centre.x ?? new Moments().addAll(times).mean;
  const meanY = centre.y ?? new Moments().addAll(values).mean;
  let [spread, together] = [0, 0];
  for (let at = 0; at < times.length; at++) {
    spread += (times[at] - meanX) * (times[at] - meanX);
    together += (times[at] - meanX) * (values[at] - meanY);
  }
  const slope = spread > 0 ? together / spread : 0;
  return [slope, meanY - slope * meanX];
}
