import { type Dataset, outputCount } from "../dataset/dataset";
import type { Shape } from "../kinds/kind";
import type { ModelInput } from "../model/model";
import { totalUnits } from "../model/units";

export function shapeOf({ goal }: Dataset, columns: readonly ModelInput[], rows: number): Shape {
  return {
    task: goal.task,
    rows,
    inputs: totalUnits(columns),
    outputs: outputCount(goal),
    columns,
  };
}
