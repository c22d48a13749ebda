import type { Explainer } from "../debug/explain/explainer";
import { OBSERVED } from "../debug/explain/observed";
import type { Block } from "../language/checked";
import { type EngineName, TABLE_ENGINE } from "../language/engines";
import { BACKWARD_EXPLAINER } from "./backward/explainer";
import { FORWARD_EXPLAINER } from "./forward/explainer";
import { FUZZY_EXPLAINER } from "./fuzzy/explainer";
import { LITE_EXPLAINER } from "./lite/explainer";
import { MUTEX_EXPLAINER } from "./mutEx/explainer";
import { POLICY_EXPLAINER } from "./policy/explainer";
import { PREDICATE_EXPLAINER } from "./predicate/explain/explainer";
import { RETE_EXPLAINER } from "./rete/explainer";
import { SCRIPT_EXPLAINER } from "./script/explainer";
import { TABLE_EXPLAINER } from "./table/explainer";

/** Only the debugger loads these: no run and no exported module may import this file. */
const EXPLAINERS = new Map<string, Explainer>(
  Object.entries({
    Script: SCRIPT_EXPLAINER,
    Forward: FORWARD_EXPLAINER,
    MutEx: MUTEX_EXPLAINER,
    Policy: POLICY_EXPLAINER,
    Backward: BACKWARD_EXPLAINER,
    Fuzzy: FUZZY_EXPLAINER,
    PatternMatch: RETE_EXPLAINER,
    PatternMatchRete: RETE_EXPLAINER,
    PatternMatchLite: LITE_EXPLAINER,
    Predicate: PREDICATE_EXPLAINER,
    [TABLE_ENGINE]: TABLE_EXPLAINER,
  } satisfies Partial<Record<EngineName, Explainer>>),
);

export const explainerOf = ({ engine }: Block): Explainer => EXPLAINERS.get(engine) ?? OBSERVED;
