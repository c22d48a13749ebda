import { execFileSync } from "node:child_process";
import type { Figure } from "../harness";

/** The table's grid in the real window. RECKON_GRID_ROWS sets another length than a million. */
export async function* measure(): AsyncIterable<Figure> {
  const args = ["--import", "tsx", "test/bench/grid/driveGrid.ts"];
  const output = execFileSync(process.execPath, args, { encoding: "utf8" });
  for (const line of output.trim().split("\n")) yield JSON.parse(line) as Figure;
}
