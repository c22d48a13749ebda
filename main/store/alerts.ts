// What agents keep in a project: their checkpoints, their alerts, and the tapes that explain those.
import type { Alert } from "../../core/agents";
import { tryParseJson } from "../../core/base";
import type { Sql } from "./sql";

/** For each agent, the latest. */
const MOST = { alerts: 10_000, tapes: 100 };

export interface StoredAlert extends Alert {
  id: number;
  /** Its tape is still kept. */
  canOpen: boolean;
}

export interface AgentHistory {
  /** Newest first. */
  alerts: StoredAlert[];
  alertCount: number;
  /** Older ones have been dropped, or soon will be. */
  isFull: boolean;
  /** The next start goes on from where the last stopped. */
  hasPlace: boolean;
}

export interface AgentRecord {
  /** As JSON. Without it the run is a replay, whose alerts last until the next start. */
  checkpoint?: { state: string; owed: string };
  /** An alert is explained by so many `steps` of the tape with that key. */
  alerts: { alert: Alert; tape?: string; steps?: number }[];
  /** `body` is JSON. The `versions` of rules, models and tables that it ran with are kept with it. */
  tapes: { key: string; versions: number[]; body: string }[];
}

export function recordRun(
  sql: Sql,
  item: number,
  { checkpoint, alerts, tapes }: AgentRecord,
): void {
  if (checkpoint)
    sql.run(
      "INSERT OR REPLACE INTO checkpoints VALUES (?, ?, ?)",
      item,
      checkpoint.state,
      checkpoint.owed,
    );
  if (alerts.length === 0) return;
  for (const { key, versions, body } of tapes)
    sql.run(
      "INSERT OR REPLACE INTO tapes VALUES (?, ?, ?, ?)",
      key,
      item,
      JSON.stringify(versions),
      body,
    );
  const insert = sql.database.prepare(
    "INSERT INTO alerts (item, is_replay, body, tape, steps) VALUES (?, ?, ?, ?, ?)",
  );
  for (const { alert, tape = null, steps = null } of alerts.slice(-MOST.alerts))
    insert.run(item, Number(!checkpoint), JSON.stringify(alert), tape, steps);
  for (const table of ["alerts", "tapes"] as const) {
    const newestOld = `SELECT rowid FROM ${table} WHERE item = ? ORDER BY rowid DESC LIMIT 1 OFFSET ${MOST[table]}`;
    sql.run(`DELETE FROM ${table} WHERE item = ? AND rowid <= (${newestOld})`, item, item);
  }
}

/** With `isWhole`, its place and all its alerts; otherwise those of a replay. */
export function forgetRun(sql: Sql, item: number, isWhole: boolean): void {
  if (isWhole) sql.run("DELETE FROM checkpoints WHERE item = ?", item);
  sql.run("DELETE FROM alerts WHERE item = ? AND (is_replay OR ?)", item, Number(isWhole));
  const inUse = "SELECT tape FROM alerts WHERE item = ? AND tape IS NOT NULL";
  sql.run(`DELETE FROM tapes WHERE item = ? AND key NOT IN (${inUse})`, item, item);
}

export function historyOf(sql: Sql, item: number, most: number): AgentHistory {
  const rows = sql.all<{ id: number; body: string; canOpen: number }>(
    `SELECT id, body, EXISTS (SELECT 1 FROM tapes WHERE key = tape) AS canOpen
     FROM alerts WHERE item = ? ORDER BY id DESC LIMIT ?`,
    item,
    most,
  );
  const alerts = rows.flatMap(({ id, body, canOpen }) => {
    const alert = tryParseJson(body) as Alert | undefined;
    return alert?.values ? { ...alert, id, canOpen: canOpen === 1 } : [];
  });
  const [alertCount] = sql.column<number>("SELECT count(*) FROM alerts WHERE item = ?", item);
  const hasPlace = sql.column("SELECT 1 FROM checkpoints WHERE item = ?", item).length > 0;
  return { alerts, alertCount, isFull: alertCount >= MOST.alerts, hasPlace };
}
