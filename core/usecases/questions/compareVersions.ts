import { exactJson, notice, type Notice, ReckonError, refuseChoice } from "../../base";
import type { Example, Json, Rule, Ruleset } from "../../rules";
import { agrees, EXACTLY, machineClock, mayDiffer, typeName } from "../../rules";
import { readRules } from "../runRules";
import type { Agreement } from "./answers";
import { and, type Goal, isKnown, not, or } from "./goals";
import { axesOf } from "./inputSpace";
import { Inquiry, type QuestionControl, type QuestionRequest } from "./inquiry";
import { seekPlausible } from "./plausible";
import { isSame } from "./search/distance";
import { type Trial, Version } from "./version";
import { listOfWords, showValue } from "./wording";

export interface VersionsRequest extends QuestionRequest {
  /** The earlier version; `source` is the later. */
  before: { source: string; file?: string };
}

const ERROR = "(error)";
/** For each value that only one version accepts. */
const SECONDS_FOR_A_REFUSAL = 0.2;

/** Whether two versions of a ruleset give the same outputs for all inputs, or a row on which they do not. */
export async function compareVersions(
  request: VersionsRequest,
  control: QuestionControl = {},
): Promise<Agreement> {
  const versions = openVersions(request);
  const inquiry = new Inquiry(versions, request, control);
  try {
    const goal = differenceGoal(versions);
    const outcome = await seekPlausible(inquiry, goal);
    if (outcome.kind === "found") return disagreement(outcome.inputs, outcome.trials, versions);
    const unlike = unlikeInputs(versions, request);
    for (const fixed of refusedValues(versions, request, unlike)) {
      const refusal = await inquiry.seek(
        { ...goal, formula: undefined },
        { fixed, seconds: SECONDS_FOR_A_REFUSAL },
      );
      if (refusal.kind === "found") return disagreement(refusal.inputs, refusal.trials, versions);
    }
    const proven = outcome.kind === "impossible" && unlike.length === 0;
    const notices: Notice[] = proven ? inquiry.failures() : inquiry.notices();
    for (const name of unlike)
      notices.push(
        notice(
          "unlike-input",
          `The versions accept different values for "${name}", which stops a proof.`,
        ),
      );
    const isNarrowed = Object.keys(request.set ?? {}).length > 0 || request.facts?.length;
    const summary = proven
      ? `The versions agree for all inputs${isNarrowed ? ", with what is given" : ""}. That is proved.`
      : "No row on which the versions differ was found in the time. There may still be one.";
    return { same: true, proven, inputs: null, differences: [], summary, notices };
  } finally {
    await inquiry.close();
  }
}

function openVersions(request: VersionsRequest): Version[] {
  const sides = [{ ...request, file: undefined, ...request.before }, request];
  const rulesets = sides.map((side) => readRules(side));
  const has = ({ variables }: Ruleset, name: string): boolean =>
    variables.some((each) => each.name === name);
  const set = Object.entries(request.set ?? {});
  for (const [name] of set) {
    if (rulesets.some((ruleset) => has(ruleset, name))) continue;
    refuseChoice(
      name,
      rulesets[1].inputs.map((input) => rulesets[1].variables[input].name),
      "input",
    );
  }
  const clock = machineClock();
  return sides.map((side, at) => {
    const ruleset = rulesets[at];
    const outputs = outputNames(ruleset);
    if (outputs.length === 0 && !ruleset.outputsFacts) {
      const hint = "List some under `outputs`.";
      throw new ReckonError("The ruleset has no outputs to compare.", { file: side.file, hint });
    }
    const own = Object.fromEntries(set.filter(([name]) => has(ruleset, name)));
    return new Version({ ...side, set: own, dump: undefined }, ruleset, [], { outputs, clock });
  });
}

const outputNames = ({ outputs, variables }: Ruleset): string[] =>
  outputs.map((output) => variables[output].name);

/** Exact. An output that a version lacks is unknown there, and two runs that both fail agree. */
function differencesOf([before, after]: Trial[], versions: Version[]): Agreement["differences"] {
  if (before.error && after.error) return [];
  if (before.error || after.error)
    return [
      { name: ERROR, before: before.error?.message ?? null, after: after.error?.message ?? null },
    ];
  const [old, fresh] = [before, after].map((trial, at) => {
    const facts = versions[at].ruleset.outputsFacts ? Object.entries(trial.result().facts) : [];
    const listed = facts
      .filter(([, each]) => each.length > 0)
      .map(([name, each]): [string, Json] => [`facts of ${name}`, each]);
    return new Map([...Object.entries(trial.outputs), ...listed]);
  });
  return [...new Set([...old.keys(), ...fresh.keys()])]
    .map((name) => ({ name, before: old.get(name) ?? null, after: fresh.get(name) ?? null }))
    .filter(
      (output) =>
        !isSame(output.before, output.after) && !agrees(output.before, output.after, EXACTLY),
    );
}

