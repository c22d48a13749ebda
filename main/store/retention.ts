// What must stay in a project's file, and the removal of the rest.
import type Database from "better-sqlite3";

/** The values of `items.deleted`. An emptied item stays, unseen, while a version of it is needed. */
export const [LIVE, IN_TRASH, EMPTIED] = [0, 1, 2];

/** An item keeps this many of its latest versions, and the last one of this many days of work. */
const LATEST_VERSIONS = 100;
const LATEST_DAYS = 30;

/** A query for each way of referring to a version. Each gives one column, `id`, without nulls. */
const REFERENCES = [
  `SELECT version AS id FROM items WHERE deleted != ${EMPTIED}`,
  `SELECT source AS id FROM sources JOIN versions ON versions.id = sources.version
   JOIN items ON items.id = versions.item WHERE deleted != ${EMPTIED}`,
  `SELECT versions.id FROM versions JOIN items ON items.id = versions.item
   WHERE (label != '' OR kept_for != '') AND deleted != ${EMPTIED}`,
  `SELECT used.value AS id FROM tapes JOIN items ON items.id = tapes.item, json_each(tapes.versions) used
   WHERE deleted != ${EMPTIED} AND used.type = 'integer'`,
];

/** Selects the versions that something still refers to. Whatever removes versions spares these. */
export const NEEDED_VERSIONS = REFERENCES.join(" UNION ALL ");

/** Removes what nothing needs of the items that were emptied from the Trash, or of one of them. */
export function forgetEmptied(database: Database.Database, item?: number): void {
  const isEmptied = `deleted = ${EMPTIED} AND items.id = ${item ?? "items.id"}`;
  const emptied = `SELECT id FROM items WHERE ${isEmptied}`;
  database.exec(`
    DELETE FROM states WHERE item IN (${emptied});
    DELETE FROM versions WHERE item IN (${emptied}) AND id NOT IN (${NEEDED_VERSIONS});
    UPDATE versions SET parent = NULL WHERE item IN (${emptied}) AND parent IS NOT NULL;
    UPDATE items SET version = (SELECT max(id) FROM versions WHERE item = items.id) WHERE ${isEmptied};
    DELETE FROM items WHERE ${isEmptied} AND version IS NULL;`);
}

/** Undo reaches back over the latest versions, and stops where one was removed. */
function thinHistories(database: Database.Database): void {
  const day = "date(created_at / 1000, 'unixepoch', 'localtime')";
  const { changes } = database
    .prepare(
      `WITH ranked AS (
         SELECT id, may_thin,
           row_number() OVER (PARTITION BY item ORDER BY id DESC) AS age,
           row_number() OVER (PARTITION BY item, ${day} ORDER BY id DESC) AS age_in_day,
           dense_rank() OVER (PARTITION BY item ORDER BY ${day} DESC) AS days_back,
           row_number() OVER (PARTITION BY item ORDER BY id) = 1 AS is_first
         FROM versions)
       DELETE FROM versions WHERE id NOT IN (${NEEDED_VERSIONS}) AND id IN (
         SELECT id FROM ranked WHERE may_thin AND NOT is_first AND age > ${LATEST_VERSIONS}
           AND (age_in_day > 1 OR days_back > ${LATEST_DAYS}))`,
    )
    .run();
  if (changes === 0) return;
  database.exec("UPDATE versions SET parent = NULL WHERE parent NOT IN (SELECT id FROM versions)");
}

/** For closing, since a running job may hold the id of an emptied version or an unlisted chunk. */
export function sweep(database: Database.Database): void {
  database.transaction(() => {
    forgetEmptied(database);
    thinHistories(database);
    database.exec("DELETE FROM chunks WHERE id NOT IN (SELECT chunk FROM version_chunks)");
  })();
}
