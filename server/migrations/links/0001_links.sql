-- One text for SQLite and PostgreSQL. A migration that has been released is never edited.

-- Parts of session documents, in gzip, by their SHA-256.
CREATE TABLE contents (hash TEXT PRIMARY KEY, body BYTEA NOT NULL);

-- A deleted link keeps its row, and has no contents.
CREATE TABLE links (
    id TEXT PRIMARY KEY,
    files TEXT REFERENCES contents,
    rest TEXT REFERENCES contents,
    size BIGINT NOT NULL,
    key_hash TEXT NOT NULL,
    created_at BIGINT NOT NULL
);
CREATE INDEX links_by_files ON links (files);
CREATE INDEX links_by_rest ON links (rest);

-- Who has shared in the last hour. It does not say what.
CREATE TABLE shares (seat TEXT NOT NULL, address TEXT NOT NULL, bytes BIGINT NOT NULL, created_at BIGINT NOT NULL);
CREATE INDEX shares_by_seat ON shares (seat, created_at, bytes);
CREATE INDEX shares_by_address ON shares (address, created_at, bytes);

-- One row. Every change to the tables above writes it first, so changes take turns.
CREATE TABLE stored (bytes BIGINT NOT NULL);
INSERT INTO stored VALUES (0);
