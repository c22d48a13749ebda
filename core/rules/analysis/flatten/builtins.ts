// Calls of built-ins: those that act on the run itself, and the way to the others.
import { DAY } from "../../../data";
import type { Formula } from "../../../formula";
import { BUILTINS } from "../../language/builtins/catalogue";
import type { Expression } from "../../language/checked";
import { hasTrait } from "../../language/walk";
import { cast, overAll, textOf, unknownness } from "./conversions";
import type { Cycle } from "./cycle";
import { constantOf, FALSE, isNull, NULL, TRUE } from "./graph";
import { callOnList } from "./lists";
import { applied, lackOf } from "./operators";
import { callOnResource, clockOf, newResource, unstated } from "./resources";
import { areAlike, either, isFormula, type Plain, type Value } from "./values";

export type BuiltinCall = Expression & { kind: "builtin" };

export function callBuiltin(cycle: Cycle, call: BuiltinCall, values: Value[]): Value {
  const { graph } = cycle;
  const [first, second] = values;
  cycle.at(call);
  if (hasTrait(call, "onlyPrints")) return NULL;
  if (call.id === "toString") return textOf(cycle, first);
  if (call.id === "coalesce") {
    if (isFormula(first) && isFormula(second) && areAlike(first, second))
      return graph.call("coalesce", first, second);
    return either(graph, unknownness(cycle, first), second, first);
  }
  const result = overAll(cycle, values, (args) => withPlain(cycle, call, args));
  const isChecked = hasTrait(call, "takesItem") && call.type.kind !== "list";
  return isChecked ? cast(cycle, result, call.type) : result;
}

function withPlain(cycle: Cycle, call: BuiltinCall, args: Plain[]): Value {
  const { graph } = cycle;
  const { parameters } = BUILTINS[call.overload];
  // An unknown argument makes a pure result unknown, and is an error otherwise.
  const needed = args.filter((_, at) => {
    const { type } = parameters[Math.min(at, parameters.length - 1)];
    return type !== "T" && (typeof type === "string" || type.kind !== "object");
  });
  if (needed.some((arg) => isNull(arg as Formula))) return call.pure ? NULL : cycle.fail();
  if (!call.pure) cycle.fail(graph.or(...needed.map((arg) => unknownness(cycle, arg))));
  const own = control(cycle, call, args) ?? newResource(cycle, call, args);
  if (own !== undefined) return own;
  const [self, ...rest] = args;
  if (args.every(isFormula) && !/^(List|Table|Model|TimePeriod|Decimal\[\])\./.test(call.id)) {
    if (call.id !== "String.split") return applied(cycle, call, args);
    const isKnown = graph.and(...args.map((arg) => graph.isKnown(arg)));
    return either(graph, isKnown, { kind: "pieces", text: args[0], separator: args[1] }, NULL);
  }
  if (isFormula(self)) return cycle.refuseValue(self);
  const isKnown = graph.not(graph.or(...needed.map((arg) => unknownness(cycle, arg))));
  const result = cycle.where(
    isKnown,
    () =>
      (self.kind === "list" || self.kind === "pieces"
        ? callOnList(cycle, call, self, rest)
        : callOnResource(cycle, call, self, rest)) ?? cycle.refuse(lackOf(call)),
  );
  return either(graph, isKnown, result ?? NULL, NULL);
}

function control(cycle: Cycle, call: BuiltinCall, args: Plain[]): Value | undefined {
  const { graph, ruleset } = cycle;
  switch (call.id) {
    case "warn":
      return NULL;
    case "fail":
      return cycle.fail();
    case "halt":
      if (cycle.frame) cycle.write(cycle.frame.isHalted, TRUE);
      return NULL;
    case "errorMessage":
      return unstated(cycle, call, "The message of an error has no formula.");
    case "now":
      return graph.constant(clockOf(cycle), "date");
    case "today":
      if (args.length > 0) return cycle.refuse(lackOf(call));
      return graph.constant(Math.floor(clockOf(cycle) / DAY) * DAY, "date");
    case "random":
    case "randomInteger":
      return cycle.refuse("This draws a random number.");
    case "rulesFired": {
      const name = isFormula(args[0]) ? constantOf(args[0]) : undefined;
      const block = ruleset.blocks.find((each) => each.name === name);
      if (!block) return cycle.refuse("This names a block during the run.");
      return cycle.read(cycle.firedInCall[block.index]);
    }
    case "enable":
    case "disable":
    case "isEnabled":
    case "hasFired": {
      const label = isFormula(args[0]) ? constantOf(args[0]) : undefined;
      if (label === undefined) return cycle.refuse("This names a rule during the run.");
      const rule = ruleset.rules.find((each) => each.label === label);
      if (!rule) return cycle.fail();
      if (call.id === "hasFired") return cycle.read(cycle.fired[rule.index]);
      if (call.id === "isEnabled") return cycle.read(cycle.enabled[rule.index]);
      cycle.write(cycle.enabled[rule.index], call.id === "enable" ? TRUE : FALSE);
      return NULL;
    }
    default:
      return call.id.startsWith("wm.") ? cycle.refuse("This works on facts.") : undefined;
  }
}
