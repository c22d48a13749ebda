import type { Ruleset } from "../../../core/rules";
import { reportModel, reportRules, type RunRequest } from "../../../core/usecases";
import { writeWhole } from "../../files/writeWhole";
import type { reportCalls } from "../../ipc/calls/reports";
import { loadStoredModel } from "../../store/models";
import type { Handlers } from "../context";
import { loadTests } from "./debug/cases";
import { loadRequest } from "./runs/loadRequest";

export const reportHandlers: Handlers<typeof reportCalls> = {
  async "reports.model"({ model, name, path }, { store }) {
    const { page } = await reportModel({ name, ...(await loadStoredModel(store, model)) });
    await writeWhole(path, page);
  },

  async "reports.ruleset"({ cases, path, ...input }, { store }) {
    const { request, ruleset } = await loadRequest(store, input);
    const { page, notices } = reportRules(request, {
      run: isSetUp(request, ruleset) || input.setup.answers.length > 0 ? request : undefined,
      tests: cases && (await loadTests(store, input, cases)),
    });
    await writeWhole(path, page);
    return notices;
  },
};

/** A run with every input unknown would show nothing. */
function isSetUp({ rows, set = {}, facts = [] }: RunRequest, { inputs }: Ruleset): boolean {
  return inputs.length === 0 || !!rows || facts.length + Object.keys(set).length > 0;
}
