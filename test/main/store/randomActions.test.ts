// Random actions on a real project, against a plain record of what must remain.
import { expect, test } from "vitest";
import { Random } from "../../../core/base/random";
import { cellsOf } from "../../../core/data/columns";
import { openRun } from "../../../core/usecases/runRules";
import { defaultSetup } from "../../../main/ipc/runSetupSchema";
import { loadRequest } from "../../../main/jobs/handlers/runs/loadRequest";
import { loadTable } from "../../../main/store/tables";
import { Project } from "../../support/project";
import { scratchFolder } from "../../support/scratch";

const ACTIONS = 300;
const scratch = scratchFolder();

/** A table's version. `own` marks the columns that the user has named, and `heading` is the file's. */
interface Sheet {
  names: string[];
  columns: number[][];
  own: boolean[];
  heading: string[];
}

const rulesText = (table: string, factor: number) => `ruleset R {
  variables { Table t = new Table(${JSON.stringify(table)}); Double total; } // new Table("A")
  outputs { total };
  void process() using Script { : total = ${factor} * t.column(t.columnNames()[0]).sum(); }
}`;

class User {
  project: Project;
  random;
  /** By id: kind, name, place (sidebar, trash or gone), and what the kind holds. */
  items = new Map();
  private count = 0;

  constructor(seed: number) {
    this.random = new Random(seed);
    this.project = new Project(scratch.path(`${seed}.reckon`));
  }

  get store() {
    return this.project.store;
  }

  below = (limit: number) => this.random.below(limit);
  pick = (list) => list[this.below(list.length)];
  all = (kind?: string, place = "sidebar") =>
    [...this.items.values()].filter(
      (item) => item.place === place && item.kind === (kind ?? item.kind),
    );
  tables = () => this.all("table").filter(({ file }) => file);
  named = (kind: string, name: string, place?: string) =>
    this.all(kind, place).find((item) => item.name === name);
  /** Few, so that they collide. */
  someName = () => this.pick(["A", "B", "C", 'say "hi"', "a\\b", "Ünï"]);
  sheetOf = (table): Sheet => table.history[table.at];
  versionOf = ({ id }) => this.store.getItem(id).version;

  /** What a result that was made from it depends on. */
  contentOf = (item) => item.factor ?? this.sheetOf(item);

  freeName(kind: string, wanted: string) {
    let name = wanted;
    for (let copy = 2; this.named(kind, name); copy++) name = `${wanted} ${copy}`;
    return name;
  }

  add({ id, kind }, wanted: string, rest: object) {
    this.items.set(id, { ...rest, id, kind, name: this.freeName(kind, wanted), place: "sidebar" });
  }

  advance(table, sheet: Sheet) {
    table.history = [...table.history.slice(0, table.at + 1), sheet];
    table.at++;
  }

  writeFile(path: string, names: string[]) {
    const columns = names.map(() => Array.from({ length: 30 }, () => this.below(900) + 0.5));
    const lines = columns[0].map((_, row) => columns.map((column) => column[row]).join());
    return { path: scratch.write(path, [names.join(), ...lines].join("\n")), columns };
  }

