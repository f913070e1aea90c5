-- One text for SQLite and PostgreSQL. A migration that has been released is never edited.

CREATE TABLE runs (
    id TEXT PRIMARY KEY,
    -- Set for as long as an equal request may share this run.
    request_hash TEXT UNIQUE,
    -- queued, running, done, failed or cancelled.
    state TEXT NOT NULL,
    -- The lowest turn starts first.
    turn BIGINT NOT NULL,
    address TEXT NOT NULL,
    -- What the run takes in this database.
    bytes BIGINT NOT NULL,
    -- JSON: its limits of time, memory and output.
    allowance TEXT NOT NULL,
    starts BIGINT NOT NULL DEFAULT 0,
    -- A token that is new at each start. Only its holder may write the run's progress and result.
    lease TEXT,
    beats BIGINT NOT NULL DEFAULT 0,
    last_update BIGINT NOT NULL DEFAULT 0,
    -- JSON: why it failed, and the limit at which the engine stopped.
    fault TEXT,
    reached TEXT,
    -- Null until it ends. Then, when it was last asked for.
    used_at BIGINT
);
CREATE INDEX runs_by_state ON runs (state, turn);
CREATE INDEX runs_by_use ON runs (used_at, bytes);

-- In gzip.
CREATE TABLE requests (run TEXT PRIMARY KEY REFERENCES runs ON DELETE CASCADE, body BYTEA NOT NULL);
CREATE TABLE results (run TEXT PRIMARY KEY REFERENCES runs ON DELETE CASCADE, body BYTEA NOT NULL, size BIGINT NOT NULL);

-- The messages of a run's stream, as JSON.
CREATE TABLE updates (
    run TEXT NOT NULL REFERENCES runs ON DELETE CASCADE,
    number BIGINT NOT NULL,
    body TEXT NOT NULL,
    PRIMARY KEY (run, number)
);

-- One person's claim on a run: what the API calls a job.
CREATE TABLE tickets (
    id TEXT PRIMARY KEY,
    run TEXT NOT NULL REFERENCES runs ON DELETE CASCADE,
    seat TEXT NOT NULL,
    address TEXT NOT NULL,
    cancelled BIGINT NOT NULL DEFAULT 0,
    created_at BIGINT NOT NULL,
    ended_at BIGINT
);
CREATE INDEX tickets_by_run ON tickets (run, ended_at);
CREATE INDEX tickets_by_end ON tickets (ended_at);
CREATE INDEX tickets_by_seat ON tickets (seat, created_at);
CREATE INDEX tickets_by_address ON tickets (address, created_at);

-- One row. Whatever admits, cancels or ends a run writes it first, so those take turns.
CREATE TABLE turns (taken BIGINT NOT NULL);
INSERT INTO turns VALUES (0);
