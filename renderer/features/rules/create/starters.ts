const texts = import.meta.glob<string>("../../../../resources/starters/*.arl", {
  eager: true,
  query: "?raw",
  import: "default",
});

export interface Starter {
  title: string;
  /** What the engine is good for. */
  use: string;
  /** A working ruleset, and its name. */
  text: string;
  name: string;
}

function starter(file: string, title: string, use: string): Starter {
  const text = texts[`../../../../resources/starters/${file}.arl`];
  return { title, use, text, name: /^ruleset (\w+)/.exec(text)?.[1] ?? title };
}

export const STARTERS = [
  starter("Forward", "Forward", "Rules build on each other's results"),
  starter("MutEx", "MutEx", "Only the first rule that holds fires"),
  starter("Table", "Decision table", "Rules as rows, without code"),
  starter("Template", "Template", "One rule, and a table of values"),
  starter("Backward", "Backward", "Asks questions to reach a goal"),
  starter("PatternMatch", "PatternMatch", "Finds patterns among many facts"),
  starter("Fuzzy", "Fuzzy", "Smooth control from vague rules"),
  starter("Policy", "Policy", "Judges everything, then acts"),
  starter("Predicate", "Predicate", "Searches with Prolog clauses"),
  starter("Script", "Script", "Runs from top to bottom"),
];