  /** Each returns false if the project has nothing to do it to. */
  actions = {
    import: async () => {
      const [file, names, name] = [`${this.count++}.csv`, ["x", "y", "z"], this.someName()];
      const { path, columns } = this.writeFile(file, names);
      const item = await this.project.import(path, name);
      const sheet = { names, columns, own: [false, false, false], heading: [...names] };
      this.add(item, name, { file, history: [sheet], at: 0 });
      this.store.setState(item.id, "time", { time: "x", tests: [{ column: "z", window: 7 }] });
    },
    editCell: async (table = this.pick(this.tables())) => {
      if (!table) return false;
      const sheet = structuredClone(this.sheetOf(table));
      const [column, row, value] = [this.below(3), this.below(30), 1000.5 + this.count++];
      const edit = {
        kind: "cells",
        rows: [row],
        columns: [sheet.names[column]],
        texts: [[`${value}`]],
      };
      await this.project.work("data.edit", { item: table.id, edit });
      sheet.columns[column][row] = value;
      this.advance(table, sheet);
    },
    renameColumn: async (table = this.pick(this.tables())) => {
      if (!table) return false;
      const sheet = structuredClone(this.sheetOf(table));
      const [column, name] = [this.below(3), `own${this.count++}`];
      const edit = { kind: "rename", column: sheet.names[column], name };
      await this.project.work("data.edit", { item: table.id, edit });
      [sheet.names[column], sheet.own[column]] = [name, true];
      this.advance(table, sheet);
    },
    reload: async (table = this.pick(this.tables())) => {
      if (!table) return false;
      const sheet = structuredClone(this.sheetOf(table));
      const column = this.below(6);
      if (column < 3) sheet.heading = sheet.heading.with(column, `filed${this.count++}`);
      if (column < 3 && !sheet.own[column])
        sheet.names = sheet.names.with(column, sheet.heading[column]);
      const { path, columns } = this.writeFile(table.file, sheet.heading);
      await this.project.import(path, table.name, this.versionOf(table));
      this.advance(table, { ...sheet, columns });
    },
    undo: (table = this.pick(this.tables().filter(({ at }) => at > 0))) => {
      if (!table) return false;
      this.store.selectVersion(this.store.readVersion(this.versionOf(table)).parent);
      table.at--;
    },
    redo: (table = this.pick(this.tables().filter(({ at, history }) => history[at + 1]))) => {
      if (!table) return false;
      const current = this.versionOf(table);
      this.store.selectVersion(
        this.store.listVersions(table.id).find(({ parent }) => parent === current).id,
      );
      table.at++;
    },
    writeRules: (table = this.pick(this.tables())) => {
      if (!table) return false;
      const [name, body] = [this.someName(), { text: rulesText(table.name, 1) }];
      const item = this.store.createItem("ruleset", name, { body });
      const time = this.sheetOf(table).names[1];
      this.store.setState(item.id, "run", { ...defaultSetup(), table: table.id, time });
      this.add(item, name, { asksFor: table.name, factor: 1, runsOver: table.id });
    },
    type: (rules = this.pick(this.all("ruleset"))) => {
      if (!rules) return false;
      rules.factor = 1 + this.count++;
      const body = { text: rulesText(rules.asksFor, rules.factor) };
      this.store.addVersion(rules.id, { body, note: "Edited" }, { coalesce: true });
    },
    run: async (rules = this.pick(this.all("ruleset"))) => {
      const asked = rules && this.named("table", rules.asksFor);
      const over = rules && this.items.get(rules.runsOver);
      if (!asked?.file || over.place !== "sidebar") return false;
      const setup = { ...defaultSetup(), mode: "table", table: over.id };
      const input = { item: rules.id, text: rulesText(rules.asksFor, rules.factor), setup };
      const report = await this.project.work("runs.run", { ...input, plugins: [], startedAt: 0 });
      const total = rules.factor * this.sheetOf(asked).columns[0].reduce((a, b) => a + b);
      const { names, columns } = this.sheetOf(over);
      const sheet = { names: [...names, "total"], columns: [...columns, Array(30).fill(total)] };
      const from = [rules, asked, over].map((item) => [item.id, this.contentOf(item)]);
      this.add(report.table.item, `${rules.name} on ${over.name}`, {
        history: [sheet],
        at: 0,
        from,
        total,
      });
    },
    train: async (table = this.pick(this.tables())) => {
      if (!table) return false;
      const [sheet, into] = [this.sheetOf(table), this.someName()];
      const settings = { targets: [sheet.names[2]], epochs: 1, hidden: [] };
      const input = { table: this.versionOf(table), settings, into };
      this.add(await this.project.work("networks.train", input), into, { table: table.id, sheet });
    },
    rename: (item = this.pick(this.all())) => {
      if (!item) return false;
      const name = this.someName();
      const rename = () => this.store.renameItem(item.id, name);
      if ((this.named(item.kind, name) ?? item) !== item) return expect(rename).toThrow(/taken/);
      rename();
      const inTrash = this.named("table", item.name, "trash") ? [] : this.all("ruleset", "trash");
      for (const rules of [...this.all("ruleset"), ...inTrash])
        if (item.kind === "table" && rules.asksFor === item.name) rules.asksFor = name;
      item.name = name;
    },
    duplicate: (item = this.pick(this.all())) => {
      if (!item) return false;
      const unwritten = item.kind === "table" && { history: [this.sheetOf(item)], at: 0 };
      this.add(this.store.duplicateItem(item.id), item.name, { ...item, ...unwritten });
    },
    delete: (item = this.pick(this.all())) => {
      if (!item) return false;
      const users = this.store.listUses().filter((use) => use.used === item.id && !use.column);
      expect(new Set(users.map(({ user }) => user.id))).toEqual(new Set(this.dependantsOf(item)));
      this.store.deleteItem(item.id);
      item.place = "trash";
    },
    restore: (item = this.pick(this.all(undefined, "trash"))) => {
      if (!item) return false;
      this.store.restoreItem(item.id);
      Object.assign(item, { name: this.freeName(item.kind, item.name), place: "sidebar" });
    },
    emptyTrash: () => {
      const doomed = this.all(undefined, "trash").filter(() => this.below(2) === 0);
      if (doomed.length === 0) return false;
      this.store.emptyTrash(doomed.map(({ id }) => id));
      for (const item of doomed) item.place = "gone";
    },
    restart: () => this.project.restart({ crash: this.below(3) === 0 }),
  };

