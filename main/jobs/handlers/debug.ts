import { followBreakpoints, Unanswered } from "../../../core/rules";
import { checkCase, extractRules, startDebugSession, testRules } from "../../../core/usecases";
import type { debugCalls } from "../../ipc/calls/debug";
import { loadModel, modelFor } from "../../store/models";
import { loadTable } from "../../store/tables";
import type { Handlers } from "../context";
import { loadTests, readCases } from "./debug/cases";
import { heldSession, holdSession, recordedOf } from "./debug/held";
import { loadSubject } from "./debug/subject";
import { travelTo } from "./debug/travel";

export const debugHandlers: Handlers<typeof debugCalls> = {
  async "debug.start"({ outOfFold = [], ...input }, context) {
    const { request: given, row, sources, tests } = await loadSubject(context.store, input);
    const request =
      outOfFold.length > 0
        ? await (await import("./backtest/learnt")).asInBacktest(given, outOfFold, sources, context)
        : given;
    try {
      const recorded = await holdSession(context, () =>
        startDebugSession({ ...request, row, skipsEarlyRows: true }),
      );
      const failure = tests && testRules({ ...tests, only: input.row ?? 0 }).failures.at(0);
      return { ...recorded, sources, failure };
    } catch (error) {
      if (!(error instanceof Unanswered)) throw error;
      return { question: { ...error.question, refusal: error.refusal } };
    }
  },

  async "debug.go"({ travel }, context) {
    const session = await heldSession(context);
    const moment = travelTo(session, travel);
    return travel.to === "row" ? { ...moment, recorded: recordedOf(session) } : moment;
  },

  "debug.variables": async (page, context) => (await heldSession(context)).variables(page),
  "debug.watch": async ({ expressions }, context) =>
    (await heldSession(context)).watch(expressions),
  "debug.facts": async (request, context) => (await heldSession(context)).facts(request),
  "debug.printed": async (page, context) => (await heldSession(context)).printed(page),
  "debug.agenda": async (page, context) => (await heldSession(context)).agenda(page),
  "debug.steps": async (request, context) => (await heldSession(context)).steps(request),
  "debug.picture": async ({ block }, context) => (await heldSession(context)).picture(block),
  "debug.page": async ({ topic }, context) => (await heldSession(context)).explanationPage(topic),
  "debug.asCase": async ({ name }, context) => (await heldSession(context)).asCase(name),

  async "debug.explain"({ topic }, context) {
    const session = await heldSession(context);
    return "rule" in topic ? session.whyNot(topic.rule) : session.why(topic);
  },

  async "debug.setBreakpoints"({ breakpoints, text }, context) {
    const session = await heldSession(context);
    const { source } = session.overview();
    const isCurrent = text === source || text === "";
    return session.setBreakpoints(
      isCurrent ? breakpoints : followBreakpoints(breakpoints, text, source),
    );
  },

  async "debug.replay"(request, context) {
    const session = await heldSession(context);
    const difference = session.replay(request);
    return { ...recordedOf(session), difference };
  },

  "debug.follow": ({ breakpoints, before, after }) => followBreakpoints(breakpoints, before, after),
  "debug.readCases": ({ path }) => readCases(path),

  "debug.checkCase": async ({ draft, ...input }, { store }) =>
    checkCase(await loadTests(store, input, []), draft),

  async "debug.test"({ cases, ...input }, { store, progress }) {
    const tests = await loadTests(store, input, cases);
    const report = testRules(tests, (done, total) => progress({ done, total }));
    return { ...report, sources: tests.sources };
  },

  async "debug.extract"({ mostRules, ...versions }, { store, progress }) {
    const [model, table] = [
      await loadModel(store, versions.model),
      await loadTable(store, versions.table),
    ];
    return extractRules({ model: modelFor(model, table), table, mostRules }, progress);
  },
};
