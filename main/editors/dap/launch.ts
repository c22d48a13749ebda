// A launch's attributes are the flags of `reckon run`, and the same code reads them.
import { resolve } from "node:path";
import { Command, CommanderError, type Option } from "commander";
import { nearestName, notice, type Notice, ReckonError } from "../../../core/base";
import type { DebugRequest } from "../../../core/usecases";
import { addDebugOptions, type DebugFlags, loadDebugRun } from "../../cli/rules/debugOptions";
import { upTo } from "../../cli/rules/runOptions";
import { fileError } from "../../files/fileError";

/** The attributes that are not flags, as JSON Schema. */
export const OWN_ATTRIBUTES = {
  program: { type: "string", description: "the ruleset" },
  cwd: { type: "string", description: "the folder that relative paths start from" },
  stopOnEntry: { type: "boolean", description: "stop before the first rule" },
  stopAtEnd: { type: "boolean", description: "stop at the end, to ask why or go back" },
};

export interface Launch extends Record<string, unknown> {
  stopOnEntry?: boolean;
  stopAtEnd?: boolean;
  noDebug?: boolean;
}

/** Editors add these to any launch. */
const OF_EDITORS = /^(_|(name|type|request|noDebug|console|mode|env|port|host)$)/;

function runCommand(): Command {
  return addDebugOptions(new Command("launch"))
    .exitOverride()
    .configureOutput({ outputError: () => {} });
}

/** Editors keep `type` for the kind of debugger. */
function attributeOf(option: Option): string {
  return option.name() === "type" ? "columnType" : option.attributeName();
}

/** The flags by the names of their attributes. */
export function launchOptions(): Map<string, Option> {
  const options = runCommand().options.filter(({ negate, long }) => !negate && long !== "--dump");
  return new Map(options.map((option) => [attributeOf(option), option]));
}

/** Reads the ruleset and every file that a launch names. */
export async function loadLaunch(
  launch: Launch,
): Promise<{ program: string; request: DebugRequest; notices: Notice[] }> {
  const { program, cwd } = launch;
  if (typeof program !== "string" || program === "")
    throw new ReckonError('The launch needs "program", the path of a ruleset.');
  if (typeof cwd === "string") enter(cwd);
  const command = runCommand();
  try {
    command.parse([...wordsOf(launch, command), "--", program], { from: "user" });
    const { request, notices } = await loadDebugRun(command, program, command.opts<DebugFlags>());
    const { rows, row } = request;
    return {
      program: resolve(program),
      // Standard input is the editor's, so nobody can be asked.
      request: {
        ...request,
        ask: undefined,
        rows: rows && row !== undefined ? upTo(rows, row) : rows,
      },
      notices: [...misspelt(launch), ...notices],
    };
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    throw new ReckonError(`The launch is at fault: ${error.message.replace(/^error: /, "")}`);
  }
}

function enter(folder: string): void {
  try {
    process.chdir(folder);
  } catch (error) {
    throw fileError(error, folder);
  }
}

function wordsOf(launch: Launch, { options }: Command): string[] {
  const textOf = (value: unknown): string =>
    typeof value === "string" ? value : JSON.stringify(value);
  return options.flatMap((option) => {
    const name = attributeOf(option);
    const value = launch[name];
    if (value === undefined || value === null) return [];
    if (!option.required) {
      if (typeof value !== "boolean") throw new ReckonError(`"${name}" must be true or false.`);
      return value === option.negate ? [] : [option.long!];
    }
    const texts = [value].flat().flatMap((each: unknown) => {
      if (typeof each !== "object" || each === null) return textOf(each);
      return Object.entries(each).map(([key, part]) => `${key}=${textOf(part)}`);
    });
    return texts.flatMap((text) => [option.long!, text]);
  });
}

/** An attribute that is not known may be the editor's own, so only a near miss is spoken of. */
function misspelt(launch: Launch): Notice[] {
  const known = [...Object.keys(OWN_ATTRIBUTES), ...launchOptions().keys()];
  return Object.keys(launch).flatMap((name) => {
    const nearest = !known.includes(name) && !OF_EDITORS.test(name) && nearestName(name, known);
    const message = `The launch's "${name}" is ignored. Did you mean "${nearest}"?`;
    return nearest ? notice("unknown-option", message) : [];
  });
}
