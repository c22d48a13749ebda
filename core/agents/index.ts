// Agents: nodes that pass events from sources to outputs.
export { TapeRun } from "./debugging/tapeRun";
export { type Tape, tapeSchema } from "./debugging/tapeSchema";

export { parseAgent, serialiseAgent } from "./definition/agentFile";
export type {
  Agent,
  AgentNode,
  Link,
  NodeType,
  Settings,
  SettingsOf,
  StoredAgent,
  StoredNode,
} from "./definition/agentSchema";
export { MOST_NODES, rowsOfFirstWindow, storedAgentSchema } from "./definition/agentSchema";
export { carriesRows, reaches, refuseAgent, refuseLink } from "./definition/wiringSchema";

export { EventBus } from "./events/bus";
export { type AgentEvent, createEvent } from "./events/event";

export type { Alert } from "./nodes/output";
export type { LiveRules } from "./nodes/ruleset";
export { markTimes } from "./nodes/source";

export { isJsonLine } from "./reading/jsonLine";
export { namesOfNumbers } from "./reading/logLine";
export { likelyCondition, likelyTime } from "./reading/suggestions";
export type { SourceOptions, TextKind } from "./reading/textKind";
export { type SavedReader, TextReader } from "./reading/textReader";

export { type AgentState, agentStateSchema, digestOf, digestOfRows } from "./running/checkpoint";
export { drive, type Keeper } from "./running/drive";
export { type Delivery, type Feed, type Resumption, unreadRows } from "./running/feeds";
export { type AgentView, Monitor, type Trace } from "./running/monitor";
export { Pace, sleep } from "./running/pace";
export { type AgentHost, type Note, noteOf, Pipeline } from "./running/pipeline";
export { readOptionsFor } from "./running/readNeeds";
export { inNode } from "./running/stages";
export { stateKeys } from "./running/stateKeys";
