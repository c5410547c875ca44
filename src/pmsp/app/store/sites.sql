-- A list becomes a site: it has a name, any number of files, and a history of its own.
-- Columns named contents and source hold the JSON of `Contents`.

ALTER TABLE files RENAME TO first_files;

-- A file never changes. It is kept while a step or a plan names it.
CREATE TABLE files (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    list_id INTEGER NOT NULL REFERENCES lists ON DELETE CASCADE,
    name TEXT NOT NULL,
    added TEXT NOT NULL,
    content BLOB NOT NULL
);
INSERT INTO files SELECT id, id, file_name, added, content FROM lists JOIN first_files ON id = list_id;
DROP TABLE first_files;

-- The serial orders the steps of a site among those of its scenarios. Steps that share one are one change.
CREATE TABLE site_steps (
    list_id INTEGER NOT NULL REFERENCES lists ON DELETE CASCADE,
    number INTEGER NOT NULL,
    serial INTEGER NOT NULL,
    label TEXT NOT NULL,
    contents TEXT NOT NULL,
    PRIMARY KEY (list_id, number)
);
INSERT INTO site_steps SELECT
    id, 0, 0, '', json_object('files', json_object('list', id), 'reading', json(reading), 'origin', json(origin))
FROM lists;

ALTER TABLE steps ADD serial INTEGER NOT NULL DEFAULT 0;
UPDATE steps SET serial = rowid;

ALTER TABLE lists RENAME file_name TO name;
ALTER TABLE lists ADD step INTEGER NOT NULL DEFAULT 0;
ALTER TABLE lists DROP reading;
ALTER TABLE lists DROP origin;

ALTER TABLE plans RENAME reading TO source;
UPDATE plans SET source = json_object('files', json_object('list', list_id), 'reading', json(source));
-- Whether it goes on from an earlier plan, and whether its notes are worded for the page.
ALTER TABLE plans ADD continues INTEGER NOT NULL DEFAULT 0;
ALTER TABLE plans ADD is_worded INTEGER NOT NULL DEFAULT 0;
UPDATE plans SET continues = made = 'replanned';

-- The order of dates that a file of this shape has proved.
ALTER TABLE answers ADD date_order TEXT NOT NULL DEFAULT '';

-- What has left the app, which undo cannot take back.
CREATE TABLE records (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    list_id INTEGER NOT NULL REFERENCES lists ON DELETE CASCADE,
    kind TEXT NOT NULL,
    content BLOB NOT NULL
);
