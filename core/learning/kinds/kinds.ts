import { ReckonError } from "../../base";
import { blendOf } from "./blend/blend";
import type { ModelKind } from "./kind";
import type { LinearSettings } from "./linear/fit";
import { linear } from "./linear/linear";
import { network } from "./network/network";
import type { NetworkSettings } from "./network/settings";
import type { TreesSettings } from "./trees/settings";
import { trees } from "./trees/trees";

/** Every kind of model. The first is the default. */
export const KINDS: ModelKind[] = [blendOf([linear, trees, network]), network, trees, linear];

/** The settings of all kinds together. Written out, as the library's types cannot name a schema. */
export type KindSettings = Partial<NetworkSettings & TreesSettings & LinearSettings>;

export function kindOf(algorithm: string): ModelKind {
  const kind = KINDS.find(({ algorithms }) => algorithms.includes(algorithm));
  if (kind) return kind;
  throw new ReckonError(`There is no algorithm "${algorithm}".`);
}

export const allAlgorithms = (): string[] => KINDS.flatMap(({ algorithms }) => algorithms);
