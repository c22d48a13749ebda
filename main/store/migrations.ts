import type Database from "better-sqlite3";
import { fireAllStoredPolicies, markKeptSpellings, widenRowWindows } from "./changedDefaults";
import { checksumOf } from "./versions";

/** "RCKN", in the SQLite header of every project. */
export const APPLICATION_ID = 0x52434b4e;

/** SQL, a function that rewrites stored values, or several steps in order. */
export type Step = string | ((database: Database.Database) => void) | readonly Step[];

const FORMAT_1 = `CREATE TABLE items (
     id INTEGER PRIMARY KEY AUTOINCREMENT,
     kind TEXT NOT NULL,
     name TEXT NOT NULL,
     version INTEGER,
     deleted INTEGER NOT NULL DEFAULT 0
   ) STRICT;
   CREATE UNIQUE INDEX items_by_name ON items (kind, name) WHERE NOT deleted;

   CREATE TABLE versions (
     id INTEGER PRIMARY KEY AUTOINCREMENT,
     item INTEGER NOT NULL REFERENCES items ON DELETE CASCADE,
     parent INTEGER,
     created_at INTEGER NOT NULL,
     note TEXT NOT NULL,
     caption TEXT NOT NULL,
     arrays TEXT NOT NULL,
     body TEXT NOT NULL
   ) STRICT;
   CREATE INDEX versions_by_item ON versions (item);

   CREATE TABLE chunks (
     id INTEGER PRIMARY KEY AUTOINCREMENT,
     hash BLOB NOT NULL UNIQUE,
     bytes BLOB NOT NULL
   ) STRICT;

   CREATE TABLE version_chunks (
     version INTEGER NOT NULL REFERENCES versions ON DELETE CASCADE,
     position INTEGER NOT NULL,
     chunk INTEGER NOT NULL REFERENCES chunks,
     PRIMARY KEY (version, position)
   ) STRICT, WITHOUT ROWID;
   CREATE INDEX version_chunks_by_chunk ON version_chunks (chunk);

   CREATE TABLE states (
     item INTEGER NOT NULL,
     key TEXT NOT NULL,
     value TEXT NOT NULL,
     PRIMARY KEY (item, key)
   ) STRICT;`;

/** A function here also runs on an empty project, and must leave alone what it cannot read. */
const FORMAT_2: Step[] = [
  // The Trash.
  `ALTER TABLE items ADD COLUMN deleted_at INTEGER;
   UPDATE items SET deleted_at = unixepoch() * 1000 WHERE deleted;`,

  // What each version was made from. Format 1 has that only in a model's record of its training.
  `ALTER TABLE versions ADD COLUMN same_as INTEGER;
   CREATE TABLE sources (
     version INTEGER NOT NULL REFERENCES versions ON DELETE CASCADE,
     role TEXT NOT NULL,
     source INTEGER NOT NULL REFERENCES versions ON DELETE CASCADE,
     PRIMARY KEY (version, role)
   ) STRICT, WITHOUT ROWID;
   CREATE INDEX sources_by_source ON sources (source);
   WITH roles (role, path) AS (VALUES ('rows', '$.run.data.version'), ('test', '$.run.test.version'))
   INSERT INTO sources
     SELECT made.id, role, source.id
     FROM items CROSS JOIN versions made ON made.item = items.id CROSS JOIN roles
       CROSS JOIN versions source ON source.id = iif(json_valid(made.body), made.body ->> path, NULL)
     WHERE kind = 'model';`,

  // A table's list of renamed columns, from the choices that it keeps for a reload.
  `UPDATE versions SET body = json_set(body, '$.renames', json((
     SELECT json_group_array(json_array(value ->> 'column', value ->> 'name'))
     FROM json_each(body, '$.origin.choices') WHERE iif(type = 'object', value ->> 'kind', '') = 'rename')))
   WHERE instr(body, '"kind":"rename"') AND json_valid(body)
     AND item IN (SELECT id FROM items WHERE kind = 'table');`,

  // The versions that are kept for good: the user's name for one, and what it was used for.
  `ALTER TABLE versions ADD COLUMN label TEXT NOT NULL DEFAULT '';
   ALTER TABLE versions ADD COLUMN kept_for TEXT NOT NULL DEFAULT '';
   CREATE INDEX kept_versions ON versions (item) WHERE label != '' OR kept_for != '';`,

  widenRowWindows,
  markKeptSpellings,
  fireAllStoredPolicies,

  // What agents keep: their place and state, their alerts, and the tapes that explain those.
  `CREATE TABLE checkpoints (
     item INTEGER PRIMARY KEY REFERENCES items ON DELETE CASCADE,
     state TEXT NOT NULL,
     owed TEXT NOT NULL
   ) STRICT;
   CREATE TABLE alerts (
     id INTEGER PRIMARY KEY AUTOINCREMENT,
     item INTEGER NOT NULL REFERENCES items ON DELETE CASCADE,
     is_replay INTEGER NOT NULL,
     body TEXT NOT NULL,
     tape TEXT,
     steps INTEGER
   ) STRICT;
   CREATE INDEX alerts_by_item ON alerts (item);
   CREATE TABLE tapes (
     key TEXT PRIMARY KEY,
     item INTEGER NOT NULL REFERENCES items ON DELETE CASCADE,
     versions TEXT NOT NULL,
     body TEXT NOT NULL
   ) STRICT;
   CREATE INDEX tapes_by_item ON tapes (item);`,
];

/** After every step that rewrites a body. Versions from format 1 are never thinned. */
const CHECKSUMS: Step = (database) => {
  database.function("checksum_of", checksumOf);
  database.exec(`ALTER TABLE versions ADD COLUMN checksum BLOB;
    ALTER TABLE versions ADD COLUMN may_thin INTEGER NOT NULL DEFAULT 1;
    UPDATE versions SET checksum = checksum_of(arrays, body), may_thin = 0;`);
};

/** Step n takes a project from format n to n + 1. Released steps never change. */
export const MIGRATIONS: readonly Step[] = [FORMAT_1, [FORMAT_2, CHECKSUMS]];

export function applyStep(database: Database.Database, step: Step): void {
  if (typeof step === "string") database.exec(step);
  else if (typeof step === "function") step(database);
  else for (const each of step) applyStep(database, each);
}
