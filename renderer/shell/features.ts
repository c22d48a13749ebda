import type { ChosenFile } from "../../main/ipc/grants";
import { call } from "../ipc/gateway";
import { reportError } from "../ui/toasts";
import type { Feature, Page, Section } from "./feature";

const SECTION_ORDER = ["table", "model", "ruleset", "spiking", "agent"];

const features = Object.values(
  import.meta.glob<Feature>("../features/*/feature.ts", { eager: true, import: "default" }),
);

export const sections: Section[] = features
  .flatMap(({ section }) => section ?? [])
  .sort((a, b) => SECTION_ORDER.indexOf(a.kind) - SECTION_ORDER.indexOf(b.kind));

export const pages = new Map<string, Page>(
  features.flatMap(({ pages }) => Object.entries(pages ?? {})),
);

export const featureCommands = features.flatMap(({ commands }) => commands ?? []);

export const startFeatures = (): void => features.forEach(({ start }) => start?.());

/** Opens each file in turn with the feature that suits it best. */
export async function openFiles(files: ChosenFile[]): Promise<void> {
  for (const file of files) await openFile(file).catch(reportError);
}

async function openFile(file: ChosenFile): Promise<unknown> {
  if (/\.reckon$/i.test(file.name)) return call("project.open", { path: file.path });
  const openers = features.flatMap(({ opener }) => opener ?? []);
  const scores = await Promise.all(openers.map((opener) => opener.score(file)));
  return openers[scores.indexOf(Math.max(...scores))].open(file);
}
