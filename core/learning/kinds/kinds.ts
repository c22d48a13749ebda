import { ReckonError } from "../../base";
import type { KindPlan, ModelKind } from "./kind";
import { network } from "./network/network";

/** Every kind of model. The first is the default. */
const REGISTERED = [network];

export const KINDS: ModelKind[] = REGISTERED;

type SettingsTaker<Kind> = Kind extends { plan(...args: never): KindPlan<infer Settings> }
  ? (settings: Settings) => void
  : never;

/** The settings of all kinds together. */
export type KindSettings =
  SettingsTaker<(typeof REGISTERED)[number]> extends (settings: infer All) => void
    ? Partial<All>
    : never;

export function kindOf(algorithm: string): ModelKind {
  const kind = KINDS.find(({ algorithms }) => algorithms.includes(algorithm));
  if (kind) return kind;
  throw new ReckonError(`There is no algorithm "${algorithm}".`);
}

export const allAlgorithms = (): string[] => KINDS.flatMap(({ algorithms }) => algorithms);
