const DECLARATIONS = `
  class Order { Integer id; Double total = 0; String class; Date when; Order next; }
  variables {
    Integer n; Double x; String s; Boolean b; Date d; Object o; List any; Double[] xs; Order order;
    Categorical size = new Categorical("small", "large");
    Fuzzy heat = new Fuzzy(0, 40) { Triangle mild = new Triangle(10, 20, 30); };
  }`;

/** A ruleset with a variable of each type, whose `process` block holds `rules`. */
export function sketch(rules: string, engine = "Script", others = "") {
  const functions = rules.includes("host(") ? "functions { host/1 }" : "";
  return `ruleset Sketch {${DECLARATIONS}\n  ${functions}\n  ${others}\n  void process() using ${engine} {\n${rules}\n  }\n}`;
}
