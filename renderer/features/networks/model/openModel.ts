import { inject, type InjectionKey, type Ref } from "vue";
import type { CutoffChoice } from "../../../../core/learning/model/cutoff";
import type { ModelSummary } from "../../../../main/ipc/calls/networks";
import type { Session } from "../../../ipc/work";

/** What the parts of a model's tab share. `summary` always describes `version`. */
export interface OpenModel {
  session: Session;
  version: Readonly<Ref<number>>;
  summary: Readonly<Ref<ModelSummary>>;
}

export type CutoffTrial = CutoffChoice & { cutoff: number };

export const OPEN_MODEL: InjectionKey<OpenModel> = Symbol("model");

export function useOpenModel(): OpenModel {
  return inject(OPEN_MODEL)!;
}
