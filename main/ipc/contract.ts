// Everything that passes between the window and the rest of the app.
import type { Notice } from "../../core/base";
import type { ItemLists, StateChange } from "../store/types";
import { agentCalls } from "./calls/agents";
import { backtestCalls } from "./calls/backtest";
import { dataCalls } from "./calls/data";
import { debugCalls } from "./calls/debug";
import { exportCalls } from "./calls/exports";
import { folderCalls, folderLinkCalls } from "./calls/folder";
import { fuzzyCalls } from "./calls/fuzzy";
import { copyCalls, exampleCalls, itemCalls } from "./calls/items";
import { linkedCalls } from "./calls/linked";
import { networkCalls } from "./calls/networks";
import { questionCalls } from "./calls/questions";
import { reportCalls } from "./calls/reports";
import { rulesetCalls } from "./calls/rulesets";
import { runCalls } from "./calls/runs";
import { appCalls, fileCalls, projectCalls, type ProjectInfo } from "./calls/shell";
import { spikingCalls } from "./calls/spiking";
import { stepCalls } from "./calls/steps";
import type { ChosenFile } from "./grants";

/** Quick calls, which do no work of their own. */
export const mainCalls = {
  ...appCalls,
  ...projectCalls,
  ...fileCalls,
  ...itemCalls,
  ...linkedCalls,
  ...folderLinkCalls,
};
export type MainCalls = typeof mainCalls;

/** Calls that run core, always in a job process. */
export const workCalls = {
  ...dataCalls,
  ...stepCalls,
  ...networkCalls,
  ...rulesetCalls,
  ...runCalls,
  ...fuzzyCalls,
  ...debugCalls,
  ...questionCalls,
  ...backtestCalls,
  ...spikingCalls,
  ...agentCalls,
  ...exportCalls,
  ...reportCalls,
  ...copyCalls,
  ...folderCalls,
  ...exampleCalls,
};
export type WorkCalls = typeof workCalls;

/** `process` is the window's name for a job process, which starts at its first use. */
export type Request =
  | { type: "call"; name: string; input: unknown }
  | { type: "work"; name: string; input: unknown; process: string; task: number }
  | { type: "control"; name: string; control: unknown; process: string; task: number }
  | { type: "end"; process: string };

export type Reply = { value: unknown } | { fault: Notice } | { cancelled: true };

export type WindowEvent =
  | { type: "progress"; task: number; progress: unknown }
  | ({ type: "items"; states: StateChange[] } & ItemLists)
  | { type: "project"; project: ProjectInfo }
  | { type: "command"; id: string }
  | { type: "files"; files: ChosenFile[] }
  | { type: "fault"; fault: Notice }
  | { type: "flush" };

/** What the preload script gives the window as `window.reckon`. */
export interface Bridge {
  request(request: Request): Promise<Reply>;
  listen(receive: (event: WindowEvent) => void): void;
  /** Lets the window use files that were dropped on it. */
  acceptDrop(files: File[]): Promise<ChosenFile[]>;
}
