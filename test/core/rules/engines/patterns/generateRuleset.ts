import { Random } from "../../../../../core/base/random";

/** What a test or an action can name. */
interface Names {
  facts: { name: string; type: string }[];
  numbers: string[];
  lists: string[];
}

const CLASSES = ["A", "B", "C"];
const FIELDS = "Integer id; Integer x; Integer y; String s; Double d; A link; Integer[] tags = [];";

/**
 * A random ruleset whose blocks say `using ENGINE`. Each firing prints its rule, facts and
 * aggregates. Values come from a tiny range, so that rules meet, block and undo one another.
 */
export function generateRuleset(seed: number, theme?: "ranges" | "adding") {
  return new Generator(new Random(seed), theme).ruleset();
}

class Generator {
  /** Selectors of earlier rules, which later ones may start with. */
  private readonly prefixes: { selectors: string[]; names: Names }[] = [];
  private readonly classes: string[];
  /** Most rulesets are plain in most respects, or nothing would ever match. */
  private readonly oddness: number;
  /** Each brings together what one of Rete's shortcuts needs, which chance alone seldom would. */
  private readonly theme: string;
  private readonly isCrowded: boolean;
  private labels = 0;

  constructor(
    private readonly random: Random,
    theme?: string,
  ) {
    this.theme =
      theme ?? this.pick(["crowd", "literals", "variable", "list", "nested", "", "", "", "", ""]);
    this.classes = CLASSES.slice(0, 1 + this.below(this.theme ? 2 : 3));
    this.oddness = theme === "adding" ? 0 : this.pick([0, 0.15, 0.4]);
    this.isCrowded = this.theme === "crowd" || (theme !== undefined && this.chance(0.3));
  }

  ruleset() {
    const rules = this.several(this.theme === "literals" ? 5 : 1, 5, () => this.rule());
    const otherRules = this.chance(0.2) ? this.several(1, 2, () => this.rule()) : [];
    const none = { facts: [], numbers: [], lists: [] };
    const facts = this.isCrowded ? 25 * this.classes.length : 3 + this.below(8);
    const meddling = () => this.several(0, 2, () => `: { ${this.action(none, false)} }`).join(" ");
    return `ruleset Generated {
      ${CLASSES.map((name) => `class ${name} { ${FIELDS} }`).join("\n")}
      variables {
        Integer row; Integer fuel = ${this.isCrowded ? 60 : 25};
        static Integer level = 1; static Integer ids = 0; static Integer[] bag = [1];
        static A kept = new A(0, 1, 1, "a", 0.5);
        static Series recent = new Series(2);
      }
      inputs { row };
      Integer nextId() { : ids = ids + 1; : return ids; }
      Boolean small(Integer n) { : return n <= level; }
      ${CLASSES.map((name) => `Boolean even${name}(${name} f) { : return (f.x + bag.size()) % 2 == 0; }`).join("\n")}
      void init() { ${this.several(facts, facts, () => `: wm.assert(${this.newFact(none)});`).join("\n")} }
      void preProcess() { ${meddling()} }
      void process() using ENGINE { ${rules.join("\n")} }
      void other() using ENGINE { ${otherRules.join("\n")} }
      void postProcess() { ${meddling()} : fuel = 8; : other(); }
    }`;
  }

  private rule() {
    const shared = this.prefixes.length > 0 && this.chance(0.45) && this.pick(this.prefixes);
    const selectors = shared ? [...shared.selectors] : [];
    const names: Names = structuredClone(
      shared ? shared.names : { facts: [], numbers: [], lists: [] },
    );
    const length = 1 + this.below(this.isCrowded ? 2 : 4);
    while (selectors.length < length) {
      selectors.push(this.selector(names, selectors.length));
      this.prefixes.push(structuredClone({ selectors, names }));
    }
    const label = `R${this.labels++}`;
    const priority = this.pick([
      "",
      "",
      "",
      "[0]",
      "[2]",
      this.odd() ? "[level]" : "",
      this.odd() ? "[fuel % 3]" : "",
    ]);
    const shown = [
      ...names.facts.map(({ name }) => `${name}.id`),
      ...names.numbers,
      ...names.lists.map((list) => `${list}.size()`),
    ];
    return `${label} ${priority}: when (${selectors.join(" & ")}) do {
      println("${label}"${shown.map((value) => ` + " " + ${value}`).join("")});
      ${this.several(0, 3, () => this.action(names, true)).join(" ")}
      fuel = fuel - 1; if (fuel <= 0) halt();
    }`;
  }

