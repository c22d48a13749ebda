import { messageOf, ReckonError } from "../../base";
import type { Planner } from "../compiler/compiler";
import { BUILT_IN_ENGINES } from "../engines/engines";
import { describeRule, type Rule, type Ruleset } from "../language/checked";
import type { Refusal } from "../language/environment";
import type { Engine, Runner } from "../runtime/engine";
import type { HostFunction } from "../runtime/host";

/** An engine of a plug-in has both halves in one object, and checks its own rules. */
export interface PluginEngine extends Engine, Planner {
  /** Why it cannot run a rule, if it cannot. */
  refuse?(rule: Rule): string | undefined;
}

/** What plug-ins add. */
export interface Extensions {
  functions: Map<string, HostFunction>;
  engines: Map<string, PluginEngine>;
}

/** Gathers the `functions` and `engines` that loaded modules export, directly or by default. */
export function gatherPlugins(modules: Iterable<[file: string, module: object]>): Extensions {
  const gathered: Extensions = { functions: new Map(), engines: new Map() };
  for (const [file, module] of modules) {
    const refuse = (reason: string, hint?: string): never => {
      throw new ReckonError(reason, { code: "plugin", file, hint });
    };
    const { functions, engines } = { ...(module as { default?: object }).default, ...module } as {
      functions?: Record<string, unknown>;
      engines?: Record<string, Partial<PluginEngine> | null>;
    };
    if (!functions && !engines) {
      const hint = "For example: export const functions = { double: (x) => 2 * x };";
      refuse("The plug-in exports neither `functions` nor `engines`.", hint);
    }
    for (const [name, value] of Object.entries(functions ?? {})) {
      if (typeof value !== "function") refuse(`"${name}" in \`functions\` is not a function.`);
      if (gathered.functions.has(name)) refuse(`Another plug-in has the function "${name}".`);
      gathered.functions.set(name, value as HostFunction);
    }
    for (const [name, engine] of Object.entries(engines ?? {})) {
      if (typeof engine?.start !== "function") refuse(`The engine "${name}" has no \`start\`.`);
      if (BUILT_IN_ENGINES.has(name) || gathered.engines.has(name)) {
        refuse(`There is already an engine called "${name}".`);
      }
      gathered.engines.set(name, blamed(name, engine as PluginEngine));
    }
  }
  return gathered;
}

/** Reports an engine's own faults as the plug-in's, not as Reckon's. */
function blamed(name: string, engine: PluginEngine): PluginEngine {
  function guard<Values extends unknown[], Result>(
    owner: object,
    method: (...values: Values) => Result,
  ): (...values: Values) => Result {
    return (...values) => {
      try {
        return method.apply(owner, values);
      } catch (error) {
        if (error instanceof ReckonError) throw error;
        throw new ReckonError(`The plug-in's engine ${name} failed: ${messageOf(error)}`, {
          code: "plugin",
        });
      }
    };
  }
  function start(...values: Parameters<Engine["start"]>): Runner {
    const runner = engine.start(...values) as Partial<Runner> | undefined;
    if (typeof runner?.infer !== "function") throw new Error("`start` returned no `infer`.");
    const { infer, startCycle, save, restore } = runner;
    return {
      infer: guard(runner, infer),
      startCycle: startCycle && guard(runner, startCycle),
      save: save && guard(runner, save),
      restore: restore && guard(runner, restore),
    };
  }
  const { plan, owns, scope, refuse } = engine;
  return {
    start: guard(engine, start),
    plan: plan && guard(engine, plan),
    owns: owns && guard(engine, owns),
    scope: scope && guard(engine, scope),
    refuse: refuse && guard(engine, refuse),
  };
}

/** The rules that their blocks' plug-in engines cannot run. */
export function refusalsOf({ blocks }: Ruleset, { engines }: Extensions): Refusal[] {
  return blocks.flatMap((block) => {
    const engine = engines.get(block.engine);
    if (!engine) return [];
    return block.rules.flatMap((rule) => {
      const lacksCode = rule.body.kind === "when" && !engine.owns?.(rule);
      const reason = engine.refuse?.(rule) ?? (lacksCode ? "It does not match facts." : undefined);
      if (!reason) return [];
      return { rule, message: `${block.engine} cannot run ${describeRule(rule)}. ${reason}` };
    });
  });
}