  dependantsOf({ id, kind, name }) {
    const uses = (user) =>
      [user.runsOver, user.table, ...(user.from ?? []).map(([source]) => source)].includes(id) ||
      (kind === "table" && user.asksFor === name);
    return this.all()
      .filter(uses)
      .map((user) => user.id);
  }

  async expectSheet(version: number, { names, columns }: Sheet) {
    const table = await loadTable(this.store, version);
    expect(table.columns.map((column) => [column.name, cellsOf(column)])).toEqual(
      names.map((name, at) => [name, columns[at]]),
    );
  }

  /** A result is run again from what it recorded, whatever has become of those items. */
  async repeat({ id, total }) {
    const { body, sources } = this.store.readVersion(this.versionOf({ id }));
    const { text } = this.store.readVersion(
      sources.find(({ role }) => role === "rules").version,
    ).body;
    const { request } = await loadRequest(this.store, {
      ...body.ran,
      text,
      plugins: [],
      pinned: sources,
    });
    expect(openRun(request).all().outputs.total).toBe(total);
  }

  async check() {
    const results = this.all("table").filter(({ from }) => from);
    const isChanged = ([id, content]) =>
      this.items.get(id).place === "sidebar" && this.contentOf(this.items.get(id)) !== content;
    const stale = results.filter(({ from }) => from.some(isChanged)).map(({ id }) => id);
    expect(new Set(this.store.listAll().stale)).toEqual(new Set(stale));
    if (results.length > 0 && this.below(4) === 0) await this.repeat(this.pick(results));

    const brief = (items) => items.map(({ id, kind, name }) => [id, kind, name]).sort();
    expect(brief(this.store.listItems())).toEqual(brief(this.all()));
    expect(brief(this.store.listTrash())).toEqual(brief(this.all(undefined, "trash")));
    for (const { id, kind, version } of [...this.store.listItems(), ...this.store.listTrash()]) {
      const item = this.items.get(id);
      const { body } = this.store.readVersion(version);
      if (kind === "model") await this.expectSheet(body.run.data.version, item.sheet);
      if (kind === "table") {
        const sheet = this.sheetOf(item);
        await this.expectSheet(version, sheet);
        if (item.from) continue;
        const tests = [{ column: sheet.names[2], window: 7 }];
        expect(this.store.getState(id, "time")).toEqual({ time: sheet.names[0], tests });
      }
      if (kind === "ruleset") {
        expect(body.text).toBe(rulesText(item.asksFor, item.factor));
        const { names } = this.sheetOf(this.items.get(item.runsOver));
        expect(this.store.getState(id, "run").time).toBe(names[1]);
      }
    }
  }
}

test.each([1, 2, 3])(
  "random actions lose nothing (seed %i)",
  { timeout: 180_000 },
  async (seed) => {
    const user = new User(seed);
    // Without this the project would only grow.
    const names = [...Object.keys(user.actions), "delete", "delete", "delete", "emptyTrash"];
    const log: string[] = [];
    while (log.length < ACTIONS) {
      const name = user.pick(names);
      if ((await user.actions[name]()) === false) continue;
      log.push(name);
      await user.check().catch((error) => {
        error.message += ` after ${log.length} actions, ending in ${log.slice(-5).join(", ")}`;
        throw error;
      });
    }
    expect(new Set(log)).toEqual(new Set(names));

    for (const { id } of user.all()) user.store.deleteItem(id);
    user.store.emptyTrash(user.store.listTrash().map(({ id }) => id));
    user.project.restart();
    for (const table of ["items", "versions", "chunks", "sources", "states"])
      expect(user.project.database.prepare(`SELECT * FROM ${table}`).all()).toEqual([]);
    user.project.close();
  },
);