  private selector(names: Names, at: number) {
    const fact = { name: `f${at}`, type: this.pick(this.classes) };
    const test = this.several(0, 2, () => this.condition(fact, names, 0)).join(" and ");
    const head = `${fact.type} ${fact.name}`;
    const usual = this.pick(["fact", "fact", "fact", "fact", "!", "exists", "aggregate"]);
    const any = this.isCrowded && this.chance(0.4) ? "aggregate" : usual;
    const kind =
      this.theme === "adding" && usual !== "fact" ? "!" : this.theme === "adding" ? usual : any;
    if (kind === "fact") names.facts.push(fact);
    if (kind !== "aggregate") return `${head} ${kind === "fact" ? "" : kind} (${test})`;
    const over = `${head} (${test})`;
    const result = `g${at}`;
    if (this.chance(0.2)) {
      names.lists.push(result);
      return `${fact.type}[] ${result} = collect(${over}) ${this.pick(["", `(${result}.size() > 1)`])}`;
    }
    const aggregate = this.pick([
      `Integer ${result} = count(${over})`,
      `Double ${result} = ${this.pick(["sum", "average", "max"])}(${over}, ${fact.name}.d)`,
      `Integer ${result} = ${this.pick(["sum", "min", "max"])}(${over}, ${fact.name}.y + ${this.chance(0.5) ? 0 : this.integer(names)})`,
    ]);
    const accepts = this.chance(0.4)
      ? `(${result} ${this.comparison()} ${this.number(names)})`
      : "";
    names.numbers.push(result);
    return `${aggregate} ${accepts}`;
  }

  private condition(own: Names["facts"][0], names: Names, depth: number): string {
    const inner = () => this.condition(own, names, depth + 1);
    if (depth < 2 && this.chance(0.2)) {
      return this.pick([
        () => `(${inner()} or ${inner()})`,
        () => `not (${inner()} and ${inner()})`,
      ])();
    }
    const { name, type } = own;
    const field = `${name}.${this.pick(["x", "y"])}`;
    const other = names.facts.length > 0 ? this.pick(names.facts) : own;
    if (this.theme === "ranges" && this.chance(0.7)) return this.range(name, other.name, names);
    const themed = new Map([
      ["literals", `${name}.s == "${this.pick([..."abcd"])}"`],
      ["variable", `${field} ${this.pick(["!=", "<", ">="])} ${this.pick(["level", "fuel % 3"])}`],
      ["list", this.pick([`bag.contains(${field})`, `${name}.tags.size() % 2 == 0`])],
      ["nested", `${name}.link.x != ${field}`],
    ]).get(this.theme);
    if (themed && this.chance(0.6)) return themed;
    if (this.odd()) {
      return this.pick([
        `${field} == null`,
        `2 / ${field} >= 1`,
        `${name}.link.x ${this.comparison()} ${this.number(names)}`,
        `${name}.link == ${other.type === "A" ? other.name : "kept"}`,
        `${field} + level == ${this.number(names)}`,
        `bag.contains(${field})`,
        `${name}.tags.size() <= ${this.number(names)}`,
        `small(${field})`,
        `even${type}(${name})`,
        `even${other.type}(${other.name})`,
        `toString(${this.pick([name, other.name])}).contains("b")`,
        `coalesce(recent.max(), 1) >= ${field}`,
        `level > ${this.below(2)}`,
        `kept.y != ${field}`,
      ]);
    }
    if (this.chance(0.2))
      return `${name}.s == ${this.chance(0.5) ? this.text() : `${other.name}.s`}`;
    return `${field} ${this.comparison()} ${this.number(names)}`;
  }

  private range(own: string, other: string, names: Names) {
    const order = () => this.pick(["<", "<=", ">", ">="]);
    const mine = () => `${own}.${this.pick(["x", "y", "d", "id", "x * 2", "y - 1"])}`;
    const theirs = () =>
      this.pick([
        `${other}.${this.pick(["x", "y", "d", "id", "id - 5", "x + level", "link.x", "y - 1"])}`,
        `${other}.${this.pick(["x", "y"])}`,
        `2 % ${other}.x`,
        this.number(names),
      ]);
    const [a, b] = [mine(), theirs()];
    return this.pick([
      `${a} ${order()} ${b}`,
      `${b} ${order()} ${a} and ${a} ${order()} ${theirs()}`,
      `${a} ${order()} ${b} and ${b} ${order()} ${mine()}`,
      `(${a} ${order()} ${b} or (${a} == ${b} and ${own}.id < ${other}.id))`,
      `${own}.s ${order()} ${other}.s`,
      `not (${a} ${order()} ${b})`,
      `${this.pick([`${a} - (${b})`, `${b} - (${a})`, `abs(${a} - (${b}))`])} ${order()} ${this.pick(["0", "1", "-1", "0.3", theirs()])}`,
    ]);
  }

