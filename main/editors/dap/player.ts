import { setImmediate } from "node:timers/promises";
import type { DebugSession, Direction, Move, Position } from "../../../core/rules";
import { type DebugRequest, startDebugSession } from "../../../core/usecases";

/**
 * Plays a recorded run as if it were live. It goes on into rows that the recording lacks, and
 * prints each line when the cursor first passes it.
 */
export class Player {
  readonly session: DebugSession;
  /** While it is set, a move ends at the next recording. */
  isPaused = false;
  private readonly rowCount: number;
  /** How many lines were printed. Each fresh row is a recording, with a count of its own. */
  private readonly printed = new Map<number, number>();
  private row: number;

  constructor(
    private readonly request: DebugRequest,
    private readonly print: (line: string) => void,
  ) {
    this.session = startDebugSession(request);
    this.rowCount = this.session.overview().rows;
    this.row = request.row ?? 0;
    if (request.row === undefined) this.session.jump(0);
    else this.toStartOf(request.row);
  }

  /** Goes to where the first block is entered. */
  enter(): Position {
    let position = this.session.position();
    while (position.kind !== "enter" && position.stopped !== "end")
      position = this.session.move("into", "forwards");
    this.flush();
    return position;
  }

  async move(move: Move, direction: Direction): Promise<Position> {
    for (;;) {
      const position = this.session.move(move, direction);
      this.flush();
      const next = (position.row ?? 0) + 1;
      if (position.stopped === "end" && next < this.rowCount && !this.session.overview().error)
        this.toStartOf(next);
      else if (position.stopped === "start" && this.request.fresh && this.row > 0) {
        this.toStartOf(this.row - 1);
        this.session.jump(Infinity);
      } else return position;
      await setImmediate();
      if (move !== "continue" || this.isPaused)
        return { ...this.session.position(), stopped: "step" };
    }
  }

  /** Goes to a row, once its inputs are set. */
  jumpToRow(row: number): Position {
    this.toStartOf(row);
    return this.enter();
  }

  /** Goes to the step before a row's inputs are set, so that no breakpoint in the row is passed. */
  private toStartOf(row: number): void {
    let position = this.session.jumpToRow(row);
    this.row = row;
    while (position.row === row && position.kind !== "cycle" && position.step > 0)
      position = this.session.jump(position.step - 1);
    // What `init` prints is in the recording of every fresh row.
    if (this.request.fresh && this.printed.size > 0 && !this.printed.has(row))
      this.printed.set(row, this.session.printed({ limit: 0 }).total);
  }

  private flush(): void {
    const recording = this.request.fresh ? this.row : 0;
    for (let offset = this.printed.get(recording) ?? 0; ;) {
      const { items } = this.session.printed({ offset, limit: Infinity });
      this.printed.set(recording, (offset += items.length));
      if (items.length === 0) return;
      for (const { line } of items) this.print(line);
    }
  }
}
