import type { Ruleset } from "../../../../../core/rules/language/checked";
import { loadRuleset } from "../../../../../core/rules/formats/read";
import { compileRuleset } from "../../../../../core/rules/run/compile";
import type { Host } from "../../../../../core/rules/runtime/host";
import { Instance } from "../../../../../core/rules/run/instance";

export const ENGINES = ["PatternMatch", "PatternMatchLite"];

let latest: Ruleset | undefined;

/** Reading a ruleset takes longer than running it, so twins share one reading. */
function withEngine(source: string, engine: string): Ruleset {
  const text = source.replaceAll("ENGINE", "PatternMatch");
  if (latest?.source !== text) latest = loadRuleset(text);
  const blocks = latest.blocks.map((block) =>
    block.engine === "PatternMatch" ? { ...block, engine } : block,
  );
  return { ...latest, blocks };
}

/** An initialised ruleset whose blocks say `using ENGINE`. */
export class Session {
  instance: Instance;
  private readonly printed: string[] = [];
  private readonly create: () => Instance;

  constructor(source: string, engine: string, host: Host = {}) {
    const ruleset = withEngine(source, engine);
    const compiled = compileRuleset(ruleset, { debug: host.probe !== undefined });
    this.create = () =>
      new Instance(compiled, { ...host, print: (line) => this.printed.push(line) });
    this.instance = this.create();
    this.instance.initialise({ wall: 0 });
  }

  /** Returns what the cycle printed. */
  cycle(inputs: Record<string, unknown> = {}) {
    this.printed.length = 0;
    this.instance.cycle(this.instance.readInputs(inputs));
    return [...this.printed];
  }

  /** Goes on in a new instance, from the state as JSON text. */
  reload() {
    const text = JSON.stringify(this.instance.save());
    this.instance = this.create();
    this.instance.restore(JSON.parse(text));
  }

  /** The first field of each fact, oldest first. */
  facts() {
    return this.instance.runtime.memory.all().map((fact) => `${fact.type.name} ${fact.f0}`);
  }
}
