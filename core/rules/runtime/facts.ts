import { fail } from "./errors";
import type { Runtime } from "./runtime";
import { describeValue } from "./text";
import { Struct, type Value } from "./values";

/** The classes that may hold a value of each kind, the best first. */
function boxNames(value: Value): string[] {
  if (typeof value === "number")
    return Number.isInteger(value) ? ["Integer", "Double"] : ["Double"];
  return typeof value === "string" ? ["String"] : typeof value === "boolean" ? ["Boolean"] : [];
}

/**
 * Gives the fact that a value stands for. A text, a number or a Boolean lies in working memory in a
 * box, an object with one field, and equal ones share theirs.
 */
export function factFinder(runtime: Runtime): (value: Value) => Struct {
  const { memory, outline } = runtime;
  const asserted = new Map<number, Map<Value, Struct>>();

  function watch(index: number): Map<Value, Struct> {
    const boxes = new Map(memory.instances(index).map((box) => [box.f0, box]));
    memory.watch({
      asserted: (fact) => void (fact.$class === index && boxes.set(fact.f0, fact)),
      retracted: (fact) => void (fact.$class === index && boxes.delete(fact.f0)),
      changing: () => undefined,
      touched: () => undefined,
    });
    asserted.set(index, boxes);
    return boxes;
  }

  return function asFact(value) {
    if (value instanceof Struct) {
      if (!value.type.isBox) return value;
      if (value.f0 === null) fail("An unknown value cannot be a fact.");
      return (asserted.get(value.$class) ?? watch(value.$class)).get(value.f0) ?? value;
    }
    for (const name of boxNames(value)) {
      const type = outline.classes.find((each) => each.isBox && each.name === name);
      if (type) return asFact(new runtime.program.classes[type.index](value));
    }
    return fail(`A fact must be an object of a class, not ${describeValue(value)}.`);
  };
}

export const unboxed = (fact: Struct): Value => (fact.type.isBox ? fact.f0 : fact);
