// Remakes what is out of date in a project's folder.
import {
  describeNotice,
  notice,
  type Notice,
  ReckonError,
  suggestName,
  toNotice,
} from "../../../core/base";
import { readOptionsSchema } from "../../../core/data";
import { trainingSettingsSchema } from "../../../core/learning";
import { errorVerdict, type TestSuite } from "../../../core/usecases";
import { readText } from "../../files/readText";
import { Loader } from "../intoStore";
import { BUILT, contentFileOf, EXPORTS, filesOf } from "../layout";
import { fileKey, type Hashes, Lock, PLUGINS, RECIPE } from "../lock";
import { type FolderItem, isMade, itemIn, keyOf } from "../project";
import { readProject } from "../readFolder";
import { hashOf, Root } from "../root";
import { rowsText } from "../rowsFile";
import { exportTarget } from "./makeExports";
import { itemTarget } from "./makeItems";
import { readSuite, testsTarget } from "./makeTests";
import { memoryStore } from "./memoryStore";
import type { Site, Target } from "./target";

export interface BuildOptions {
  /** Remakes even what is up to date. */
  force?: boolean;
  /** Files and folders outside the project's that may be read. */
  allow?: string[];
  /** The files of plug-ins. */
  plugins?: string[];
  /** How long to look for a breach of each ruleset's guarantees. The default is 10. */
  seconds?: number;
  /** Aborting it rejects the promise. What was made by then stays. */
  signal?: AbortSignal;
  /** Before each thing is made. */
  onStart?(step: Pick<BuildStep, "kind" | "name">): void;
}

export interface BuildStep {
  kind: "table" | "model" | "tests" | "export";
  name: string;
  /** `kept` has no recipe that may replace it. `skipped` needs something that failed. */
  status: "made" | "current" | "kept" | "failed" | "skipped";
  /** What changed, or what failed: "recipe", "cases", "file PATH", "table NAME" and the like. */
  because: string[];
  /** Those that were written, named from the folder. */
  files: string[];
  summary?: string;
  error?: Notice;
}

export interface BuildResult {
  /** Nothing failed: no step, no case and no guarantee. */
  ok: boolean;
  steps: BuildStep[];
  /** The verdicts on each ruleset, whether from this build or an earlier one. */
  tests: TestSuite[];
  notices: Notice[];
}

/** It throws only if the folder cannot be read. A step that fails stops just those that need it. */
export async function buildFolder(path: string, options: BuildOptions = {}): Promise<BuildResult> {
  const root = new Root(path, options.allow);
  const project = await readProject(root);
  const { plugins = [], seconds, signal = new AbortController().signal } = options;
  const store = memoryStore();
  const code: Hashes = {};
  if (plugins.length > 0)
    code[PLUGINS] = await hashOf(await Promise.all(plugins.map((file) => readText(file))));
  const job: Site["job"] = () => {
    const kept = new Map<string, { key: unknown; value: unknown }>();
    return {
      store,
      signal,
      progress() {},
      onControl() {},
      untilSaved: (_, save) => save(),
      async remember(slot, key, make) {
        if (!kept.has(slot) || kept.get(slot)!.key !== key)
          kept.set(slot, { key, value: await make() });
        return kept.get(slot)!.value as never;
      },
    };
  };
  const loader = new Loader(store, project, path);
  const site = { root, project, loader, job, plugins, code, seconds };
  return new Build(site, await Lock.read(root), options).all();
}

class Build {
  readonly #steps = new Map<string, BuildStep>();
  readonly #notices: Notice[] = [];
  /** The items that wait for the one at hand. */
  readonly #waiting: string[] = [];

  constructor(
    private readonly site: Site,
    private readonly lock: Lock,
    private readonly options: BuildOptions,
  ) {}

