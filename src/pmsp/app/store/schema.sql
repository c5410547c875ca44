-- Columns named reading, rules and origin hold JSON. Ids are never used twice, so caches can trust them.

CREATE TABLE lists (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    file_name TEXT NOT NULL,
    added TEXT NOT NULL,
    reading TEXT NOT NULL,
    origin TEXT,
    revision INTEGER NOT NULL DEFAULT 1
);

-- Apart from lists, so that an answer does not write the file again.
CREATE TABLE files (
    list_id INTEGER PRIMARY KEY REFERENCES lists ON DELETE CASCADE,
    content BLOB NOT NULL
);

-- The last answers for each shape of export.
CREATE TABLE answers (
    shape TEXT PRIMARY KEY,
    reading TEXT NOT NULL
);

CREATE TABLE scenarios (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    list_id INTEGER NOT NULL REFERENCES lists ON DELETE CASCADE,
    name TEXT NOT NULL,
    step INTEGER NOT NULL DEFAULT 0,
    revision INTEGER NOT NULL DEFAULT 1
);

-- A plan never changes. Its content is the plan file, packed by zlib.
CREATE TABLE plans (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    list_id INTEGER NOT NULL REFERENCES lists ON DELETE CASCADE,
    made TEXT NOT NULL,
    reading TEXT NOT NULL,
    rules TEXT NOT NULL,
    content BLOB NOT NULL
);

-- A scenario's history. Undo and redo only change scenarios.step.
CREATE TABLE steps (
    scenario_id INTEGER NOT NULL REFERENCES scenarios ON DELETE CASCADE,
    number INTEGER NOT NULL,
    label TEXT NOT NULL,
    rules TEXT NOT NULL,
    plan_id INTEGER REFERENCES plans,
    PRIMARY KEY (scenario_id, number)
);
