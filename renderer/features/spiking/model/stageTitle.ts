export function stageTitle(depth: number, stageCount: number): string {
  return depth === 0 ? "Inputs" : depth === stageCount - 1 ? "Outputs" : `Hidden ${depth}`;
}
