import type { Block } from "../../language/checked";
import type { Call } from "../agenda/call";
import type { Scene } from "../scene/scene";

/** What a picture shows: a block at a step, with its latest call in that cycle if it has had one. */
export interface BlockAtStep {
  scene: Scene;
  block: Block;
  step: number;
  call: Call | undefined;
}

export type Drawn<Kind> = Kind & { cutShort: boolean };
