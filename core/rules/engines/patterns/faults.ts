import { ReckonError } from "../../../base/errors";
import { LimitError } from "../../runtime/errors";

/**
 * Takes the errors of tests. An ordinary one only makes its test unknown. One that must end the
 * run waits here until matching is over, so that no engine is left half updated.
 */
export class Faults {
  private fatal: { error: unknown } | null = null;

  /** Returns the value of the test that failed. */
  note(error: unknown): null {
    if (error instanceof LimitError || !(error instanceof ReckonError)) this.fatal ??= { error };
    return null;
  }

  raise(): void {
    if (!this.fatal) return;
    const { error } = this.fatal;
    this.fatal = null;
    throw error;
  }
}
