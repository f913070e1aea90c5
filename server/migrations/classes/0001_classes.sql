-- One text for SQLite and PostgreSQL. A migration that has been released is never edited.

CREATE TABLE classes (
    id TEXT PRIMARY KEY,
    code TEXT NOT NULL UNIQUE,
    title TEXT NOT NULL,
    key_hash TEXT NOT NULL,
    is_open BIGINT NOT NULL,
    takes_work BIGINT NOT NULL,
    -- What it takes of the storage. Every change to a class writes this first, so those take turns.
    bytes BIGINT NOT NULL,
    created_at BIGINT NOT NULL
);

CREATE TABLE exercises (
    class TEXT NOT NULL REFERENCES classes ON DELETE CASCADE,
    id TEXT NOT NULL,
    place BIGINT NOT NULL,
    revision BIGINT NOT NULL,
    title TEXT NOT NULL,
    points BIGINT NOT NULL,
    hints BIGINT NOT NULL,
    -- JSON, with the hidden tests and the reference.
    body TEXT NOT NULL,
    PRIMARY KEY (class, id)
);

CREATE TABLE students (
    id TEXT PRIMARY KEY,
    class TEXT NOT NULL REFERENCES classes ON DELETE CASCADE,
    name TEXT NOT NULL,
    folded_name TEXT NOT NULL,
    key_hash TEXT NOT NULL,
    joined_at BIGINT NOT NULL,
    UNIQUE (class, folded_name),
    UNIQUE (class, key_hash)
);

-- A student's state in one exercise. It outlives the exercise, in case that comes back.
CREATE TABLE work (
    student TEXT NOT NULL REFERENCES students ON DELETE CASCADE,
    exercise TEXT NOT NULL,
    class TEXT NOT NULL,
    started_at BIGINT NOT NULL,
    seen_at BIGINT NOT NULL,
    hints BIGINT NOT NULL DEFAULT 0,
    -- JSON: what failed at the latest check in the browser, or grading here.
    failing TEXT,
    hand_ins BIGINT NOT NULL DEFAULT 0,
    -- JSON: the latest hand-in, and its grade.
    files TEXT,
    grade TEXT,
    passed BIGINT,
    -- Set while the hand-in waits for a grade. It is new at each hand-in and regrading, and names the job.
    turn TEXT,
    due_at BIGINT,
    PRIMARY KEY (student, exercise)
);
CREATE INDEX work_by_class ON work (class, exercise);
CREATE INDEX work_by_turn ON work (turn) WHERE turn IS NOT NULL;

CREATE TABLE receipts (
    student TEXT NOT NULL REFERENCES students ON DELETE CASCADE,
    exercise TEXT NOT NULL,
    id TEXT NOT NULL,
    number BIGINT NOT NULL,
    digest TEXT NOT NULL,
    received_at BIGINT NOT NULL,
    PRIMARY KEY (student, exercise, id)
);
