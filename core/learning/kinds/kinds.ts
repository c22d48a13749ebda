import { ReckonError } from "../../base";
import { blendOf } from "./blend/blend";
import type { ModelKind } from "./kind";
import type { LinearSettings } from "./linear/fit";
import { linear } from "./linear/linear";
import { network } from "./network/network";
import type { NetworkSettings } from "./network/settings";

/** Every kind of model. The first is the default. */
export const KINDS: ModelKind[] = [blendOf([linear, network]), network, linear];

/** The settings of all kinds together. Written out, as the library's types cannot name a schema. */
export type KindSettings = Partial<NetworkSettings & LinearSettings>;

export function kindOf(algorithm: string): ModelKind {
  const kind = KINDS.find(({ algorithms }) => algorithms.includes(algorithm));
  if (kind) return kind;
  throw new ReckonError(`There is no algorithm "${algorithm}".`);
}

export const allAlgorithms = (): string[] => KINDS.flatMap(({ algorithms }) => algorithms);
