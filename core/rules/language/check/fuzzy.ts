import type { Expression, FuzzyClause, FuzzyDefinition, FuzzySet } from "../checked";
import type { Hedge } from "../fuzzy/hedges";
import type { Declaration, Declarator, ExpressionSyntax, SyntaxOf } from "../syntax/tree";
import { BOOLEAN, NULL } from "../types";
import { FAULTY } from "./context";
import type { Checker } from "./expressions";
import { compare } from "./operators";
import { described } from "./typing";

export const HEDGES = new Map<string, string>([
  ["very", "The degree squared."],
  ["extremely", "The degree cubed."],
  ["somewhat", "The square root of the degree."],
  ["slightly", "The degree to the power 0.3."],
  ["not", "1 minus the degree."],
  ["positively", "Pushes the degree away from 0.5."],
  ["generally", "Pulls the degree towards 0.5."],
  ["above", "1 minus the degree, above the peak."],
  ["below", "1 minus the degree, below the peak."],
]);

interface ShapeForm {
  /** Its arguments, as the hint spells them. */
  usage: string;
  count?: number;
  directions?: readonly string[];
}

const FORMS = {
  Triangle: { usage: "a, b, c", count: 3 },
  Trapezoid: { usage: "a, b, c, d", count: 4 },
  Shoulder: { usage: "a, b, ARL.Left or ARL.Right", count: 2, directions: ["Left", "Right"] },
  Linear: { usage: "a, b, ARL.Up or ARL.Down", count: 2, directions: ["Up", "Down"] },
  Sigmoid: { usage: "a, middle, b, ARL.Up or ARL.Down", count: 3, directions: ["Up", "Down"] },
  Gaussian: { usage: "centre, deviation", count: 2 },
  Beta: { usage: "centre, width", count: 2 },
  Pi: { usage: "centre, width", count: 2 },
  Segments: { usage: "x1, y1, x2, y2, …" },
  Complement: { usage: "set" },
};

export type FuzzyShape = keyof typeof FORMS;
export const SHAPES = new Map<string, ShapeForm>(Object.entries(FORMS));

/** The sets of a Fuzzy variable. A faulty set is kept, so that rules can still name it. */
export function checkSets(
  checker: Checker,
  declarations: readonly Declaration[],
  definition: FuzzyDefinition,
): void {
  const { context } = checker;
  for (const declaration of declarations) {
    for (const declarator of declaration.declarators) {
      const { name } = declarator;
      if (definition.sets.some((set) => set.name === name.text)) context.duplicate(name, "set");
      const set: FuzzySet = {
        name: name.text,
        shape: "Triangle",
        numbers: [],
        numberSpans: [],
        from: name.from,
        to: name.to,
      };
      fillSet(checker, set, declaration, declarator, definition);
      definition.sets.push(set);
      context.define(set, name, "set", () => context.text(declaration));
    }
  }
}

function fillSet(
  checker: Checker,
  set: FuzzySet,
  { type }: Declaration,
  declarator: Declarator,
  { sets }: FuzzyDefinition,
): void {
  const { context } = checker;
  const { value } = declarator;
  const shape = type.name.text;
  const form = SHAPES.get(shape);
  if (!form) {
    const message = `There is no shape "${shape}".`;
    return context.unlisted(type.name, "bad-fuzzy-set", message, "The shapes are", SHAPES.keys());
  }
  if (value?.kind === "invalid") return;
  const refuse = (message: string): void => {
    context.error(
      value ?? declarator,
      "bad-fuzzy-set",
      message,
      `Write ${shape} ${set.name} = new ${shape}(${form.usage});`,
    );
  };
  if (value?.kind !== "new" || value.type.name.text !== shape)
    return refuse(`This does not make a ${shape}.`);
  set.shape = shape as FuzzyShape;
  const given = value.arguments.flatMap((part) => (part.kind === "list" ? part.items : [part]));
  // In ABLE, any shape that is given another set is that set's complement.
  if (shape === "Complement" || (given.length === 1 && wordOf(given[0]) !== undefined)) {
    set.shape = "Complement";
    const base = given.length === 1 ? wordOf(given[0]) : undefined;
    set.of = sets.findIndex(({ name }) => name === base);
    if (set.of < 0) return refuse("A Complement takes an earlier set of the same variable.");
    return context.refer(given[0], sets[set.of], given[0].kind === "string");
  }
  const weight =
    (shape === "Beta" || shape === "Pi") && given.length === 3 ? given.pop() : undefined;
  if (weight && (checker.constant(weight) ?? 1) !== 1)
    return refuse(`The weight of a ${shape} can only be 1. Change its width, or use a hedge.`);
  if (form.directions) {
    const last = given.pop();
    const direction = last && wordOf(last);
    if (!direction || !form.directions.includes(direction))
      return refuse(`A ${shape} ends with its direction.`);
    set.direction = direction as FuzzySet["direction"];
  }
  if (form.count ? given.length !== form.count : given.length < 4 || given.length % 2 === 1) {
    return refuse(
      `A ${shape} takes ${form.count ?? "two or more pairs of"} numbers, not ${given.length}.`,
    );
  }
  const numbers = given.map((part) => checker.constant(part));
  if (!numbers.every((number) => number !== undefined)) return;
  set.numbers = numbers;
  set.numberSpans = given.map(({ from, to }) => ({ from, to }));
  const fault = shapeFault(set);
  if (fault) refuse(fault);
}

