// What must stay in a project's file, and the removal of the rest.
import type Database from "better-sqlite3";

/** The values of `items.deleted`. An emptied item stays, unseen, while a version of it is needed. */
export const [LIVE, IN_TRASH, EMPTIED] = [0, 1, 2];

/** A query for each way of referring to a version. Each gives one column, `id`, without nulls. */
const REFERENCES = [
  `SELECT version AS id FROM items WHERE deleted != ${EMPTIED}`,
  `SELECT source AS id FROM sources JOIN versions ON versions.id = sources.version
   JOIN items ON items.id = versions.item WHERE deleted != ${EMPTIED}`,
  `SELECT versions.id FROM versions JOIN items ON items.id = versions.item
   WHERE (label != '' OR kept_for != '') AND deleted != ${EMPTIED}`,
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

/** For closing, since a running job may hold the id of an emptied version or an unlisted chunk. */
export function sweep(database: Database.Database): void {
  database.transaction(() => {
    forgetEmptied(database);
    database.exec("DELETE FROM chunks WHERE id NOT IN (SELECT chunk FROM version_chunks)");
  })();
}
