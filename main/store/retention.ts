// What must stay in a project's file, and the removal of the rest.
import type Database from "better-sqlite3";

/** The values of `items.deleted`. An emptied item stays, unseen, while a version of it is needed. */
export const [LIVE, IN_TRASH, EMPTIED] = [0, 1, 2];

/** A query for each way of referring to a version. Each gives one column, `id`, without nulls. */
const REFERENCES = [
  `SELECT version AS id FROM items WHERE deleted != ${EMPTIED}`,
  `SELECT source AS id FROM sources JOIN versions ON versions.id = sources.version
   JOIN items ON items.id = versions.item WHERE deleted != ${EMPTIED}`,
];

/** Selects the versions that something still refers to. Whatever removes versions spares these. */
export const NEEDED_VERSIONS = REFERENCES.join(" UNION ALL ");

/**
 * Removes what was emptied from the Trash, and chunks that no version lists. It is for closing: a
 * running job may hold the ids of either.
 */
export function sweep(database: Database.Database): void {
  const emptied = `SELECT id FROM items WHERE deleted = ${EMPTIED}`;
  database.transaction(() =>
    database.exec(`
      DELETE FROM states WHERE item IN (${emptied});
      DELETE FROM versions WHERE item IN (${emptied}) AND id NOT IN (${NEEDED_VERSIONS});
      UPDATE items SET version = (SELECT max(id) FROM versions WHERE item = items.id)
        WHERE deleted = ${EMPTIED};
      DELETE FROM items WHERE deleted = ${EMPTIED} AND version IS NULL;
      DELETE FROM chunks WHERE id NOT IN (SELECT chunk FROM version_chunks);`),
  )();
}
