import { ReckonError } from "../../../base/errors";
import { LimitError } from "../../runtime/errors";

/**
 * Takes the errors of tests. An ordinary one only makes its test unknown. One that must end the
 * run waits here until matching is over, so that no engine is left half updated.
 */
export class Faults {
  private fatal: { error: unknown } | null = null;

  note(error: unknown): void {
    if (error instanceof LimitError || !(error instanceof ReckonError)) this.fatal ??= { error };
  }

  raise(): void {
    if (!this.fatal) return;
    const { error } = this.fatal;
    this.fatal = null;
    throw error;
  }
}