  private action(names: Names, isRule: boolean): string {
    if (this.theme === "adding" && (isRule || this.chance(0.5)))
      return this.assertion(names, false);
    const themed = new Map([
      ["variable", "level = (level + 1) % 3;"],
      ["ranges", this.theme === "ranges" && this.chance(0.3) ? "level = (level + 1) % 3;" : ""],
      ["list", `if (not bag.removeItem(${this.below(3)})) { bag.add(${this.below(3)}); }`],
      ["nested", `kept.x = ${this.below(3)};`],
    ]).get(this.theme);
    if (themed && this.chance(0.3)) return themed;
    if (names.facts.length === 0 || this.chance(0.25)) {
      const type = this.pick(this.classes);
      const all = `wm.findAllInstances(${type})`;
      if (this.chance(0.6)) {
        const inner = { ...names, facts: [{ name: `e${this.labels++}`, type }] };
        const { name } = inner.facts[0];
        const action = this.factAction(inner, isRule);
        return `for (${type} ${name} : ${all}) { if (${name}.id % ${this.isCrowded ? 9 : 3} == ${this.below(3)}) { ${action} } }`;
      }
      return this.assertion(names, isRule && this.chance(0.5));
    }
    if (!this.odd()) return this.factAction(names, isRule);
    return this.pick([
      "level = (level + 1) % 3;",
      `if (bag.size() > 1) { bag.clear(); } else { bag.add(${this.below(3)}); }`,
      `kept.${this.pick(["x", "y"])} = ${this.value(names)};`,
      `wm.${this.pick(isRule ? ["assert", "retract", "assertLogical"] : ["assert", "retract"])}(kept);`,
      `recent.add(${this.below(3)});`,
      `${this.pick(["enable", "disable"])}("R0");`,
      `${this.pick(names.facts).name}.tags.add(1);`,
      "if (fuel % 5 == 0) { fuel = fuel - 1; other(); }",
    ]);
  }

  private factAction(names: Names, isRule: boolean) {
    const { name } = this.pick(names.facts);
    const field = `${name}.${this.pick(["x", "y"])}`;
    const links = [
      "kept",
      ...names.facts.filter(({ type }) => type === "A").map((fact) => fact.name),
    ];
    return this.pick([
      `${field} = ${this.value(names)};`,
      `${field} = (${field} + 1) % 3;`,
      `${field} = ${field} + 1; ${field} = ${field} - 1;`,
      `${name}.s = ${this.text()};`,
      `${name}.d = ${name}.d + 0.1;`,
      `${name}.link = ${this.pick(links)};`,
      `wm.retract(${name});`,
      `wm.retract(${name});`,
      `wm.retract(${name}); wm.assert(${name});`,
      this.assertion(names, false),
      this.assertion(names, isRule),
    ]);
  }

  /** Lite tries every tuple before each firing, so no class may grow far. */
  private assertion(names: Names, isLogical: boolean) {
    const type = this.pick(this.classes);
    const hasRoom = `wm.findAllInstances(${type}).size() < ${this.isCrowded ? 50 : 7}`;
    return `if (${hasRoom}) { wm.assert${isLogical ? "Logical" : ""}(${this.newFact(names, type)}); }`;
  }

  private newFact(names: Names, type = this.pick(this.classes)) {
    const fields = [this.value(names), this.value(names), this.text(), this.below(30) / 10];
    return `new ${type}(nextId(), ${fields.join(", ")}${this.pick(["", ", kept"])})`;
  }

  private value(names: Names) {
    return this.chance(0.08) ? "null" : this.integer(names);
  }

  private integer(names: Names) {
    if (this.odd()) return this.pick(["level", "row"]);
    if (names.facts.length === 0 || this.chance(0.3)) return String(this.below(3));
    return `${this.pick(names.facts).name}.${this.pick(["x", "y"])}`;
  }

  private number(names: Names) {
    return names.numbers.length > 0 && this.chance(0.3)
      ? this.pick(names.numbers)
      : this.integer(names);
  }

  private comparison = () => this.pick(["==", "==", "==", "!=", "<", "<=", ">="]);
  private text = () => this.pick(['"a"', '"a"', '"b"', '"c"', '"d"']);
  private odd = () => this.chance(this.oddness);

  private several(least: number, most: number, make: () => string) {
    return Array.from({ length: least + this.below(most - least + 1) }, make);
  }

  private pick<Item>(items: readonly Item[]) {
    return items[this.below(items.length)];
  }

  private chance(probability: number) {
    return this.random.next() < probability;
  }

  private below(limit: number) {
    return this.random.below(limit);
  }
}
