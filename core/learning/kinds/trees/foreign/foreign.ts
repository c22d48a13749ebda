import type { ForeignFiles } from "../../kind";
import { readLightGbm } from "./lightgbm";
import { refuse } from "./parts";
import { readXgBoost } from "./xgboost";

const unreadable = (what: string, call: string) => (): never =>
  refuse(`This is ${what}, which Reckon does not read.`, `Write the model with ${call}.`);

/** How each file starts. */
const READERS: [start: RegExp, read: ForeignFiles["read"]][] = [
  [/^tree\r?\nversion=/, readLightGbm],
  [/^\s*\{\s*("version"\s*:\s*\[[\d\s,]*]\s*,\s*)?"learner"\s*:/, readXgBoost],
  [/^\s*\{\s*"name"\s*:\s*"tree"/, unreadable("LightGBM's dump", 'save_model("model.txt")')],
  [/^\s*\[\s*\{\s*"nodeid"/, unreadable("XGBoost's dump", 'save_model("model.json")')],
];

export const foreignFiles: ForeignFiles = {
  recognises: (text) => READERS.some(([start]) => start.test(text)),
  read: (text) => READERS.find(([start]) => start.test(text))![1](text),
};