function differenceGoal(versions: Version[]): Goal {
  const rulesets = versions.map(({ ruleset }) => ruleset);
  const textOf = (at: number, { from, to }: Rule): string =>
    rulesets[at].source.slice(from, to).replace(/\s+/g, " ");
  const texts = rulesets.map(({ rules }, at) => new Set(rules.map((rule) => textOf(at, rule))));
  const all = rulesets.flatMap(({ rules }, at) => rules.map((rule) => ({ at, rule })));
  const edited = all.filter(({ at, rule }) => !texts[1 - at].has(textOf(at, rule)));
  const namesakes = new Map(
    edited.map(({ at, rule }) => [
      rule,
      rulesets[1 - at].rules.find(
        ({ label, index }) => label === rule.label && (label || index === rule.index),
      ),
    ]),
  );
  const names = rulesets.map(outputNames);
  const shared = names[0].filter((name) => names[1].includes(name));
  return {
    holds: (trials) => differencesOf(trials, versions).length > 0,
    // A difference is likeliest where a rule that was edited fires, and its namesake does not.
    gap(_, attempt) {
      const suspects = edited.length > 0 && attempt % 4 < 3 ? edited : all;
      const suspect = suspects[(attempt * 7919) % suspects.length];
      if (!suspect) return 0;
      const { at, rule } = suspect;
      const { body } = namesakes.get(rule) ?? {};
      const test = body && "condition" in body && attempt % 8 < 6 && body.condition;
      const toRest = test ? versions[1 - at].nearness.toTruth(test, false) : 0;
      return versions[at].nearness.toFire(rule) + toRest;
    },
    formula([a, b]) {
      if (rulesets.some(({ outputsFacts }) => outputsFacts)) return undefined;
      const unmatched = [a, b].flatMap(({ values }, at) =>
        names[at]
          .filter((name) => !shared.includes(name))
          .map((name) => (Object.hasOwn(values, name) ? isKnown(values[name]) : and())),
      );
      const oneFails = not({ op: "isIn", args: [a.fails, b.fails] });
      return or(oneFails, and(not(a.fails), or(mayDiffer(a, b, shared), ...unmatched)));
    },
  };
}

/** The inputs of both versions that have another type or other values in each. */
function unlikeInputs([before, after]: Version[], { set = {} }: VersionsRequest): string[] {
  const accepted = ({ type, domain }: Version["inputs"][number]): string =>
    exactJson([
      typeName(type),
      domain && "values" in domain
        ? [...new Set<Json>(domain.values)].map(String).sort()
        : (domain ?? null),
    ]);
  return before.inputs.flatMap((input) => {
    const other = after.inputs.find(({ name }) => name === input.name);
    return other && !Object.hasOwn(set, input.name) && accepted(other) !== accepted(input)
      ? input.name
      : [];
  });
}

/** For each of those inputs, a few values that just one version accepts. */
function refusedValues(versions: Version[], request: VersionsRequest, names: string[]): Example[] {
  const axes =
    names.length > 0 ? versions.flatMap((version) => axesOf([version], request, [])) : [];
  return names.flatMap((name) => {
    const accepts = (value: Json, version: Version): boolean => {
      try {
        version.read(
          version.inputs.find((input) => input.name === name)!,
          value,
        );
        return true;
      } catch (error) {
        if (error instanceof ReckonError) return false;
        throw error;
      }
    };
    const values = axes
      .filter((axis) => axis.name === name)
      .flatMap(({ values, scale }) => [
        ...values,
        ...(scale ? [...scale.limits, scale.usual[0] + 0.5] : []),
      ]);
    const refused = [...new Set(values)].filter(
      (value) => accepts(value, versions[0]) !== accepts(value, versions[1]),
    );
    return refused.slice(0, 5).map((value) => ({ [name]: value }));
  });
}

function disagreement(inputs: Example, trials: Trial[], versions: Version[]): Agreement {
  const differences = differencesOf(trials, versions);
  const failed = trials.findIndex(({ error }) => error);
  const parts = differences
    .slice(0, 3)
    .map(
      ({ name, before, after }) =>
        `${name} goes from ${showValue(before, name)} to ${showValue(after, name)}`,
    );
  const isSlight = differences.every(({ before, after }) => agrees(before, after));
  const what =
    failed < 0
      ? `${listOfWords(parts)}${isSlight ? ", which is only rounding" : ""}`
      : `only the ${failed === 0 ? "old" : "new"} one fails`;
  const summary = `The versions differ: with these inputs, ${what}.`;
  return { same: false, proven: true, inputs, differences, summary, notices: [] };
}
