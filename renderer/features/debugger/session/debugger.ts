import { type Ref, shallowRef, watch } from "vue";
import { type Notice, toNotice } from "../../../../core/base";
import type { Change, Difference, TestView } from "../../../../core/rules";
import type { Moment, Recorded } from "../../../../main/ipc/calls/debug";
import type { Topic, Travel } from "../../../../main/ipc/debugSchema";
import { Cancelled } from "../../../ipc/gateway";
import { type Session, useSession } from "../../../ipc/work";
import { reportError } from "../../../ui/toasts";
import type { DebugNotes } from "./stored";

/** Where a new recording opens. */
interface Opening {
  row?: number;
  topic?: Topic;
  /** Leaves the cursor where the session has put it. */
  stays?: boolean;
}

/**
 * The window's side of a recorded run: the cursor, and what is being asked. It knows nothing of
 * where the run came from. Make it in a component's set-up, as its process ends with the component.
 */
export class Debugger {
  readonly session: Session = useSession();
  readonly recorded = shallowRef<Recorded>();
  readonly moment = shallowRef<Moment>();
  readonly isRecording = shallowRef(false);
  /** Why there is no recording. */
  readonly fault = shallowRef<Notice>();
  /** What the user asked about. Without it, the current rule is explained. */
  readonly topic = shallowRef<Topic>();
  /** The moment that the explanation is for, while its links lead the cursor elsewhere. */
  readonly explainedAt = shallowRef<Moment>();
  /** The tests of the rule that is being explained, to be drawn over the source. */
  readonly explainedTests = shallowRef<TestView[]>([]);
  readonly difference = shallowRef<Difference>();
  readonly breakpointProblems = shallowRef<(string | null)[]>([]);
  /** A place in the recorded source that should be scrolled into view. */
  readonly revealed = shallowRef<{ from: number }>();
  private queue: Promise<unknown> = Promise.resolve();

  constructor(readonly notes: Ref<DebugNotes>) {
    const send = (): void => void this.inTurn(() => this.sendBreakpoints()).catch(reportError);
    watch(() => notes.value.breakpoints, send, { deep: true });
  }

  /** `record` makes the session's process hold a recording, or gives nothing if it cannot yet. */
  open(
    record: (session: Session) => Promise<Recorded | undefined>,
    opening: Opening = {},
  ): Promise<void> {
    if (this.isRecording.value) this.session.end();
    return this.inTurn(async () => {
      this.clear();
      this.topic.value = opening.topic;
      this.isRecording.value = true;
      try {
        this.recorded.value = await record(this.session);
        if (!this.recorded.value) return;
        await this.sendBreakpoints();
        await this.arrive(opening);
      } catch (error) {
        this.clear();
        if (!(error instanceof Cancelled)) this.fault.value = toNotice(error);
      } finally {
        this.isRecording.value = false;
      }
    });
  }

  go(travel: Travel): Promise<void> {
    return this.inTurn(() => this.travel(travel)).catch(reportError);
  }

  jump(step: number): Promise<void> {
    return this.go({ to: "step", step });
  }

  /** What became of a rule or a value is most often known only there. */
  finishRow(): Promise<void> {
    if (this.recorded.value?.overview.rows === 0) return this.go({ to: "here" });
    return this.go({ to: "row", row: this.moment.value?.position.row ?? 0, end: true });
  }

  /** Jumps, and leaves the explanation as it is. */
  visit(step: number): Promise<void> {
    return this.inTurn(() => this.travel({ to: "step", step }, true)).catch(reportError);
  }

  ask(topic: Topic | undefined): void {
    this.topic.value = topic;
    this.explainedAt.value = this.moment.value;
  }

  /** Runs again with these changes in place of the earlier ones. If it throws, nothing has changed. */
  replay(changes: Change[], source = this.recorded.value?.overview.source ?? ""): Promise<void> {
    return this.inTurn(async () => {
      this.isRecording.value = true;
      try {
        const { difference, ...recorded } = await this.session.call(
          "debug.replay",
          { changes, source },
          { title: "Replaying" },
        );
        this.recorded.value = recorded;
        await this.sendBreakpoints();
        await this.travel({ to: "here" });
        this.difference.value = difference;
      } catch (error) {
        if (error instanceof Cancelled) this.clear();
        throw error;
      } finally {
        this.isRecording.value = false;
      }
    });
  }

  /** Replays with one more change. */
  change(change: Change): Promise<void> {
    return this.replay([...(this.recorded.value?.overview.changes ?? []), change]);
  }

  private async arrive({ row, topic, stays }: Opening): Promise<void> {
    const { error, rows } = this.recorded.value!.overview;
    const isBeforeError = row !== undefined && row < (error?.place.row ?? 0);
    if (stays || (error && !isBeforeError) || rows === 0) return this.travel({ to: "here" });
    if (
      !topic &&
      row === undefined &&
      this.notes.value.breakpoints.some(({ disabled }) => !disabled)
    )
      return this.travel({ to: "next", move: "continue", direction: "forwards" });
    return this.travel({ to: "row", row: row ?? 0, end: topic !== undefined });
  }

  private async travel(travel: Travel, keepsExplanation = false): Promise<void> {
    if (!this.recorded.value) return;
    // A far row has to be recorded first.
    const title = travel.to === "row" ? `Going to row ${travel.row}` : undefined;
    const { recorded, ...moment } = await this.session
      .call("debug.go", { travel }, { title })
      .catch((error: unknown) => {
        if (error instanceof Cancelled) this.clear();
        throw error;
      });
    if (recorded) this.recorded.value = recorded;
    this.moment.value = moment;
    if (!keepsExplanation) this.explainedAt.value = moment;
  }

  private async sendBreakpoints(): Promise<void> {
    if (!this.recorded.value) return;
    const { breakpoints, text } = this.notes.value;
    this.breakpointProblems.value = await this.session.call("debug.setBreakpoints", {
      breakpoints,
      text,
    });
  }

  private clear(): void {
    this.recorded.value = this.moment.value = this.explainedAt.value = undefined;
    this.difference.value = this.fault.value = undefined;
    this.breakpointProblems.value = [];
    this.explainedTests.value = [];
  }

  /** Keys that are pressed in quick succession take effect in order. */
  private inTurn(task: () => Promise<void>): Promise<void> {
    const done = this.queue.then(task);
    this.queue = done.catch(() => undefined);
    return done;
  }
}
