import { basename } from "node:path";
import { Event, ExitedEvent, OutputEvent, TerminatedEvent } from "@vscode/debugadapter";
import type { DebugProtocol } from "@vscode/debugprotocol";
import { type Notice, ReckonError } from "../../../core/base";
import type { DebugSession, Direction, Move, Position, SourcePlace } from "../../../core/rules";
import { wordNotice } from "../../cli/remedies";
import { type Launch, loadLaunch } from "./launch";
import { Player } from "./player";
import { answerQuestion } from "./questions";
import { VariableTrees } from "./variables";

export const THREAD = 1;

type Evaluation = DebugProtocol.EvaluateResponse["body"];

/** One launched run: its moves as the protocol's events, and its state. Lines and columns count from 1. */
export class Debuggee {
  readonly session: DebugSession;
  readonly trees: VariableTrees;
  /** The editor's id for each of the session's breakpoints. */
  breakpointIds: number[] = [];
  private readonly player: Player;
  private readonly said = new Set<string>();
  private lines: string[] = [];

  static async launch(launch: Launch, send: (event: Event) => void): Promise<Debuggee> {
    return new Debuggee(await loadLaunch(launch), launch, send);
  }

  private constructor(
    readonly loaded: Awaited<ReturnType<typeof loadLaunch>>,
    readonly launch: Launch,
    private readonly send: (event: Event) => void,
  ) {
    this.player = new Player(loaded.request, (line) => this.lines.push(`${line}\n`));
    this.session = this.player.session;
    this.trees = new VariableTrees(this.session);
  }

  async begin(): Promise<void> {
    this.warn(this.loaded.notices);
    if (this.launch.stopOnEntry && !this.launch.noDebug) this.arrive(this.player.enter(), "entry");
    else this.arrive(await this.player.move("continue", "forwards"), this.lastStop("continue"));
  }

  setPaused(isPaused: boolean): void {
    this.player.isPaused = isPaused;
  }

  async move(move: Move, direction: Direction): Promise<void> {
    const { stopped, row } = this.session.position();
    const { error, rows } = this.session.overview();
    const isOver = stopped === "end" && (error !== null || (row ?? 0) + 1 >= rows);
    if (isOver && direction === "forwards") this.end();
    else this.arrive(await this.player.move(move, direction), this.lastStop(move, direction));
  }

  stack(): DebugProtocol.StackFrame[] {
    const { program, request } = this.loaded;
    const { source, error } = this.session.overview();
    const { text, place, row, stopped } = this.session.position();
    const frames = this.session.stack();
    const columnOf = ({ from }: SourcePlace): number =>
      source === request.source
        ? /[^\r\n]*$/.exec(source.slice(Math.max(0, from - 1000), from))![0].length + 1
        : 1;
    const failed = stopped === "end" ? error?.place.line : undefined;
    // The innermost frame stands at the step itself.
    const [innermost, ...outer] = frames;
    const all = [{ name: innermost?.name ?? text, place: place ?? innermost?.place }, ...outer];
    return all.map(({ name, place }, id) => {
      const line = id === 0 ? (failed ?? place?.line) : place?.line;
      const isOutermost = id === all.length - 1;
      return {
        id: id + 1,
        name: isOutermost && request.rows && row !== null ? `${name} (row ${row})` : name,
        source: { name: basename(program), path: program },
        line: line ?? (stopped === "end" ? request.source.trimEnd().split(/\r\n?|\n/).length : 1),
        column: place && place.line === line ? columnOf(place) : 1,
      };
    });
  }

  scopes(frameId: number): DebugProtocol.Scope[] {
    return this.trees.scopes(this.session.stack()[frameId - 1]);
  }

  evaluate({ expression, context, frameId = 1 }: DebugProtocol.EvaluateArguments): Evaluation {
    const line = expression.trim();
    const answer = context === "hover" ? undefined : this.command(line, context === "watch");
    if (answer !== undefined) return { result: answer, variablesReference: 0 };
    const local = this.session.stack()[frameId - 1]?.locals.find(({ name }) => name === line);
    const watch = (frameId > 1 && local) || this.session.watch([line])[0];
    if ("error" in watch) throw new ReckonError(watch.error);
    return { result: watch.text, variablesReference: this.trees.referenceTo(watch.value) };
  }

  /** A watch is evaluated again at each stop, so it may ask but not move. */
  private command(line: string, isWatch: boolean): string | undefined {
    const row = /^row\s+(\d+)$/.exec(line)?.[1];
    if (row === undefined || isWatch) return answerQuestion(this.session, line);
    this.arrive(this.player.jumpToRow(Number(row)), "goto");
    return `Row ${row}.`;
  }

  /** The reason to give for a stop that is no breakpoint. None means that the end is passed. */
  private lastStop(move: Move, direction: Direction = "forwards"): string | undefined {
    if (move !== "continue") return "step";
    if (this.player.isPaused) return "pause";
    if (direction === "backwards") return "entry";
    return this.launch.stopAtEnd && !this.launch.noDebug ? "end" : undefined;
  }

  private arrive({ stopped, breakpoint, text }: Position, usual: string | undefined): void {
    this.trees.forget();
    if (this.lines.length > 0) this.send(new OutputEvent(this.lines.join(""), "stdout"));
    this.lines = [];
    const { error, notices } = this.session.overview();
    if (stopped === "end") this.warn(notices);
    const failure = stopped === "end" && !this.launch.noDebug && error;
    const reason = failure ? "exception" : stopped === "breakpoint" ? stopped : usual;
    if (failure) this.sayOnce(`${wordNotice(failure)}\n`, "stderr");
    if (reason === undefined) return this.end();
    this.send(
      new Event("stopped", {
        reason,
        description: text,
        text: failure ? wordNotice(failure) : undefined,
        threadId: THREAD,
        allThreadsStopped: true,
        hitBreakpointIds: breakpoint === undefined ? undefined : [this.breakpointIds[breakpoint]],
      }),
    );
  }

  private end(): void {
    const { error } = this.session.overview();
    const outputs: string[] = [];
    for (let offset = 0, total = 1; offset < total;) {
      const page = this.session.variables({ offset });
      for (const { role, name, text } of page.items)
        if (role === "output") outputs.push(`${name} = ${text}\n`);
      [offset, total] = [offset + page.items.length, page.total];
    }
    if (error) this.sayOnce(`${wordNotice(error)}\n`, "stderr");
    else if (outputs.length > 0) this.send(new OutputEvent(outputs.join(""), "console"));
    this.send(new ExitedEvent(error ? 1 : 0));
    this.send(new TerminatedEvent());
  }

  private warn(notices: readonly Notice[]): void {
    for (const each of notices) this.sayOnce(`warning: ${wordNotice(each)}\n`, "console");
  }

  private sayOnce(text: string, category: string): void {
    if (!this.said.has(text)) this.send(new OutputEvent(text, category));
    this.said.add(text);
  }
}
