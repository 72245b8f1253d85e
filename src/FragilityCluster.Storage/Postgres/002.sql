-- A series is what one model does with any record. Its results are kept in one slot of each of its bundle's packs.
CREATE TABLE series (key TEXT COLLATE "C" PRIMARY KEY, bundle BIGINT NOT NULL, slot INTEGER NOT NULL, checksum BIGINT NOT NULL);

-- The results of a bundle under one record. The mask has a bit for each slot that is filled.
-- The index holds all but the body, so that counting and sweeping need not read the table.
CREATE TABLE packs (
    id BIGINT NOT NULL, mask BIGINT NOT NULL, runs BYTEA NOT NULL, body BYTEA NOT NULL, PRIMARY KEY (id, mask) INCLUDE (runs));

-- The results that format 1 kept. Their series cannot be told from their keys.
CREATE TABLE former_keys (key TEXT COLLATE "C" PRIMARY KEY, bundle BIGINT NOT NULL, slot INTEGER NOT NULL, checksum BIGINT NOT NULL);

-- A unit's token changes whenever it loses a result, so that a worker that started before then cannot call it done.
CREATE TABLE units (
    campaign TEXT COLLATE "C" NOT NULL, unit INTEGER NOT NULL, done INTEGER NOT NULL, token BIGINT NOT NULL,
    tasks INTEGER NOT NULL, kind INTEGER NOT NULL, analysis INTEGER NOT NULL, structure INTEGER NOT NULL, part INTEGER NOT NULL,
    PRIMARY KEY (campaign, unit));

-- A campaign's tasks are listed twice: by unit for the workers, and by case for fits and tables.
CREATE TABLE unit_tasks (
    campaign TEXT COLLATE "C" NOT NULL, unit INTEGER NOT NULL, page BIGINT NOT NULL, tasks BYTEA NOT NULL,
    PRIMARY KEY (campaign, unit, page));
CREATE TABLE case_tasks (
    campaign TEXT COLLATE "C" NOT NULL, analysis INTEGER NOT NULL, structure INTEGER NOT NULL, site INTEGER NOT NULL,
    from_state INTEGER NOT NULL, fits INTEGER NOT NULL, page BIGINT NOT NULL, tasks BYTEA NOT NULL,
    PRIMARY KEY (campaign, analysis, structure, site, from_state, fits, page));

ALTER TABLE external_runs ADD COLUMN checksum BIGINT NOT NULL DEFAULT 0;

-- Hashes and measured numbers do not compress, so the server need not try.
ALTER TABLE packs ALTER COLUMN body SET STORAGE EXTERNAL;
ALTER TABLE unit_tasks ALTER COLUMN tasks SET STORAGE EXTERNAL;
ALTER TABLE case_tasks ALTER COLUMN tasks SET STORAGE EXTERNAL;

-- A row that fits a page stays in it. The server would cut any of over 2 kB into pieces, each with a row and an index entry.
ALTER TABLE packs SET (toast_tuple_target = 8160);
ALTER TABLE unit_tasks SET (toast_tuple_target = 8160);
ALTER TABLE case_tasks SET (toast_tuple_target = 8160);

-- The program repacks the results here.

DROP TABLE manifest;
DROP TABLE results;
