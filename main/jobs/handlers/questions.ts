import { notice } from "../../../core/base";
import { type Example, remembers, type Ruleset } from "../../../core/rules";
import {
  checkGuarantees,
  compareVersions,
  findInputs,
  generateCases,
  type QuestionControl,
  readRules,
  type RunRequest,
} from "../../../core/usecases";
import type { questionCalls } from "../../ipc/calls/questions";
import type { RunSetup } from "../../ipc/runSetupSchema";
import type { StoreClient } from "../../store/protocol";
import { z3 } from "../../z3/solver";
import type { Handlers, JobContext } from "../context";
import { loadSubject } from "./debug/subject";
import { caseFacts } from "./questions/caseFacts";
import { type LoadedRequest, loadRequest } from "./runs/loadRequest";
import { loadVersions } from "./runs/loadVersions";

const ALONE = "These rules remember earlier rows. The answer is for this row run on its own.";

export const questionHandlers: Handlers<typeof questionCalls> = {
  async "questions.find"({ goal, fixed, seconds, ...subject }, context) {
    const { request, row, answers } = await loadSubject(context.store, subject);
    const ruleset = readRules(request);
    const control = controlOf(context);
    if (!fixed) {
      const open = forAllInputs(request, ruleset, subject.setup);
      return findInputs({ ...open, ...goal, seconds }, control, ruleset);
    }
    const last = request.cycles?.at(-1);
    const set = { ...answers, ...request.set, ...last?.set };
    const alone = { ...request, set, now: last?.now ?? request.now, cycles: undefined };
    const change = [...inputsOf(ruleset), ...Object.keys(answers)].filter(
      (name) => !fixed.includes(name),
    );
    const place = request.rows && (row ?? 0);
    const finding = await findInputs(
      { ...alone, ...goal, row: place, change, seconds },
      control,
      ruleset,
    );
    const followsOthers = last !== undefined || (!!place && !request.fresh);
    if (followsOthers && remembers(ruleset)) finding.notices.push(notice("row-alone", ALONE));
    return finding;
  },

  async "questions.compare"({ seconds, ...input }, context) {
    const setup = await withoutInputs(context.store, input.setup);
    const { request, ruleset, sources } = await loadVersions(context.store, { ...input, setup });
    const open = { ...forAllInputs(request, ruleset, setup), seconds };
    const agreement = await compareVersions(open, controlOf(context));
    const sideOf = ({ variables }: Ruleset): { inputs: Example; variable?: string } => {
      const has = (name: string): boolean => variables.some((each) => each.name === name);
      const inputs = Object.entries(agreement.inputs ?? {}).filter(([name]) => has(name));
      const variable = agreement.differences.find(({ name }) => has(name))?.name;
      return { inputs: Object.fromEntries(inputs), variable };
    };
    const before = sideOf(readRules({ ...request, ...request.before }));
    return { ...agreement, sides: { before, after: sideOf(ruleset) }, sources };
  },

  async "questions.generate"({ cases, seconds, ...input }, context) {
    const setup = await withoutInputs(context.store, input.setup);
    const { request, ruleset } = await loadRequest(context.store, { ...input, setup });
    const facts = caseFacts(request, ruleset);
    const open = { ...forAllInputs(request, ruleset, setup), cases, seconds };
    const made = await generateCases(open, controlOf(context), ruleset);
    if (!request.facts?.length) return made;
    return {
      ...made,
      cases: made.cases.map((each) => ({ ...each, facts })),
      notices: made.notices.filter(({ code }) => code !== "needs-facts"),
    };
  },

  async "questions.guarantees"({ seconds, ...input }, context) {
    const setup = await withoutInputs(context.store, input.setup);
    const { request, ruleset, sources } = await loadRequest(context.store, { ...input, setup });
    const open = { ...forAllInputs(request, ruleset, setup), seconds };
    return { ...(await checkGuarantees(open, controlOf(context), ruleset)), sources };
  },
};

function controlOf({ signal, progress }: JobContext<string>): QuestionControl {
  return { solver: z3, signal, onProgress: progress };
}

const inputsOf = ({ inputs, variables }: Ruleset): string[] =>
  inputs.map((index) => variables[index].name);

/** Its table only lends rows to stay near, so a question does without one that is gone. */
async function withoutInputs(store: StoreClient, setup: RunSetup): Promise<RunSetup> {
  const hasTable = (await store.listItems()).some(({ id }) => id === setup.table);
  return { ...setup, mode: hasTable ? setup.mode : "once", inputs: [] };
}

/** No input is held, nor the clock, unless the set-up fixes it. */
function forAllInputs<Request extends LoadedRequest["request"]>(
  request: Request,
  ruleset: Ruleset,
  { now }: RunSetup,
): Request & RunRequest {
  const names = inputsOf(ruleset);
  const rows = request.rows?.columns.some(({ name }) => names.includes(name))
    ? request.rows
    : undefined;
  return {
    ...request,
    rows,
    set: undefined,
    cycles: undefined,
    ask: undefined,
    now: now || undefined,
  };
}
