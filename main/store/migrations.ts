/** "RCKN", in the SQLite header of every project. */
export const APPLICATION_ID = 0x52434b4e;

/** Step n takes a project from format n to n + 1. Released steps never change: add one. */
export const MIGRATIONS: readonly string[] = [
  `CREATE TABLE items (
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
   ) STRICT;`,
];
