// Finds for each aim the subtlest target that some row meets: in rounds, each with more effort.
import type { Aim, CaseTarget, MutantRunner } from "../../../rules";
import { type Finder, meets, type Row } from "./hunter";
import type { Catch } from "./packer";

const FIRST_TRIES = 6;

export class Pursuit {
  private readonly best = new Map<Aim, Catch>();

  constructor(
    private readonly runner: MutantRunner,
    private readonly hunter: Finder,
  ) {}

  get catches(): Catch[] {
    return [...this.best.values()];
  }

  /** -1 while none is met. */
  levelOf(aim: Aim): number {
    const found = this.best.get(aim);
    return found ? aim.levels.indexOf(found.target) : -1;
  }

  isDone(aim: Aim): boolean {
    return this.levelOf(aim) === aim.levels.length - 1;
  }

  /** The subtlest is mostly easy. If not, the coarsest is next, since what it cannot show nothing can. */
  pursue(aim: Aim, effort: number): void {
    const last = aim.levels.length - 1;
    const reaches = (level: number, rows = effort): boolean => {
      const row = this.hunter.hunt(aim.levels[level], rows);
      if (row) this.keep(aim, row, level);
      return row !== undefined;
    };
    if (this.levelOf(aim) < 0 && last > 0 && reaches(last, Math.min(effort, FIRST_TRIES))) return;
    if (this.levelOf(aim) < 0 && !reaches(0)) return;
    if (this.isDone(aim) || reaches(last)) return;
    while (this.levelOf(aim) + 1 < last) if (!reaches(this.levelOf(aim) + 1)) return;
  }

  /** Takes a row that meets a level, for the subtlest that it meets. */
  keep(aim: Aim, row: Row, level: number): void {
    const isMet = (target: CaseTarget, at: number): boolean =>
      at === level || meets(this.runner, target, row.inputs);
    const target = aim.levels.findLast(isMet)!;
    this.best.set(aim, { aim, target, row });
    this.hunter.remember?.(target, row);
  }
}

/** A side of a boundary at which no output can tell is still to be tried. */
export function unseenAim({ levels, title }: Aim): Aim {
  return { kind: "boundary", title, levels: [{ ...levels.at(-1)!, needs: [], isUnseen: true }] };
}
