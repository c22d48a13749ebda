import { type AgentView, Monitor, Pace } from "../../../../core/agents";
import { keepsPlace } from "../../../../core/usecases";
import { openKept } from "../../../files/agents/keptAgent";
import type { agentCalls, Cycle } from "../../../ipc/calls/agents";
import type { Handlers } from "../../context";
import { cycleOfAlert, projectLedger, readCheckpoint } from "./projectLedger";
import { allowed, projectResources, type RulesThatRan } from "./projectResources";

const RING = { snapshots: 100, stepsEach: 1000 };
const VIEW_INTERVAL_MS = 150;

export const agentRunHandlers: Pick<Handlers<typeof agentCalls>, "agents.run" | "agents.tape"> = {
  async "agents.run"(input, context) {
    const { store } = context;
    const [pace, monitor] = [new Pace(), new Monitor()];
    pace.rowsPerSecond = input.speed ?? Infinity;
    context.onControl(({ speed, isPaused, isStopped }) => {
      if (speed !== undefined) pace.rowsPerSecond = speed ?? Infinity;
      pace.isPaused = isPaused ?? pace.isPaused;
      pace.isStopped ||= isStopped === true;
    });
    const files = input.agent.nodes.flatMap(({ name, settings }): [string, string][] =>
      settings.type === "output" && settings.file
        ? [[name, allowed(settings.file, input.writable)]]
        : [],
    );
    let hasNews = true;
    const rulesets = new Map<string, RulesThatRan>();
    const isKept = keepsPlace(input.agent, input.readable.length > 0);
    await store.forgetRun(input.item, false);
    const ledger = projectLedger(store, input.item, {
      past: isKept ? await readCheckpoint(store, input.item) : undefined,
      cycleOf({ node, step }): Cycle | undefined {
        const tape = pipeline.wiring.rulesets.get(node)?.tape(step);
        return tape && { ...rulesets.get(node)!, tape };
      },
      onStored(alerts) {
        monitor.deliver(alerts);
        hasNews = true;
      },
    });
    const resources = projectResources(store, input, pace, rulesets);
    const { pipeline, rowsBefore, rowTotal, run } = await openKept(input.agent, resources, {
      outputs: new Map(files),
      inputs: input.readable,
      ledger,
      ring: RING,
      deliver() {},
      note(note) {
        monitor.note(note);
        hasNews = true;
      },
      observe(node, batch, added) {
        monitor.observe(node, batch, added);
        hasNews = true;
      },
    });
    const view = (): AgentView => monitor.view(pipeline, rowsBefore, rowTotal);
    const show = (): void => {
      if (hasNews || pipeline.hasMachineTimers) context.progress(view());
      hasNews = false;
    };
    const timer = setInterval(show, VIEW_INTERVAL_MS);
    try {
      await run(pace);
      return view();
    } finally {
      clearInterval(timer);
      show();
    }
  },

  "agents.tape": ({ alert }, { store }) => cycleOfAlert(store, alert),
};
