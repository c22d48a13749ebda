import { Series, SeriesTable } from "../../../data";

/** A change to a container that can be taken back and made again. */
export interface Patch {
  undo(): void;
  redo(): void;
  /** Called once after a run of `undo` or `redo` calls. */
  settle(): void;
}

/** A change to a list, which starts as a copy and shrinks to the stretch that differs. */
export class ListPatch implements Patch {
  private start = 0;
  /** What the list does not hold at the moment, and how many items stand in its place. */
  private other: unknown[];
  private count = 0;

  constructor(private readonly list: unknown[]) {
    this.other = list.slice();
  }

  /** Called once the change has been made, and before the list changes again. */
  seal(): void {
    const { list, other } = this;
    const shorter = Math.min(list.length, other.length);
    let start = 0;
    let tail = 0;
    while (start < shorter && list[start] === other[start]) start++;
    while (start + tail < shorter && list.at(-1 - tail) === other.at(-1 - tail)) tail++;
    this.start = start;
    this.count = list.length - tail - start;
    this.other = other.slice(start, other.length - tail);
  }

  undo(): void {
    const { list, start, other, count } = this;
    this.count = other.length;
    if (other.length < 1000) {
      this.other = list.splice(start, count, ...other);
      return;
    }
    const tail = list.splice(start + count);
    this.other = list.splice(start);
    for (const item of other.concat(tail)) list.push(item);
  }

  redo(): void {
    this.undo();
  }

  settle(): void {}
}

/** Every change to one series, table or Object. Any version is a checkpoint and the changes since. */
export class ContainerHistory implements Patch {
  private readonly changes: ((() => void) | undefined)[] = [];
  private readonly checkpoints = new Map<number, () => void>();
  private nextCheckpoint = 0;
  private wanted = 0;
  private shown = 0;

  constructor(private readonly target: object) {}

  /** Notes a change that is about to be made. */
  add(again: (() => void) | undefined): void {
    const version = this.changes.length;
    // A copy for as many changes as it has values costs little for each.
    if (version >= this.nextCheckpoint) this.nextCheckpoint = version + 256 + this.checkpoint();
    if (!again) this.nextCheckpoint = 0;
    this.wanted = this.shown = this.changes.push(again);
  }

  /** Called when the run is over. */
  seal(): void {
    this.checkpoint();
  }

  undo(): void {
    this.wanted--;
  }

  redo(): void {
    this.wanted++;
  }

  settle(): void {
    const { wanted, checkpoints, shown } = this;
    let version = wanted;
    while (version !== shown && !checkpoints.has(version)) version--;
    if (version !== shown) checkpoints.get(version)!();
    for (; version < wanted; version++) {
      try {
        this.changes[version]!();
      } catch {
        // It failed in the run too, at the same point.
      }
    }
    this.shown = wanted;
  }

  /** Returns the number of values copied. */
  private checkpoint(): number {
    const { restore, size } = copyOf(this.target);
    this.checkpoints.set(this.changes.length, restore);
    return size;
  }
}

function copyOf(target: object): { restore: () => void; size: number } {
  if (target instanceof Series) {
    const state = target.snapshot();
    return { restore: () => Object.assign(target, Series.restore(state)), size: target.size() };
  }
  if (target instanceof SeriesTable) {
    const state = target.snapshot();
    const size = target.rowCount * state.length;
    return { restore: () => Object.assign(target, SeriesTable.restore(state)), size };
  }
  const map = target as Map<string, unknown>;
  const entries = [...map];
  const restore = (): void => {
    map.clear();
    for (const [name, value] of entries) map.set(name, value);
  };
  return { restore, size: map.size };
}
