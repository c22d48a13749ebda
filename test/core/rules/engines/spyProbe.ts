import type { GoalView, Probe } from "../../../../core/rules/runtime/probe";

/** A probe that lists its calls. Goals and clauses are numbered by their places in that list. */
export function spyProbe() {
  const calls: [name: string, ...values: unknown[]][] = [];
  const record = (name: string, ...values: unknown[]) => calls.push([name, ...values]) - 1;
  const own = {
    detailed: true,
    get path() {
      return calls.length;
    },
    test: (_: number, result: unknown) => result,
    goal: (site: number, parent: number, view: GoalView) =>
      record("goal", view.text().text, parent, view.candidates(), site),
  };
  const probe = new Proxy(own, {
    get: (target, name: string) =>
      name in target
        ? Reflect.get(target, name)
        : (...values: unknown[]) => record(name, ...values),
  });
  return { probe: probe as unknown as Probe, calls };
}
