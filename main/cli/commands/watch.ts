import type { Command } from "commander";
import { type Alert, type Note, Pace } from "../../../core/agents";
import { countOf, notice, type Notice, withWarnings } from "../../../core/base";
import { alertJson } from "../../files/agents/alertFiles";
import { watchAgent } from "../../files/agents/watchAgent";
import { loadPlugins } from "../../files/loadPlugins";
import { repeated, wholeNumberFrom } from "../arguments";
import { addDataOptions, type DataFlags, toReadOptions } from "../dataOptions";
import {
  examples,
  type OutputOptions,
  showNowAndThen,
  showProgress,
  withoutControls,
  write,
} from "../output";
import { asFlags, wordNotice } from "../remedies";

interface Flags extends OutputOptions, DataFlags {
  follow?: boolean;
  fromStart?: boolean;
  state?: string;
  speed?: number;
  plugin?: string[];
  allow?: string[];
}

interface Printer {
  alerts(alerts: Alert[]): Promise<void>;
  note(note: Note): void;
  end(): Promise<void>;
}

const MOST_WARNINGS = 1000;
const PATIENCE_MS = 1000;
const SIGNALS = ["SIGINT", "SIGTERM"] as const;

export function define(command: Command): void {
  addDataOptions(command)
    .description("run an agent, printing a JSON line for each event that reaches an output")
    .argument("<agent>", "the agent's JSON file")
    .option("--follow", "go on reading the sources as they grow, until Ctrl-C")
    .option("--from-start", "forget the place, windows and rules' state of earlier runs")
    .option("--state <file>", "where to keep them (default: the agent's file with .state added)")
    .option("--speed <rows>", "replay this many rows a second", wholeNumberFrom(1))
    .option("--plugin <file.mjs>", "load functions and engines; may repeat", repeated)
    .option(
      "--allow <path>",
      "a file or folder that it may use besides its own; may repeat",
      repeated,
    )
    .addHelpText(
      "after",
      examples("reckon watch room/agent.json", "reckon watch room/agent.json --follow"),
    )
    .action((path: string, flags: Flags) => {
      if (flags.follow && flags.speed)
        command.error("error: --speed is for a replay, not for --follow");
      return watch(path, flags);
    });
}

/** Shows how far a replay has come. */
class ShownPace extends Pace {
  private rows = 0;

  override async allow(wanted: number, isReplay: boolean): Promise<number> {
    if (this.rows > 0) showNowAndThen(() => `Replaying: ${countOf(this.rows, "row")}`);
    const allowed = await super.allow(wanted, isReplay);
    this.rows += allowed;
    return allowed;
  }
}

async function watch(path: string, flags: Flags): Promise<void> {
  const pace = flags.follow || flags.json ? new Pace() : new ShownPace();
  pace.rowsPerSecond = flags.speed ?? Infinity;
  // Only once, so that a second Ctrl-C ends an agent that is stuck.
  for (const signal of SIGNALS) process.once(signal, () => stop(pace, signal));
  const printer = flags.json ? oneValue() : lineByLine;
  await watchAgent(path, {
    pace,
    follow: flags.follow,
    fromStart: flags.fromStart,
    state: flags.state,
    allow: flags.allow,
    read: toReadOptions(flags),
    plugins: await loadPlugins(flags.plugin ?? []),
    deliver: (alerts) => (alerts.length > 0 && showProgress(""), printer.alerts(alerts)),
    note(news) {
      if (news.kind === "error") process.exitCode = 1;
      if (news.kind === "info") return;
      showProgress("");
      printer.note(news);
    },
  }).finally(() => showProgress(""));
  await printer.end();
}

/** Output that nobody reads would hold the agent for ever. Its next start gives those alerts again. */
function stop(pace: Pace, signal: NodeJS.Signals): void {
  pace.isStopped = true;
  let wasWaiting = false;
  setInterval(() => {
    const isWaiting = process.stdout.writableLength + process.stderr.writableLength > 0;
    if (isWaiting && wasWaiting) process.kill(process.pid, signal);
    wasWaiting = isWaiting;
  }, PATIENCE_MS / 2).unref();
}

const lineByLine: Printer = {
  alerts: (alerts) => write(alerts.map((alert) => `${alertJson(alert)}\n`).join("")),
  note({ node, kind, text, notice }) {
    const line = notice ? `${kind}: ${wordNotice(notice)}` : `${node}: ${text}`;
    process.stderr.write(withoutControls(`${line}\n`));
  },
  async end() {},
};

/** `{events, notices, warnings}`, written as the events come. */
function oneValue(): Printer {
  const notices: Notice[] = [];
  let before = '{"events":[';
  let warningCount = 0;
  return {
    async alerts(alerts) {
      if (alerts.length === 0) return;
      await write(before + alerts.map(alertJson).join());
      before = ",";
    },
    note(note) {
      if (note.kind !== "warning") lineByLine.note(note);
      else if (warningCount++ < MOST_WARNINGS) notices.push(note.notice!);
    },
    end() {
      const more = warningCount - notices.length;
      if (more > 0) notices.push(notice("left-out", `${countOf(more, "more warning")} left out.`));
      const ending = JSON.stringify(withWarnings({ notices }, asFlags)).slice(1);
      return write(`${before === "," ? "" : before}],${ending}\n`);
    },
  };
}