  async all(): Promise<BuildResult> {
    const { project, root } = this.site;
    for (const item of project.items) await this.#item(item);
    const tests: TestSuite[] = [];
    const hasFailed = (suite: TestSuite): boolean =>
      suite.tests.some(({ status }) => status === "failed" || status === "error");
    for (const item of project.items) {
      if (item.kind !== "ruleset") continue;
      const { status, error, because } = await this.#run(testsTarget(item, this.site));
      const message = error ? describeNotice(error) : `It needs the ${because[0]}, which failed.`;
      tests.push(
        status === "made" || status === "current"
          ? await readSuite(item, root)
          : { name: item.name, file: filesOf(item).text, tests: [errorVerdict(message)] },
      );
      this.#explainFailedCases(tests.at(-1)!, because);
    }
    for (const wanted of project.exports ?? []) {
      // Rules that fail their tests are not to be deployed.
      const failed = tests.filter((suite) => suite.name === wanted.rules && hasFailed(suite));
      const blocked = failed.map(({ name }) => `tests ${name}`);
      await this.#run(exportTarget(wanted, this.site), { blocked });
    }
    await this.#forgetTheRest();
    const steps = [...this.#steps.values()];
    const ok = !tests.some(hasFailed) && steps.every(({ status }) => status !== "failed");
    // A ruleset warns alike in its tests, its tables and its exports.
    const notices = new Map(this.#notices.map((each) => [describeNotice(each), each]));
    return { ok, steps, tests, notices: [...notices.values()] };
  }

  /** Cases hold the answers of the model that they were made with. */
  #explainFailedCases({ tests, file }: TestSuite, because: string[]): void {
    if (!tests.some(({ kind, status }) => kind === "case" && status === "failed")) return;
    for (const key of because) {
      const step = this.#steps.get(key);
      if (step?.kind !== "model" || step.status !== "made") continue;
      const message = `The model "${step.name}" was trained again, so cases that expect its earlier answers may fail.`;
      const text = `Review and renew those cases. To decide new rows with an unchanged model, give them a table of their own.`;
      const place = { file: file && this.site.root.pathOf(file) };
      this.#notices.push(notice("trained-again", message, { ...place, remedies: [{ text }] }));
    }
  }

  async #item(item: FolderItem): Promise<void> {
    const key = keyOf(item);
    if ((item.kind !== "table" && item.kind !== "model") || this.#steps.has(key)) return;
    const target = itemTarget(item, this.site);
    this.#waiting.push(key);
    let circle: string[] | undefined;
    for (const need of target.needs) {
      const used = itemIn(this.site.project, need.kind, need.name);
      const at = this.#waiting.indexOf(keyOf(need));
      if (at >= 0) circle = this.#waiting.slice(at, -1);
      else if (used) await this.#item(used);
    }
    this.#waiting.pop();
    await this.#run(target, isMade(item) ? { circle } : { kept: item });
  }

  async #run(
    target: Target,
    {
      blocked = [],
      circle,
      kept,
    }: { blocked?: string[]; circle?: string[]; kept?: FolderItem } = {},
  ): Promise<BuildStep> {
    this.options.signal?.throwIfAborted();
    const { kind, name } = target;
    const step: BuildStep = { kind, name, status: "current", because: [], files: [] };
    const failed = target.needs
      .map(keyOf)
      .filter((key) => ["failed", "skipped"].includes(this.#steps.get(key)?.status ?? ""));
    try {
      if (circle) {
        const way = circle.length > 0 ? `, by way of the ${circle.join(" and the ")}` : "";
        throw new ReckonError(`It would be made from itself${way}.`);
      }
      if (kept) Object.assign(step, await this.#keep(target, kept));
      else if (failed.length + blocked.length > 0)
        Object.assign(step, { status: "skipped", because: [...new Set([...failed, ...blocked])] });
      else Object.assign(step, await this.#make(target));
    } catch (error) {
      this.options.signal?.throwIfAborted();
      if (!(error instanceof ReckonError)) throw error;
      Object.assign(step, { status: "failed", error: this.#about(target, toNotice(error)) });
    }
    await this.lock.save();
    this.#steps.set(`${kind} ${name}`, step);
    return step;
  }

  async #make(target: Target): Promise<Partial<BuildStep>> {
    const { lock, site, options } = this;
    const key = `${target.kind} ${target.name}`;
    for (const { kind, name } of target.needs) {
      if (itemIn(site.project, kind, name)) continue;
      const names = site.project.items.flatMap((item) => (item.kind === kind ? item.name : []));
      const hint = suggestName(name, names);
      throw new ReckonError(`The project has no ${kind} named "${name}".`, { hint });
    }
    const inputs = await target.inputs();
    const isNew = lock.entries.get(key)?.files[target.output] === undefined;
    const lost = (await lock.changedFiles(key)).map(fileKey);
    const because = isNew ? [] : [...lock.knownChanges(key, inputs), ...lost];
    const isCurrent = !isNew && lost.length + lock.changedInputs(key, inputs).length === 0;
    if (isCurrent && !options.force) return {};
    options.onStart?.({ kind: target.kind, name: target.name });
    for (const need of target.needs) await site.loader.load(need);
    const { files, summary, notices } = await target.make();
    await lock.record(key, inputs, files);
    this.#notices.push(...notices.map((each) => this.#about(target, each)));
    return { status: "made", because, files, summary };
  }

  /** Says what has changed since it was made, for as long as that is so. */
  async #keep(target: Target, item: FolderItem): Promise<Partial<BuildStep>> {
    const { lock, site } = this;
    const [key, file] = [keyOf(item), contentFileOf(item)];
    const files = site.root.has(file) ? [] : [file];
    if (files.length > 0) {
      if (item.kind !== "table" || !item.rows) {
        throw new ReckonError(`There is no ${file}, and no recipe that may make it.`);
      }
      await site.root.write(file, rowsText(await item.rows())); // it was built, and is now kept
    }
    const inputs = await target.inputs();
    if (!lock.entries.has(key)) await lock.record(key, inputs, []);
    const because = lock
      .knownChanges(key, inputs)
      .filter((input) => input in inputs && input !== RECIPE && input !== PLUGINS);
    item.changed = because;
    if (because.length > 0) {
      const message = `The ${item.kind} "${item.name}" is kept as it is, although the ${because.join(" and the ")} changed.`;
      const { keep, edited } = item.spec as { keep?: boolean; edited?: boolean };
      const field = edited ? "edited" : keep ? "keep" : undefined;
      const remedies = field ? [{ text: `To have it made again, take out "${field}".` }] : [];
      this.#notices.push(this.#about(target, notice("kept", message, { remedies })));
    }
    return { status: "kept", because, files };
  }

  /** With a file, and with the options of reading and training as a recipe has them. */
  #about({ kind, file }: Target, { place, remedies, ...rest }: Notice): Notice {
    const [field, schema] =
      kind === "model" ? ["settings", trainingSettingsSchema] : ["read", readOptionsSchema];
    const isOfBuild = (name: string): boolean => ["allow", "functions", "engines"].includes(name);
    return {
      ...rest,
      place: { ...place, file: place.file ?? this.site.root.pathOf(file) },
      remedies: remedies.map(({ text, options }) => {
        if (!options || Object.keys(options).some(isOfBuild)) return { text, options };
        const isOfRecipe = kind !== "tests" && schema.safeParse(options).success;
        const fields = Object.entries(options).map(([name, value]) =>
          value === null ? `"${name}"` : `"${name}": ${JSON.stringify(value)}`,
        );
        const given =
          kind === "export"
            ? fields.join(", ")
            : isOfRecipe && `"${field}": { ${fields.join(", ")} }`;
        const how = given ? ` (in ${file}: ${given})` : "";
        return { text: `${text.replace(/\.$/, "")}${how}.` };
      }),
    };
  }

  /** What no recipe makes any more goes, unless someone has changed it. */
  async #forgetTheRest(): Promise<void> {
    const { lock, site } = this;
    const rest = [...lock.entries].filter(([key]) => !this.#steps.has(key));
    for (const [key] of rest) lock.entries.delete(key);
    const wanted = new Set([...lock.entries.values()].flatMap(({ files }) => Object.keys(files)));
    for (const [file, hash] of rest.flatMap(([, { files }]) => Object.entries(files))) {
      const isOwn = [BUILT, EXPORTS].includes(file.split("/")[0]) && !wanted.has(file);
      if (isOwn && (await site.root.hash(file)) === hash) await site.root.remove(file);
    }
    await lock.save();
  }
}
