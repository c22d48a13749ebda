import * as z from "zod";
import { countOf, type Random } from "../../../base";
import type { KindPlan, Recipe, Setting, Shape } from "../kind";
import { T } from "./tune";

export interface TreesSettings {
  trees: number;
  growth: "symmetric" | "leafwise";
  depth: number;
  leaves: number;
  shrinkage: number;
  bins: number;
  leafRows: number;
  leafPenalty: number;
  rowShare: number;
  columnShare: number;
}
const any = { label: "x", hint: "x", takes: "number", schema: z.any() } as const;
export const TREES_SETTINGS = { trees: any, growth: any, depth: any, leaves: any, shrinkage: any, bins: any, leafRows: any, leafPenalty: any, rowShare: any, columnShare: any };
export function mostLeavesOf(s: TreesSettings): number { return s.growth === "symmetric" ? 2 ** s.depth : s.leaves; }
export function planTrees(_: string, shape: Shape, asked: Partial<TreesSettings>): KindPlan<TreesSettings> {
  const growth = asked.growth ?? (asked.leaves ? "leafwise" : "symmetric");
  const settings = {
    trees: asked.trees ?? 2000,
    growth,
    depth: asked.depth ?? (growth === "symmetric" ? 6 : 255),
    leaves: asked.leaves ?? 31,
    shrinkage: asked.shrinkage ?? T("lr", 1) * 0.04 * (shape.rows / 1000) ** 0.2,
    bins: asked.bins ?? 32,
    leafRows: asked.leafRows ?? 1,
    leafPenalty: asked.leafPenalty ?? 3,
    rowShare: asked.rowShare ?? 0.8,
    columnShare: asked.columnShare ?? 0.7,
  };
  return { settings, structure: "" };
}
