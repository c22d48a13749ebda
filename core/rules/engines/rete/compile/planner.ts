import type { Planner } from "../../../compiler/compiler";
import { whenRulesOf } from "../../patterns/compile/whenRule";
import { networkCode } from "../planner";

export const RETE_PLANNER: Planner = {
  plan: (block, compiler) => networkCode(whenRulesOf(block), compiler),
};
