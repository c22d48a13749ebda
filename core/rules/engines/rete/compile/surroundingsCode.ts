import type { Expression } from "../../../language/checked";
import type { Code, Compiler } from "../../../compiler/compiler";
import type { Reads } from "../../patterns/compile/reads";
import type { SurroundingsPlan } from "../plan";

/** Gathers the `surroundings` and `inputs` of a network. Equal inputs are evaluated once. */
export class SurroundingsCode {
  private readonly plans: SurroundingsPlan[] = [];
  private readonly inputs = new Map<Code, number>();
  private readonly switchesRules: boolean;

  constructor(private readonly compiler: Compiler) {
    this.switchesRules = compiler.debug || /\b(en|dis)able\b/.test(compiler.ruleset.source);
  }

  /** Returns the reader's place, or −1 if it reads nothing of the kind. */
  add(reads: Reads): number {
    if (!reads.hasSurroundings) return -1;
    const reader = this.plans.length;
    const rules = [...reads.blocks].flatMap((block) => block.rules);
    const inputs = [
      ...reads.inputs.map((input) => this.inputCode(input)),
      ...[...reads.listVariables].map((variable) => `$watch(${reader},v[${variable}])`),
      ...rules
        .filter(({ periods }) => this.switchesRules || periods.length > 0)
        .map(({ index }) => `rt.rules[${index}].active`),
      ...(reads.clock ? ["rt.clock"] : []),
    ];
    this.plans.push({
      inputs: [...new Set(inputs)].map((input) => this.placeOf(input)),
      fields: [...reads.fields].flatMap(([owner, fields]) =>
        [...fields].map((field): [number, number] => [owner, field]),
      ),
      anyList: reads.anyList,
      anyContainer: reads.anyContainer,
      memory: reads.memory,
    });
    return reader;
  }

  members(): Code {
    const inputs = [...this.inputs.keys()].map((input) => `()=>{let t;return ${input};}`);
    return `inputs:[${inputs.join(",\n")}],surroundings:${this.compiler.literal(this.plans)}`;
  }

  /** An input that fails gives a value that no other does. */
  private inputCode(input: Expression): Code {
    const code = this.compiler.expression(input);
    if (!this.compiler.canFail(input)) return code;
    return `(()=>{try{return ${code};}catch{return $faults;}})()`;
  }

  private placeOf(input: Code): number {
    if (!this.inputs.has(input)) this.inputs.set(input, this.inputs.size);
    return this.inputs.get(input)!;
  }
}
