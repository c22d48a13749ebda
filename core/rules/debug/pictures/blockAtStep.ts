import type { Block } from "../../language/checked";
import type { Call } from "../recording/blockCall";
import type { Scene } from "../recording/recordedRun";

/** What a picture shows: a block at a step, with its latest call in that cycle if it has had one. */
export interface BlockAtStep {
  scene: Scene;
  block: Block;
  step: number;
  call: Call | undefined;
}

export type Drawn<Kind> = Kind & { cutShort: boolean };
