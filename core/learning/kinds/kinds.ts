import { ReckonError } from "../../base";
import type { ModelKind } from "./kind";
import { network } from "./network/network";
import type { NetworkSettings } from "./network/settings";

/** Every kind of model. The first is the default. */
export const KINDS: ModelKind[] = [network];

/** The settings of all kinds together. Written out, as the library's types cannot name a schema. */
export type KindSettings = Partial<NetworkSettings>;

export function kindOf(algorithm: string): ModelKind {
  const kind = KINDS.find(({ algorithms }) => algorithms.includes(algorithm));
  if (kind) return kind;
  throw new ReckonError(`There is no algorithm "${algorithm}".`);
}

export const allAlgorithms = (): string[] => KINDS.flatMap(({ algorithms }) => algorithms);
