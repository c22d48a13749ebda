import { Monitor } from "../../../../core/agents/running/monitor";
import { Pace } from "../../../../core/agents/running/pace";
import type { Pipeline } from "../../../../core/agents/running/pipeline";
import { ReckonError } from "../../../../core/base/errors";
import { openAgent } from "../../../../core/usecases/runAgent";
import { openAlertFiles } from "../../../files/agents/alertFiles";
import type { agentCalls } from "../../../ipc/calls/agents";
import type { Handlers, JobContext } from "../../context";
import { allowed, projectResources, type RulesThatRan } from "./projectResources";

const RING = { snapshots: 100, stepsEach: 1000 };
const VIEW_INTERVAL_MS = 150;

interface LatestRun {
  pipeline?: Pipeline;
  rulesets: Map<string, RulesThatRan>;
}

const latestRun = ({ remember }: Pick<JobContext, "remember">): Promise<LatestRun> =>
  remember("agent", "latest", () => ({ rulesets: new Map() }));

export const agentRunHandlers: Pick<Handlers<typeof agentCalls>, "agents.run" | "agents.tape"> = {
  async "agents.run"(input, context) {
    const [pace, monitor, latest] = [new Pace(), new Monitor(), await latestRun(context)];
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
    latest.pipeline = undefined;
    const resources = projectResources(context.store, input, pace, latest.rulesets);
    const { pipeline, rowTotal, run } = await openAgent(input.agent, resources, {
      ring: RING,
      async deliver(alerts) {
        monitor.deliver(alerts);
        hasNews = true;
        await toFiles(alerts);
      },
      note(note) {
        monitor.note(note);
        hasNews = true;
      },
      observe(node, batch, added) {
        monitor.observe(node, batch, added);
        hasNews = true;
      },
    });
    const toFiles = await openAlertFiles(new Map(files), input.readable, (note) =>
      monitor.note(note),
    );
    latest.pipeline = pipeline;
    const show = (): void => {
      if (hasNews || pipeline.hasMachineTimers) context.progress(monitor.view(pipeline, rowTotal));
      hasNews = false;
    };
    const timer = setInterval(show, VIEW_INTERVAL_MS);
    try {
      await run(pace);
      return monitor.view(pipeline, rowTotal);
    } finally {
      clearInterval(timer);
      show();
    }
  },

  async "agents.tape"({ node, step }, context) {
    const { pipeline, rulesets } = await latestRun(context);
    const tape = pipeline?.wiring.rulesets.get(node)?.tape(step);
    if (tape) return { ...rulesets.get(node)!, tape };
    throw new ReckonError("This alert can no longer be opened.", {
      hint: `An agent keeps about the last ${(RING.snapshots * RING.stepsEach).toLocaleString("en-US")} cycles of its current run.`,
    });
  },
};
