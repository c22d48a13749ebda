// A module of its own, so that a thread which only helps need not load it.
export { runThreadTask } from "../../core/learning";