function wordOf(syntax: ExpressionSyntax): string | undefined {
  if (syntax.kind === "string") return syntax.text;
  return syntax.kind === "name" || syntax.kind === "member" ? syntax.name.text : undefined;
}

function shapeFault({ shape, numbers }: FuzzySet): string | undefined {
  if (shape === "Gaussian" || shape === "Beta" || shape === "Pi") {
    return numbers[1] > 0 ? undefined : `The second number of a ${shape} has to be above 0.`;
  }
  const places = shape === "Segments" ? numbers.filter((_, at) => at % 2 === 0) : numbers;
  if (places.some((x, at) => at > 0 && x < places[at - 1]))
    return `The points of a ${shape} have to go from left to right.`;
  const outside = shape === "Segments" && numbers.some((y, at) => at % 2 === 1 && (y < 0 || y > 1));
  return outside ? "Each y of Segments has to be from 0 to 1." : undefined;
}

/** `heat is very mild`, and also `x is null` and `x is not true`. */
export function checkIs(checker: Checker, syntax: SyntaxOf<"is">): Expression {
  const { context } = checker;
  const { from, to, words } = syntax;
  const last = words[words.length - 1];
  const { operand } = syntax;
  const sets = operand.kind === "name" ? context.variables.get(operand.name.text)?.fuzzy?.sets : [];
  const word = sets?.some(({ name }) => name === last.name.text) ? "" : last.name.text;
  const negated = words.length === 2 && words[0].name.text === "not";
  if ((words.length === 1 || negated) && (word === "null" || word === "true" || word === "false")) {
    const [value, type] = word === "null" ? [null, NULL] : [word === "true", BOOLEAN];
    const right: Expression = { kind: "literal", value, type, from: last.from, to: last.to };
    return compare(context, syntax, negated ? "!=" : "==", checker.value(operand), right);
  }
  const clause = checkFuzzyClause(checker, syntax);
  return clause ? { kind: "is", ...clause, type: BOOLEAN, from, to } : context.faulty(syntax);
}

export function checkFuzzyClause(
  checker: Checker,
  { operand, words }: SyntaxOf<"is">,
): FuzzyClause | undefined {
  const { context } = checker;
  const subject = checker.value(operand);
  const variable =
    subject.kind === "variable" ? context.ruleset.variables[subject.variable] : undefined;
  if (!variable?.fuzzy) {
    const message = `"is" needs a Fuzzy variable, but ${context.text(operand)} is ${described(subject.type)}.`;
    if (subject.type !== FAULTY)
      context.error(operand, "not-fuzzy", message, "To compare, write ==.");
    return undefined;
  }
  const hedges = words.slice(0, -1).map(({ name }) => {
    const message = `"${name.text}" is not a hedge.`;
    if (!HEDGES.has(name.text))
      context.unlisted(name, "unknown-hedge", message, "The hedges are", HEDGES.keys());
    return name.text as Hedge;
  });
  const { name } = words[words.length - 1];
  const { sets } = variable.fuzzy;
  const set = sets.findIndex((candidate) => candidate.name === name.text);
  if (set >= 0) {
    context.refer(name, sets[set]);
    return { variable: variable.index, set, hedges };
  }
  const names = sets.map((candidate) => candidate.name);
  const message = `${variable.name} has no set "${name.text}".`;
  context.unlisted(name, "unknown-set", message, "Its sets are", names);
  return undefined;
}
