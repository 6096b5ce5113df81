SET statement_timeout = 0;
SET lock_timeout = 0;
SET idle_in_transaction_session_timeout = 0;
SET client_encoding = 'UTF8';
SET standard_conforming_strings = on;
SELECT pg_catalog.set_config('search_path', '', false);
SET check_function_bodies = false;
SET xmloption = content;
SET client_min_messages = warning;
SET row_security = off;
SET default_tablespace = '';
SET default_table_access_method = heap;
CREATE TABLE public.accounts (
    id bigint NOT NULL,
    name text NOT NULL,
    fold text NOT NULL,
    password_hash text NOT NULL,
    created double precision NOT NULL,
    moderator boolean DEFAULT false NOT NULL,
    skeleton text DEFAULT ''::text NOT NULL
);
CREATE TABLE public.alembic_version (
    version_num character varying(32) NOT NULL
);
CREATE TABLE public.audit (
    id bigint NOT NULL,
    at double precision NOT NULL,
    moderator text NOT NULL,
    action text NOT NULL,
    target text NOT NULL,
    detail text NOT NULL
);
CREATE TABLE public.bindings (
    game text NOT NULL,
    name text NOT NULL,
    fold text NOT NULL,
    public_key bytea NOT NULL,
    skeleton text DEFAULT ''::text NOT NULL
);
CREATE TABLE public.blocks (
    owner text NOT NULL,
    key text NOT NULL,
    name text NOT NULL
);
CREATE TABLE public.counters (
    name text NOT NULL,
    value bigint NOT NULL
);
CREATE TABLE public.deliveries (
    target text NOT NULL,
    match_id bigint NOT NULL,
    attempts integer NOT NULL,
    due double precision NOT NULL
);
CREATE TABLE public.entrants (
    tournament_id bigint NOT NULL,
    number integer NOT NULL,
    name text NOT NULL,
    owner text NOT NULL,
    withdrawn text
);
CREATE TABLE public.hubs (
    id integer NOT NULL,
    commits bigint NOT NULL,
    evicted boolean NOT NULL
);
CREATE TABLE public.matches (
    id bigint NOT NULL,
    game text NOT NULL,
    options json NOT NULL,
    status text NOT NULL,
    resumable boolean NOT NULL,
    rated boolean NOT NULL,
    started double precision NOT NULL,
    ended double precision,
    result json,
    hub integer NOT NULL,
    clock text DEFAULT 'none'::text NOT NULL,
    held_since double precision,
    awaited integer,
    spent bigint
);
CREATE TABLE public.members (
    group_key text NOT NULL,
    account_id bigint NOT NULL,
    group_name text NOT NULL,
    name_digest text NOT NULL,
    id_digest text NOT NULL,
    row_digest text NOT NULL
);
CREATE TABLE public.notices (
    id bigint NOT NULL,
    kind text NOT NULL,
    subject text NOT NULL,
    text text NOT NULL
);
CREATE TABLE public.pairings (
    tournament_id bigint NOT NULL,
    number integer NOT NULL,
    round integer NOT NULL,
    players text NOT NULL,
    match_id bigint,
    verdict text,
    points text,
    reason text
);
CREATE TABLE public.ratings (
    owner text NOT NULL,
    game text NOT NULL,
    name text NOT NULL,
    fold text NOT NULL,
    mu double precision NOT NULL,
    sigma double precision NOT NULL,
    wins integer NOT NULL,
    draws integer NOT NULL,
    losses integer NOT NULL,
    listed boolean NOT NULL,
    sure boolean DEFAULT false NOT NULL
);
CREATE TABLE public.reviews (
    match_id bigint NOT NULL,
    positions json NOT NULL
);
CREATE TABLE public.rulings (
    tournament_id bigint NOT NULL,
    number integer NOT NULL,
    "time" double precision NOT NULL,
    text text NOT NULL
);
CREATE TABLE public.sanctions (
    kind text NOT NULL,
    key text NOT NULL,
    target text NOT NULL,
    reason text NOT NULL,
    moderator text NOT NULL,
    since double precision NOT NULL,
    until double precision
);
CREATE TABLE public.searches (
    owner text NOT NULL,
    game text NOT NULL,
    request text,
    match_id bigint,
    since double precision NOT NULL
);
CREATE TABLE public.seats (
    match_id bigint NOT NULL,
    seat integer NOT NULL,
    name text NOT NULL,
    owner text NOT NULL,
    rating integer,
    change integer
);
CREATE TABLE public.secrets (
    name text NOT NULL,
    value bytea NOT NULL
);
CREATE TABLE public.sessions (
    digest bytea NOT NULL,
    fold text NOT NULL,
    password_hash text NOT NULL,
    expires double precision NOT NULL
);
CREATE TABLE public.steps (
    match_id bigint NOT NULL,
    number integer NOT NULL,
    seat integer NOT NULL,
    move text,
    departure text,
    "time" bigint,
    time_left bigint
);
CREATE TABLE public.tokens (
    id bigint NOT NULL,
    account_id bigint NOT NULL,
    digest bytea NOT NULL,
    label text NOT NULL,
    created double precision NOT NULL
);
CREATE TABLE public.tournaments (
    id bigint NOT NULL,
    game text NOT NULL,
    title text NOT NULL,
    format text NOT NULL,
    stage text NOT NULL,
    options json NOT NULL,
    seats integer NOT NULL,
    clock text NOT NULL,
    games integer NOT NULL,
    rounds integer,
    wait double precision NOT NULL,
    open_entry boolean NOT NULL,
    duration double precision,
    ends double precision,
    note text NOT NULL,
    revision integer NOT NULL,
    adopted integer NOT NULL,
    absences json NOT NULL
);
INSERT INTO public.accounts VALUES (1, 'Alice', 'alice', '$argon2id$v=19$m=65536,t=3,p=4$inzsi8IQnhMrgT76UH4ZfA$+vTyOctP+0LuGJeQRIPMcGEL/Jpoh/2j9kFmFA1rHvY', 1800000072, false, 'allce');
INSERT INTO public.accounts VALUES (2, 'Zoe', 'zoe', '$argon2id$v=19$m=65536,t=3,p=4$Rv+APBGkkKikPSE1zkJQSA$CqKPg6HWT6iEi1vWjbzm6RzgNap9Y4lRPAuzajWcj54', 1800000072, false, 'zoe');
INSERT INTO public.alembic_version VALUES ('0007');
INSERT INTO public.counters VALUES ('hubs', 1);
INSERT INTO public.counters VALUES ('matches', 300);
INSERT INTO public.counters VALUES ('tournaments', 5);
INSERT INTO public.counters VALUES ('accounts', 2);
INSERT INTO public.counters VALUES ('tokens', 2);
INSERT INTO public.entrants VALUES (1, 0, 'ann', 'name:ann', NULL);
INSERT INTO public.entrants VALUES (1, 1, 'ben', 'name:ben', NULL);
INSERT INTO public.entrants VALUES (1, 2, 'cat', 'name:cat', NULL);
INSERT INTO public.entrants VALUES (1, 3, 'dan', 'name:dan', 'absent');
INSERT INTO public.entrants VALUES (2, 0, 'ann', 'name:ann', NULL);
INSERT INTO public.entrants VALUES (2, 1, 'dan', 'name:dan', NULL);
INSERT INTO public.entrants VALUES (2, 2, 'eve', 'name:eve', NULL);
INSERT INTO public.entrants VALUES (2, 3, 'ben', 'name:ben', NULL);
INSERT INTO public.entrants VALUES (2, 4, 'cat', 'name:cat', NULL);
INSERT INTO public.entrants VALUES (3, 0, 'eve', 'name:eve', NULL);
INSERT INTO public.entrants VALUES (3, 1, 'dan', 'name:dan', NULL);
INSERT INTO public.entrants VALUES (3, 2, 'ann', 'name:ann', NULL);
INSERT INTO public.entrants VALUES (3, 3, 'cat', 'name:cat', NULL);
INSERT INTO public.entrants VALUES (3, 4, 'ben', 'name:ben', NULL);
INSERT INTO public.entrants VALUES (4, 0, 'ann', 'name:ann', NULL);
INSERT INTO public.entrants VALUES (4, 1, 'ben', 'name:ben', NULL);
INSERT INTO public.entrants VALUES (4, 2, 'cat', 'name:cat', 'organiser');
INSERT INTO public.entrants VALUES (5, 0, 'ann', 'name:ann', NULL);
INSERT INTO public.entrants VALUES (5, 1, 'ben', 'name:ben', NULL);
INSERT INTO public.hubs VALUES (1, 310, false);
INSERT INTO public.matches VALUES (4, 'othello', '{}', 'finished', false, true, 1800000001, 1800000001.25, '{"ranks": [0, 1], "reason": "resigned", "scores": [3, 3]}', 1, 'none', NULL, NULL, NULL);
INSERT INTO public.matches VALUES (7, 'othello', '{}', 'finished', false, true, 1800000001.25, 1800000002.25, '{"ranks": [0, 1], "reason": "resigned", "scores": [3, 3]}', 1, 'none', NULL, NULL, NULL);
INSERT INTO public.matches VALUES (10, 'othello', '{}', 'finished', false, true, 1800000002.25, 1800000003.25, '{"ranks": [1, 0], "reason": "resigned", "scores": [3, 3]}', 1, 'none', NULL, NULL, NULL);
INSERT INTO public.matches VALUES (13, 'othello', '{}', 'finished', false, true, 1800000003.25, 1800000004.25, '{"ranks": [1, 0], "reason": "resigned", "scores": [3, 3]}', 1, 'none', NULL, NULL, NULL);
INSERT INTO public.matches VALUES (16, 'othello', '{}', 'finished', false, true, 1800000004.25, 1800000005.25, '{"ranks": [0, 1], "reason": "resigned", "scores": [3, 3]}', 1, 'none', NULL, NULL, NULL);
INSERT INTO public.matches VALUES (21, 'othello', '{}', 'finished', false, true, 1800000005.25, 1800000006.25, '{"ranks": [1, 0], "reason": "resigned", "scores": [3, 3]}', 1, 'none', NULL, NULL, NULL);
INSERT INTO public.matches VALUES (42, 'othello', '{}', 'finished', false, true, 1800000016, 1800000016.75, '{"ranks": [1, 0], "reason": "resigned", "scores": [3, 3]}', 1, 'none', NULL, NULL, NULL);
INSERT INTO public.matches VALUES (43, 'othello', '{}', 'finished', false, true, 1800000016, 1800000016.75, '{"ranks": [1, 0], "reason": "resigned", "scores": [3, 3]}', 1, 'none', NULL, NULL, NULL);
INSERT INTO public.matches VALUES (48, 'othello', '{}', 'finished', false, true, 1800000016.75, 1800000017.75, '{"ranks": [0, 1], "reason": "resigned", "scores": [3, 3]}', 1, 'none', NULL, NULL, NULL);
INSERT INTO public.matches VALUES (50, 'othello', '{}', 'finished', false, true, 1800000016.75, 1800000017.75, '{"ranks": [0, 1], "reason": "resigned", "scores": [3, 3]}', 1, 'none', NULL, NULL, NULL);
INSERT INTO public.matches VALUES (53, 'othello', '{}', 'finished', false, true, 1800000017.75, 1800000018.75, '{"ranks": [1, 0], "reason": "resigned", "scores": [3, 3]}', 1, 'none', NULL, NULL, NULL);
INSERT INTO public.matches VALUES (57, 'othello', '{}', 'finished', false, true, 1800000017.75, 1800000018.75, '{"ranks": [1, 0], "reason": "resigned", "scores": [3, 3]}', 1, 'none', NULL, NULL, NULL);
INSERT INTO public.matches VALUES (60, 'othello', '{}', 'finished', false, true, 1800000018.75, 1800000019.75, '{"ranks": [0, 1], "reason": "resigned", "scores": [3, 3]}', 1, 'none', NULL, NULL, NULL);
INSERT INTO public.matches VALUES (64, 'othello', '{}', 'finished', false, true, 1800000018.75, 1800000019.75, '{"ranks": [0, 1], "reason": "resigned", "scores": [3, 3]}', 1, 'none', NULL, NULL, NULL);
INSERT INTO public.matches VALUES (66, 'othello', '{}', 'finished', false, true, 1800000019.75, 1800000020.75, '{"ranks": [0, 1], "reason": "resigned", "scores": [3, 3]}', 1, 'none', NULL, NULL, NULL);
INSERT INTO public.matches VALUES (69, 'othello', '{}', 'finished', false, true, 1800000019.75, 1800000020.75, '{"ranks": [0, 1], "reason": "resigned", "scores": [3, 3]}', 1, 'none', NULL, NULL, NULL);
INSERT INTO public.matches VALUES (74, 'othello', '{}', 'finished', false, true, 1800000020.75, 1800000021.75, '{"ranks": [1, 0], "reason": "resigned", "scores": [3, 3]}', 1, 'none', NULL, NULL, NULL);
INSERT INTO public.matches VALUES (76, 'othello', '{}', 'finished', false, true, 1800000020.75, 1800000021.75, '{"ranks": [1, 0], "reason": "resigned", "scores": [3, 3]}', 1, 'none', NULL, NULL, NULL);
INSERT INTO public.matches VALUES (83, 'othello', '{}', 'finished', false, true, 1800000027, 1800000027, '{"ranks": [0, 1], "reason": "resigned", "scores": [3, 3]}', 1, 'none', NULL, NULL, NULL);
INSERT INTO public.matches VALUES (84, 'othello', '{}', 'finished', false, true, 1800000027, 1800000027, '{"ranks": [0, 1], "reason": "resigned", "scores": [3, 3]}', 1, 'none', NULL, NULL, NULL);
INSERT INTO public.matches VALUES (89, 'othello', '{}', 'finished', false, true, 1800000027, 1800000028, '{"ranks": [1, 0], "reason": "resigned", "scores": [3, 3]}', 1, 'none', NULL, NULL, NULL);
INSERT INTO public.matches VALUES (91, 'othello', '{}', 'finished', false, true, 1800000027, 1800000028, '{"ranks": [1, 0], "reason": "resigned", "scores": [3, 3]}', 1, 'none', NULL, NULL, NULL);
INSERT INTO public.matches VALUES (95, 'othello', '{}', 'finished', false, true, 1800000028, 1800000029, '{"ranks": [0, 1], "reason": "resigned", "scores": [3, 3]}', 1, 'none', NULL, NULL, NULL);
INSERT INTO public.matches VALUES (101, 'othello', '{}', 'finished', false, true, 1800000029, 1800000030, '{"ranks": [1, 0], "reason": "resigned", "scores": [3, 3]}', 1, 'none', NULL, NULL, NULL);
INSERT INTO public.matches VALUES (105, 'othello', '{}', 'finished', false, true, 1800000030, 1800000031, '{"ranks": [0, 1], "reason": "resigned", "scores": [3, 3]}', 1, 'none', NULL, NULL, NULL);
INSERT INTO public.matches VALUES (111, 'othello', '{}', 'finished', false, true, 1800000031, 1800000032, '{"ranks": [1, 0], "reason": "resigned", "scores": [3, 3]}', 1, 'none', NULL, NULL, NULL);
INSERT INTO public.matches VALUES (118, 'othello', '{}', 'finished', false, true, 1800000037, 1800000037.25, '{"ranks": [0, 1], "reason": "resigned", "scores": [3, 3]}', 1, 'none', NULL, NULL, NULL);
INSERT INTO public.matches VALUES (121, 'othello', '{}', 'finished', false, true, 1800000037.25, 1800000038.25, '{"ranks": [1, 0], "reason": "resigned", "scores": [3, 3]}', 1, 'none', NULL, NULL, NULL);
INSERT INTO public.matches VALUES (124, 'othello', '{}', 'finished', false, true, 1800000038.25, 1800000039.25, '{"ranks": [1, 0], "reason": "resigned", "scores": [3, 3]}', 1, 'none', NULL, NULL, NULL);
INSERT INTO public.matches VALUES (129, 'othello', '{}', 'finished', false, true, 1800000039.25, 1800000040.25, '{"ranks": [0, 1], "reason": "resigned", "scores": [3, 3]}', 1, 'none', NULL, NULL, NULL);
INSERT INTO public.matches VALUES (131, 'othello', '{}', 'finished', false, true, 1800000040.25, 1800000041.25, '{"ranks": [1, 0], "reason": "resigned", "scores": [3, 3]}', 1, 'none', NULL, NULL, NULL);
INSERT INTO public.matches VALUES (135, 'othello', '{}', 'finished', false, true, 1800000041.25, 1800000042.25, '{"ranks": [0, 1], "reason": "resigned", "scores": [3, 3]}', 1, 'none', NULL, NULL, NULL);
INSERT INTO public.matches VALUES (138, 'othello', '{}', 'finished', false, true, 1800000042.25, 1800000043.25, '{"ranks": [1, 0], "reason": "resigned", "scores": [3, 3]}', 1, 'none', NULL, NULL, NULL);
INSERT INTO public.matches VALUES (143, 'othello', '{}', 'finished', false, true, 1800000043.25, 1800000044.25, '{"ranks": [0, 1], "reason": "resigned", "scores": [3, 3]}', 1, 'none', NULL, NULL, NULL);
INSERT INTO public.matches VALUES (145, 'othello', '{}', 'finished', false, true, 1800000044.25, 1800000045.25, '{"ranks": [1, 0], "reason": "resigned", "scores": [3, 3]}', 1, 'none', NULL, NULL, NULL);
INSERT INTO public.matches VALUES (149, 'othello', '{}', 'finished', false, true, 1800000045.25, 1800000046.25, '{"ranks": [0, 1], "reason": "resigned", "scores": [3, 3]}', 1, 'none', NULL, NULL, NULL);
INSERT INTO public.matches VALUES (152, 'othello', '{}', 'finished', false, true, 1800000046.25, 1800000047.25, '{"ranks": [1, 0], "reason": "resigned", "scores": [3, 3]}', 1, 'none', NULL, NULL, NULL);
INSERT INTO public.matches VALUES (157, 'othello', '{}', 'finished', false, true, 1800000047.25, 1800000048.25, '{"ranks": [0, 1], "reason": "resigned", "scores": [3, 3]}', 1, 'none', NULL, NULL, NULL);
INSERT INTO public.matches VALUES (159, 'othello', '{}', 'finished', false, true, 1800000048.25, 1800000049.25, '{"ranks": [1, 0], "reason": "resigned", "scores": [3, 3]}', 1, 'none', NULL, NULL, NULL);
INSERT INTO public.matches VALUES (163, 'othello', '{}', 'finished', false, true, 1800000049.25, 1800000050.25, '{"ranks": [0, 1], "reason": "resigned", "scores": [3, 3]}', 1, 'none', NULL, NULL, NULL);
INSERT INTO public.matches VALUES (166, 'othello', '{}', 'finished', false, true, 1800000050.25, 1800000051.25, '{"ranks": [1, 0], "reason": "resigned", "scores": [3, 3]}', 1, 'none', NULL, NULL, NULL);
INSERT INTO public.matches VALUES (171, 'othello', '{}', 'finished', false, true, 1800000051.25, 1800000052.25, '{"ranks": [0, 1], "reason": "resigned", "scores": [3, 3]}', 1, 'none', NULL, NULL, NULL);
INSERT INTO public.matches VALUES (173, 'othello', '{}', 'finished', false, true, 1800000052.25, 1800000053.25, '{"ranks": [1, 0], "reason": "resigned", "scores": [3, 3]}', 1, 'none', NULL, NULL, NULL);
INSERT INTO public.matches VALUES (177, 'othello', '{}', 'finished', false, true, 1800000053.25, 1800000054.25, '{"ranks": [0, 1], "reason": "resigned", "scores": [3, 3]}', 1, 'none', NULL, NULL, NULL);
INSERT INTO public.matches VALUES (180, 'othello', '{}', 'finished', false, true, 1800000054.25, 1800000055.25, '{"ranks": [1, 0], "reason": "resigned", "scores": [3, 3]}', 1, 'none', NULL, NULL, NULL);
INSERT INTO public.matches VALUES (185, 'othello', '{}', 'finished', false, true, 1800000055.25, 1800000056.25, '{"ranks": [0, 1], "reason": "resigned", "scores": [3, 3]}', 1, 'none', NULL, NULL, NULL);
INSERT INTO public.matches VALUES (187, 'othello', '{}', 'finished', false, true, 1800000056.25, 1800000057.25, '{"ranks": [1, 0], "reason": "resigned", "scores": [3, 3]}', 1, 'none', NULL, NULL, NULL);
INSERT INTO public.matches VALUES (191, 'othello', '{}', 'finished', false, true, 1800000057.25, 1800000058.25, '{"ranks": [0, 1], "reason": "resigned", "scores": [3, 3]}', 1, 'none', NULL, NULL, NULL);
INSERT INTO public.matches VALUES (194, 'othello', '{}', 'finished', false, true, 1800000058.25, 1800000059.25, '{"ranks": [1, 0], "reason": "resigned", "scores": [3, 3]}', 1, 'none', NULL, NULL, NULL);
INSERT INTO public.matches VALUES (199, 'othello', '{}', 'finished', false, true, 1800000059.25, 1800000060.25, '{"ranks": [0, 1], "reason": "resigned", "scores": [3, 3]}', 1, 'none', NULL, NULL, NULL);
INSERT INTO public.matches VALUES (201, 'othello', '{}', 'finished', false, true, 1800000060.25, 1800000061.25, '{"ranks": [1, 0], "reason": "resigned", "scores": [3, 3]}', 1, 'none', NULL, NULL, NULL);
INSERT INTO public.matches VALUES (205, 'othello', '{}', 'finished', false, true, 1800000061.25, 1800000062.25, '{"ranks": [0, 1], "reason": "resigned", "scores": [3, 3]}', 1, 'none', NULL, NULL, NULL);
INSERT INTO public.matches VALUES (208, 'othello', '{}', 'finished', false, true, 1800000062.25, 1800000063.25, '{"ranks": [1, 0], "reason": "resigned", "scores": [3, 3]}', 1, 'none', NULL, NULL, NULL);
INSERT INTO public.matches VALUES (213, 'othello', '{}', 'finished', false, true, 1800000063.25, 1800000064.25, '{"ranks": [0, 1], "reason": "resigned", "scores": [3, 3]}', 1, 'none', NULL, NULL, NULL);
INSERT INTO public.matches VALUES (215, 'othello', '{}', 'finished', false, true, 1800000064.25, 1800000065.25, '{"ranks": [1, 0], "reason": "resigned", "scores": [3, 3]}', 1, 'none', NULL, NULL, NULL);
INSERT INTO public.matches VALUES (219, 'othello', '{}', 'finished', false, true, 1800000065.25, 1800000066.25, '{"ranks": [0, 1], "reason": "resigned", "scores": [3, 3]}', 1, 'none', NULL, NULL, NULL);
INSERT INTO public.matches VALUES (223, 'connect4', '{}', 'playing', true, true, 1800000072, NULL, NULL, 1, '5+3', NULL, NULL, NULL);
INSERT INTO public.pairings VALUES (1, 3, 1, '[1,2]', 4, NULL, NULL, NULL);
INSERT INTO public.pairings VALUES (1, 7, 2, '[0,1]', 7, NULL, NULL, NULL);
INSERT INTO public.pairings VALUES (1, 11, 3, '[2,0]', 10, NULL, NULL, NULL);
INSERT INTO public.pairings VALUES (1, 8, 2, '[1,0]', 13, NULL, NULL, NULL);
INSERT INTO public.pairings VALUES (1, 12, 3, '[0,2]', 16, NULL, NULL, NULL);
INSERT INTO public.pairings VALUES (1, 4, 1, '[2,1]', 21, NULL, NULL, NULL);
INSERT INTO public.pairings VALUES (1, 1, 1, '[0,3]', NULL, 'forfeit', '[1,0]', 'forfeit');
INSERT INTO public.pairings VALUES (1, 5, 2, '[3,2]', NULL, 'forfeit', '[0,1]', 'forfeit');
INSERT INTO public.pairings VALUES (1, 6, 2, '[2,3]', NULL, 'forfeit', '[1,0]', 'forfeit');
INSERT INTO public.pairings VALUES (1, 9, 3, '[1,3]', NULL, 'forfeit', '[1,0]', 'forfeit');
INSERT INTO public.pairings VALUES (1, 10, 3, '[3,1]', NULL, 'forfeit', '[0,1]', 'forfeit');
INSERT INTO public.pairings VALUES (1, 2, 1, '[3,0]', NULL, 'ruled', '[0.5,0.5]', 'a power cut');
INSERT INTO public.pairings VALUES (2, 5, 1, '[4]', NULL, 'bye', '[2]', '');
INSERT INTO public.pairings VALUES (2, 1, 1, '[0,2]', 42, NULL, NULL, NULL);
INSERT INTO public.pairings VALUES (2, 3, 1, '[3,1]', 43, NULL, NULL, NULL);
INSERT INTO public.pairings VALUES (2, 4, 1, '[1,3]', 48, NULL, NULL, NULL);
INSERT INTO public.pairings VALUES (2, 2, 1, '[2,0]', 50, NULL, NULL, NULL);
INSERT INTO public.pairings VALUES (2, 10, 2, '[3]', NULL, 'bye', '[2]', '');
INSERT INTO public.pairings VALUES (2, 6, 2, '[1,2]', 53, NULL, NULL, NULL);
INSERT INTO public.pairings VALUES (2, 8, 2, '[0,4]', 57, NULL, NULL, NULL);
INSERT INTO public.pairings VALUES (2, 7, 2, '[2,1]', 60, NULL, NULL, NULL);
INSERT INTO public.pairings VALUES (2, 9, 2, '[4,0]', 64, NULL, NULL, NULL);
INSERT INTO public.pairings VALUES (2, 15, 3, '[0]', NULL, 'bye', '[2]', '');
INSERT INTO public.pairings VALUES (2, 11, 3, '[2,3]', 66, NULL, NULL, NULL);
INSERT INTO public.pairings VALUES (2, 13, 3, '[1,4]', 69, NULL, NULL, NULL);
INSERT INTO public.pairings VALUES (2, 14, 3, '[4,1]', 74, NULL, NULL, NULL);
INSERT INTO public.pairings VALUES (2, 12, 3, '[3,2]', 76, NULL, NULL, NULL);
INSERT INTO public.pairings VALUES (3, 1, 1, '[3,4]', 83, NULL, NULL, NULL);
INSERT INTO public.pairings VALUES (3, 3, 2, '[1,2]', 84, NULL, NULL, NULL);
INSERT INTO public.pairings VALUES (3, 2, 1, '[4,3]', 89, NULL, NULL, NULL);
INSERT INTO public.pairings VALUES (3, 4, 2, '[2,1]', 91, NULL, NULL, NULL);
INSERT INTO public.pairings VALUES (3, 5, 2, '[0,3]', 95, NULL, NULL, NULL);
INSERT INTO public.pairings VALUES (3, 6, 2, '[3,0]', 101, NULL, NULL, NULL);
INSERT INTO public.pairings VALUES (3, 7, 3, '[0,1]', 105, NULL, NULL, NULL);
INSERT INTO public.pairings VALUES (3, 8, 3, '[1,0]', 111, NULL, NULL, NULL);
INSERT INTO public.pairings VALUES (4, 1, 1, '[1,0]', 118, NULL, NULL, NULL);
INSERT INTO public.pairings VALUES (4, 2, 1, '[0,1]', 121, NULL, NULL, NULL);
INSERT INTO public.pairings VALUES (4, 3, 2, '[2,1]', 124, NULL, NULL, NULL);
INSERT INTO public.pairings VALUES (4, 4, 2, '[1,2]', 129, NULL, NULL, NULL);
INSERT INTO public.pairings VALUES (4, 5, 3, '[0,1]', 131, NULL, NULL, NULL);
INSERT INTO public.pairings VALUES (4, 6, 3, '[1,0]', 135, NULL, NULL, NULL);
INSERT INTO public.pairings VALUES (4, 7, 4, '[2,1]', 138, NULL, NULL, NULL);
INSERT INTO public.pairings VALUES (4, 8, 4, '[1,2]', 143, NULL, NULL, NULL);
INSERT INTO public.pairings VALUES (4, 9, 5, '[0,1]', 145, NULL, NULL, NULL);
INSERT INTO public.pairings VALUES (4, 10, 5, '[1,0]', 149, NULL, NULL, NULL);
INSERT INTO public.pairings VALUES (4, 11, 6, '[2,1]', 152, NULL, NULL, NULL);
INSERT INTO public.pairings VALUES (4, 12, 6, '[1,2]', 157, NULL, NULL, NULL);
INSERT INTO public.pairings VALUES (4, 13, 7, '[0,1]', 159, NULL, NULL, NULL);
INSERT INTO public.pairings VALUES (4, 14, 7, '[1,0]', 163, NULL, NULL, NULL);
INSERT INTO public.pairings VALUES (4, 15, 8, '[2,1]', 166, NULL, NULL, NULL);
INSERT INTO public.pairings VALUES (4, 16, 8, '[1,2]', 171, NULL, NULL, NULL);
INSERT INTO public.pairings VALUES (4, 17, 9, '[0,1]', 173, NULL, NULL, NULL);
INSERT INTO public.pairings VALUES (4, 18, 9, '[1,0]', 177, NULL, NULL, NULL);
INSERT INTO public.pairings VALUES (4, 19, 10, '[2,1]', 180, NULL, NULL, NULL);
INSERT INTO public.pairings VALUES (4, 20, 10, '[1,2]', 185, NULL, NULL, NULL);
INSERT INTO public.pairings VALUES (4, 21, 11, '[0,1]', 187, NULL, NULL, NULL);
INSERT INTO public.pairings VALUES (4, 22, 11, '[1,0]', 191, NULL, NULL, NULL);
INSERT INTO public.pairings VALUES (4, 23, 12, '[2,1]', 194, NULL, NULL, NULL);
INSERT INTO public.pairings VALUES (4, 24, 12, '[1,2]', 199, NULL, NULL, NULL);
INSERT INTO public.pairings VALUES (4, 25, 13, '[0,1]', 201, NULL, NULL, NULL);
INSERT INTO public.pairings VALUES (4, 26, 13, '[1,0]', 205, NULL, NULL, NULL);
INSERT INTO public.pairings VALUES (4, 27, 14, '[2,1]', 208, NULL, NULL, NULL);
INSERT INTO public.pairings VALUES (4, 28, 14, '[1,2]', 213, NULL, NULL, NULL);
INSERT INTO public.pairings VALUES (4, 29, 15, '[0,1]', 215, NULL, NULL, NULL);
INSERT INTO public.pairings VALUES (4, 30, 15, '[1,0]', 219, NULL, NULL, NULL);
INSERT INTO public.pairings VALUES (5, 1, 1, '[0,1]', NULL, NULL, NULL, NULL);
INSERT INTO public.pairings VALUES (5, 2, 1, '[1,0]', NULL, NULL, NULL, NULL);
INSERT INTO public.ratings VALUES ('name:dan', 'othello', 'dan', 'dan', 29.664093636187488, 6.265771113708249, 6, 0, 4, true, true);
INSERT INTO public.ratings VALUES ('name:eve', 'othello', 'eve', 'eve', 41.72090598755582, 6.424483149362259, 10, 0, 0, true, true);
INSERT INTO public.ratings VALUES ('name:cat', 'othello', 'cat', 'cat', 12.026206900632484, 5.01620388722716, 4, 0, 22, true, true);
INSERT INTO public.ratings VALUES ('name:ann', 'othello', 'ann', 'ann', 9.414222161762222, 5.192892730560511, 4, 0, 22, true, true);
INSERT INTO public.ratings VALUES ('name:ben', 'othello', 'ben', 'ben', 34.19155716075063, 4.54327300393184, 32, 0, 8, true, true);
INSERT INTO public.rulings VALUES (1, 0, 1800000015.25, 'dan v ann (pairing 2) counts as drawn: a power cut');
INSERT INTO public.rulings VALUES (4, 0, 1800000070.25, 'cat was withdrawn: ill');
INSERT INTO public.searches VALUES ('account:1', 'connect4', '{"clock":"5+3"}', 223, 1800000072);
INSERT INTO public.searches VALUES ('account:2', 'connect4', '{"clock":"5+3"}', 223, 1800000072);
INSERT INTO public.seats VALUES (4, 0, 'ben', 'name:ben', 1605, 105);
INSERT INTO public.seats VALUES (4, 1, 'cat', 'name:cat', 1395, -105);
INSERT INTO public.seats VALUES (7, 0, 'ann', 'name:ann', 1618, 118);
INSERT INTO public.seats VALUES (7, 1, 'ben', 'name:ben', 1495, -110);
INSERT INTO public.seats VALUES (10, 0, 'cat', 'name:cat', 1315, -80);
INSERT INTO public.seats VALUES (10, 1, 'ann', 'name:ann', 1697, 79);
INSERT INTO public.seats VALUES (13, 0, 'ben', 'name:ben', 1417, -78);
INSERT INTO public.seats VALUES (13, 1, 'ann', 'name:ann', 1775, 78);
INSERT INTO public.seats VALUES (16, 0, 'ann', 'name:ann', 1828, 53);
INSERT INTO public.seats VALUES (16, 1, 'cat', 'name:cat', 1259, -56);
INSERT INTO public.seats VALUES (21, 0, 'cat', 'name:cat', 1179, -80);
INSERT INTO public.seats VALUES (21, 1, 'ben', 'name:ben', 1496, 79);
INSERT INTO public.seats VALUES (42, 0, 'ann', 'name:ann', 1714, -114);
INSERT INTO public.seats VALUES (42, 1, 'eve', 'name:eve', 1645, 145);
INSERT INTO public.seats VALUES (43, 0, 'ben', 'name:ben', 1410, -86);
INSERT INTO public.seats VALUES (43, 1, 'dan', 'name:dan', 1610, 110);
INSERT INTO public.seats VALUES (48, 0, 'dan', 'name:dan', 1694, 84);
INSERT INTO public.seats VALUES (48, 1, 'ben', 'name:ben', 1343, -67);
INSERT INTO public.seats VALUES (50, 0, 'eve', 'name:eve', 1757, 112);
INSERT INTO public.seats VALUES (50, 1, 'ann', 'name:ann', 1623, -91);
INSERT INTO public.seats VALUES (53, 0, 'dan', 'name:dan', 1603, -91);
INSERT INTO public.seats VALUES (53, 1, 'eve', 'name:eve', 1848, 91);
INSERT INTO public.seats VALUES (57, 0, 'ann', 'name:ann', 1501, -122);
INSERT INTO public.seats VALUES (57, 1, 'cat', 'name:cat', 1313, 134);
INSERT INTO public.seats VALUES (60, 0, 'eve', 'name:eve', 1919, 71);
INSERT INTO public.seats VALUES (60, 1, 'dan', 'name:dan', 1533, -70);
INSERT INTO public.seats VALUES (64, 0, 'cat', 'name:cat', 1420, 107);
INSERT INTO public.seats VALUES (64, 1, 'ann', 'name:ann', 1403, -98);
INSERT INTO public.seats VALUES (66, 0, 'eve', 'name:eve', 1960, 41);
INSERT INTO public.seats VALUES (66, 1, 'ben', 'name:ben', 1305, -38);
INSERT INTO public.seats VALUES (69, 0, 'dan', 'name:dan', 1614, 81);
INSERT INTO public.seats VALUES (69, 1, 'cat', 'name:cat', 1347, -73);
INSERT INTO public.seats VALUES (74, 0, 'cat', 'name:cat', 1289, -58);
INSERT INTO public.seats VALUES (74, 1, 'dan', 'name:dan', 1676, 62);
INSERT INTO public.seats VALUES (76, 0, 'ben', 'name:ben', 1273, -32);
INSERT INTO public.seats VALUES (76, 1, 'eve', 'name:eve', 1995, 35);
INSERT INTO public.seats VALUES (83, 0, 'cat', 'name:cat', 1366, 77);
INSERT INTO public.seats VALUES (83, 1, 'ben', 'name:ben', 1192, -81);
INSERT INTO public.seats VALUES (84, 0, 'dan', 'name:dan', 1736, 60);
INSERT INTO public.seats VALUES (84, 1, 'ann', 'name:ann', 1346, -57);
INSERT INTO public.seats VALUES (89, 0, 'ben', 'name:ben', 1129, -63);
INSERT INTO public.seats VALUES (89, 1, 'cat', 'name:cat', 1428, 62);
INSERT INTO public.seats VALUES (91, 0, 'ann', 'name:ann', 1301, -45);
INSERT INTO public.seats VALUES (91, 1, 'dan', 'name:dan', 1784, 48);
INSERT INTO public.seats VALUES (95, 0, 'eve', 'name:eve', 2034, 39);
INSERT INTO public.seats VALUES (95, 1, 'cat', 'name:cat', 1397, -31);
INSERT INTO public.seats VALUES (101, 0, 'cat', 'name:cat', 1370, -27);
INSERT INTO public.seats VALUES (101, 1, 'eve', 'name:eve', 2066, 32);
INSERT INTO public.seats VALUES (105, 0, 'eve', 'name:eve', 2123, 57);
INSERT INTO public.seats VALUES (105, 1, 'dan', 'name:dan', 1730, -54);
INSERT INTO public.seats VALUES (111, 0, 'dan', 'name:dan', 1687, -43);
INSERT INTO public.seats VALUES (111, 1, 'eve', 'name:eve', 2169, 46);
INSERT INTO public.seats VALUES (118, 0, 'ben', 'name:ben', 1220, 91);
INSERT INTO public.seats VALUES (118, 1, 'ann', 'name:ann', 1209, -92);
INSERT INTO public.seats VALUES (121, 0, 'ann', 'name:ann', 1137, -72);
INSERT INTO public.seats VALUES (121, 1, 'ben', 'name:ben', 1292, 72);
INSERT INTO public.seats VALUES (124, 0, 'cat', 'name:cat', 1292, -78);
INSERT INTO public.seats VALUES (124, 1, 'ben', 'name:ben', 1369, 77);
INSERT INTO public.seats VALUES (129, 0, 'ben', 'name:ben', 1431, 62);
INSERT INTO public.seats VALUES (129, 1, 'cat', 'name:cat', 1229, -63);
INSERT INTO public.seats VALUES (131, 0, 'ann', 'name:ann', 1089, -48);
INSERT INTO public.seats VALUES (131, 1, 'ben', 'name:ben', 1474, 43);
INSERT INTO public.seats VALUES (135, 0, 'ben', 'name:ben', 1510, 36);
INSERT INTO public.seats VALUES (135, 1, 'ann', 'name:ann', 1050, -39);
INSERT INTO public.seats VALUES (138, 0, 'cat', 'name:cat', 1184, -45);
INSERT INTO public.seats VALUES (138, 1, 'ben', 'name:ben', 1551, 41);
INSERT INTO public.seats VALUES (143, 0, 'ben', 'name:ben', 1585, 34);
INSERT INTO public.seats VALUES (143, 1, 'cat', 'name:cat', 1147, -37);
INSERT INTO public.seats VALUES (145, 0, 'ann', 'name:ann', 1022, -28);
INSERT INTO public.seats VALUES (145, 1, 'ben', 'name:ben', 1609, 24);
INSERT INTO public.seats VALUES (149, 0, 'ben', 'name:ben', 1630, 21);
INSERT INTO public.seats VALUES (149, 1, 'ann', 'name:ann', 997, -25);
INSERT INTO public.seats VALUES (152, 0, 'cat', 'name:cat', 1118, -29);
INSERT INTO public.seats VALUES (152, 1, 'ben', 'name:ben', 1655, 25);
INSERT INTO public.seats VALUES (157, 0, 'ben', 'name:ben', 1677, 22);
INSERT INTO public.seats VALUES (157, 1, 'cat', 'name:cat', 1093, -25);
INSERT INTO public.seats VALUES (159, 0, 'ann', 'name:ann', 978, -19);
INSERT INTO public.seats VALUES (159, 1, 'ben', 'name:ben', 1693, 16);
INSERT INTO public.seats VALUES (163, 0, 'ben', 'name:ben', 1707, 14);
INSERT INTO public.seats VALUES (163, 1, 'ann', 'name:ann', 961, -17);
INSERT INTO public.seats VALUES (166, 0, 'cat', 'name:cat', 1073, -20);
INSERT INTO public.seats VALUES (166, 1, 'ben', 'name:ben', 1725, 18);
INSERT INTO public.seats VALUES (171, 0, 'ben', 'name:ben', 1740, 15);
INSERT INTO public.seats VALUES (171, 1, 'cat', 'name:cat', 1054, -19);
INSERT INTO public.seats VALUES (173, 0, 'ann', 'name:ann', 946, -15);
INSERT INTO public.seats VALUES (173, 1, 'ben', 'name:ben', 1752, 12);
INSERT INTO public.seats VALUES (177, 0, 'ben', 'name:ben', 1763, 11);
INSERT INTO public.seats VALUES (177, 1, 'ann', 'name:ann', 933, -13);
INSERT INTO public.seats VALUES (180, 0, 'cat', 'name:cat', 1039, -15);
INSERT INTO public.seats VALUES (180, 1, 'ben', 'name:ben', 1776, 13);
INSERT INTO public.seats VALUES (185, 0, 'ben', 'name:ben', 1788, 12);
INSERT INTO public.seats VALUES (185, 1, 'cat', 'name:cat', 1025, -14);
INSERT INTO public.seats VALUES (187, 0, 'ann', 'name:ann', 921, -12);
INSERT INTO public.seats VALUES (187, 1, 'ben', 'name:ben', 1797, 9);
INSERT INTO public.seats VALUES (191, 0, 'ben', 'name:ben', 1805, 8);
INSERT INTO public.seats VALUES (191, 1, 'ann', 'name:ann', 911, -10);
INSERT INTO public.seats VALUES (194, 0, 'cat', 'name:cat', 1012, -13);
INSERT INTO public.seats VALUES (194, 1, 'ben', 'name:ben', 1815, 10);
INSERT INTO public.seats VALUES (199, 0, 'ben', 'name:ben', 1825, 10);
INSERT INTO public.seats VALUES (199, 1, 'cat', 'name:cat', 1001, -11);
INSERT INTO public.seats VALUES (201, 0, 'ann', 'name:ann', 901, -10);
INSERT INTO public.seats VALUES (201, 1, 'ben', 'name:ben', 1832, 7);
INSERT INTO public.seats VALUES (205, 0, 'ben', 'name:ben', 1839, 7);
INSERT INTO public.seats VALUES (205, 1, 'ann', 'name:ann', 892, -9);
INSERT INTO public.seats VALUES (208, 0, 'cat', 'name:cat', 991, -10);
INSERT INTO public.seats VALUES (208, 1, 'ben', 'name:ben', 1848, 9);
INSERT INTO public.seats VALUES (213, 0, 'ben', 'name:ben', 1856, 8);
INSERT INTO public.seats VALUES (213, 1, 'cat', 'name:cat', 981, -10);
INSERT INTO public.seats VALUES (215, 0, 'ann', 'name:ann', 884, -8);
INSERT INTO public.seats VALUES (215, 1, 'ben', 'name:ben', 1862, 6);
INSERT INTO public.seats VALUES (219, 0, 'ben', 'name:ben', 1868, 6);
INSERT INTO public.seats VALUES (219, 1, 'ann', 'name:ann', 877, -7);
INSERT INTO public.seats VALUES (223, 0, 'Alice', 'account:1', NULL, NULL);
INSERT INTO public.seats VALUES (223, 1, 'Zoe', 'account:2', NULL, NULL);
INSERT INTO public.steps VALUES (4, 0, 0, '19', NULL, 0, NULL);
INSERT INTO public.steps VALUES (4, 1, 1, '18', NULL, 0, NULL);
INSERT INTO public.steps VALUES (4, 2, 1, NULL, 'resigned', 0, NULL);
INSERT INTO public.steps VALUES (7, 0, 0, '19', NULL, 750, NULL);
INSERT INTO public.steps VALUES (7, 1, 1, '18', NULL, 0, NULL);
INSERT INTO public.steps VALUES (7, 2, 1, NULL, 'resigned', 0, NULL);
INSERT INTO public.steps VALUES (10, 0, 0, '19', NULL, 750, NULL);
INSERT INTO public.steps VALUES (10, 1, 1, '18', NULL, 0, NULL);
INSERT INTO public.steps VALUES (10, 2, 0, NULL, 'resigned', 0, NULL);
INSERT INTO public.steps VALUES (13, 0, 0, '19', NULL, 750, NULL);
INSERT INTO public.steps VALUES (13, 1, 1, '18', NULL, 0, NULL);
INSERT INTO public.steps VALUES (13, 2, 0, NULL, 'resigned', 0, NULL);
INSERT INTO public.steps VALUES (16, 0, 0, '19', NULL, 750, NULL);
INSERT INTO public.steps VALUES (16, 1, 1, '18', NULL, 0, NULL);
INSERT INTO public.steps VALUES (16, 2, 1, NULL, 'resigned', 0, NULL);
INSERT INTO public.steps VALUES (21, 0, 0, '19', NULL, 750, NULL);
INSERT INTO public.steps VALUES (21, 1, 1, '18', NULL, 0, NULL);
INSERT INTO public.steps VALUES (21, 2, 0, NULL, 'resigned', 0, NULL);
INSERT INTO public.steps VALUES (42, 0, 0, '19', NULL, 500, NULL);
INSERT INTO public.steps VALUES (42, 1, 1, '18', NULL, 0, NULL);
INSERT INTO public.steps VALUES (42, 2, 0, NULL, 'resigned', 0, NULL);
INSERT INTO public.steps VALUES (43, 0, 0, '19', NULL, 500, NULL);
INSERT INTO public.steps VALUES (43, 1, 1, '18', NULL, 0, NULL);
INSERT INTO public.steps VALUES (43, 2, 0, NULL, 'resigned', 0, NULL);
INSERT INTO public.steps VALUES (48, 0, 0, '19', NULL, 750, NULL);
INSERT INTO public.steps VALUES (48, 1, 1, '18', NULL, 0, NULL);
INSERT INTO public.steps VALUES (48, 2, 1, NULL, 'resigned', 0, NULL);
INSERT INTO public.steps VALUES (50, 0, 0, '19', NULL, 750, NULL);
INSERT INTO public.steps VALUES (50, 1, 1, '18', NULL, 0, NULL);
INSERT INTO public.steps VALUES (50, 2, 1, NULL, 'resigned', 0, NULL);
INSERT INTO public.steps VALUES (53, 0, 0, '19', NULL, 750, NULL);
INSERT INTO public.steps VALUES (53, 1, 1, '18', NULL, 0, NULL);
INSERT INTO public.steps VALUES (53, 2, 0, NULL, 'resigned', 0, NULL);
INSERT INTO public.steps VALUES (57, 0, 0, '19', NULL, 750, NULL);
INSERT INTO public.steps VALUES (57, 1, 1, '18', NULL, 0, NULL);
INSERT INTO public.steps VALUES (57, 2, 0, NULL, 'resigned', 0, NULL);
INSERT INTO public.steps VALUES (60, 0, 0, '19', NULL, 750, NULL);
INSERT INTO public.steps VALUES (60, 1, 1, '18', NULL, 0, NULL);
INSERT INTO public.steps VALUES (60, 2, 1, NULL, 'resigned', 0, NULL);
INSERT INTO public.steps VALUES (64, 0, 0, '19', NULL, 750, NULL);
INSERT INTO public.steps VALUES (64, 1, 1, '18', NULL, 0, NULL);
INSERT INTO public.steps VALUES (64, 2, 1, NULL, 'resigned', 0, NULL);
INSERT INTO public.steps VALUES (66, 0, 0, '19', NULL, 750, NULL);
INSERT INTO public.steps VALUES (66, 1, 1, '18', NULL, 0, NULL);
INSERT INTO public.steps VALUES (66, 2, 1, NULL, 'resigned', 0, NULL);
INSERT INTO public.steps VALUES (69, 0, 0, '19', NULL, 750, NULL);
INSERT INTO public.steps VALUES (69, 1, 1, '18', NULL, 0, NULL);
INSERT INTO public.steps VALUES (69, 2, 1, NULL, 'resigned', 0, NULL);
INSERT INTO public.steps VALUES (74, 0, 0, '19', NULL, 750, NULL);
INSERT INTO public.steps VALUES (74, 1, 1, '18', NULL, 0, NULL);
INSERT INTO public.steps VALUES (74, 2, 0, NULL, 'resigned', 0, NULL);
INSERT INTO public.steps VALUES (76, 0, 0, '19', NULL, 750, NULL);
INSERT INTO public.steps VALUES (76, 1, 1, '18', NULL, 0, NULL);
INSERT INTO public.steps VALUES (76, 2, 0, NULL, 'resigned', 0, NULL);
INSERT INTO public.steps VALUES (83, 0, 0, '19', NULL, 0, NULL);
INSERT INTO public.steps VALUES (83, 1, 1, '18', NULL, 0, NULL);
INSERT INTO public.steps VALUES (83, 2, 1, NULL, 'resigned', 0, NULL);
INSERT INTO public.steps VALUES (84, 0, 0, '19', NULL, 0, NULL);
INSERT INTO public.steps VALUES (84, 1, 1, '18', NULL, 0, NULL);
INSERT INTO public.steps VALUES (84, 2, 1, NULL, 'resigned', 0, NULL);
INSERT INTO public.steps VALUES (89, 0, 0, '19', NULL, 750, NULL);
INSERT INTO public.steps VALUES (89, 1, 1, '18', NULL, 0, NULL);
INSERT INTO public.steps VALUES (89, 2, 0, NULL, 'resigned', 0, NULL);
INSERT INTO public.steps VALUES (91, 0, 0, '19', NULL, 750, NULL);
INSERT INTO public.steps VALUES (91, 1, 1, '18', NULL, 0, NULL);
INSERT INTO public.steps VALUES (91, 2, 0, NULL, 'resigned', 0, NULL);
INSERT INTO public.steps VALUES (95, 0, 0, '19', NULL, 750, NULL);
INSERT INTO public.steps VALUES (95, 1, 1, '18', NULL, 0, NULL);
INSERT INTO public.steps VALUES (95, 2, 1, NULL, 'resigned', 0, NULL);
INSERT INTO public.steps VALUES (101, 0, 0, '19', NULL, 750, NULL);
INSERT INTO public.steps VALUES (101, 1, 1, '18', NULL, 0, NULL);
INSERT INTO public.steps VALUES (101, 2, 0, NULL, 'resigned', 0, NULL);
INSERT INTO public.steps VALUES (105, 0, 0, '19', NULL, 750, NULL);
INSERT INTO public.steps VALUES (105, 1, 1, '18', NULL, 0, NULL);
INSERT INTO public.steps VALUES (105, 2, 1, NULL, 'resigned', 0, NULL);
INSERT INTO public.steps VALUES (111, 0, 0, '19', NULL, 750, NULL);
INSERT INTO public.steps VALUES (111, 1, 1, '18', NULL, 0, NULL);
INSERT INTO public.steps VALUES (111, 2, 0, NULL, 'resigned', 0, NULL);
INSERT INTO public.steps VALUES (118, 0, 0, '19', NULL, 0, NULL);
INSERT INTO public.steps VALUES (118, 1, 1, '18', NULL, 0, NULL);
INSERT INTO public.steps VALUES (118, 2, 1, NULL, 'resigned', 0, NULL);
INSERT INTO public.steps VALUES (121, 0, 0, '19', NULL, 750, NULL);
INSERT INTO public.steps VALUES (121, 1, 1, '18', NULL, 0, NULL);
INSERT INTO public.steps VALUES (121, 2, 0, NULL, 'resigned', 0, NULL);
INSERT INTO public.steps VALUES (124, 0, 0, '19', NULL, 750, NULL);
INSERT INTO public.steps VALUES (124, 1, 1, '18', NULL, 0, NULL);
INSERT INTO public.steps VALUES (124, 2, 0, NULL, 'resigned', 0, NULL);
INSERT INTO public.steps VALUES (129, 0, 0, '19', NULL, 750, NULL);
INSERT INTO public.steps VALUES (129, 1, 1, '18', NULL, 0, NULL);
INSERT INTO public.steps VALUES (129, 2, 1, NULL, 'resigned', 0, NULL);
INSERT INTO public.steps VALUES (131, 0, 0, '19', NULL, 750, NULL);
INSERT INTO public.steps VALUES (131, 1, 1, '18', NULL, 0, NULL);
INSERT INTO public.steps VALUES (131, 2, 0, NULL, 'resigned', 0, NULL);
INSERT INTO public.steps VALUES (135, 0, 0, '19', NULL, 750, NULL);
INSERT INTO public.steps VALUES (135, 1, 1, '18', NULL, 0, NULL);
INSERT INTO public.steps VALUES (135, 2, 1, NULL, 'resigned', 0, NULL);
INSERT INTO public.steps VALUES (138, 0, 0, '19', NULL, 750, NULL);
INSERT INTO public.steps VALUES (138, 1, 1, '18', NULL, 0, NULL);
INSERT INTO public.steps VALUES (138, 2, 0, NULL, 'resigned', 0, NULL);
INSERT INTO public.steps VALUES (143, 0, 0, '19', NULL, 750, NULL);
INSERT INTO public.steps VALUES (143, 1, 1, '18', NULL, 0, NULL);
INSERT INTO public.steps VALUES (143, 2, 1, NULL, 'resigned', 0, NULL);
INSERT INTO public.steps VALUES (145, 0, 0, '19', NULL, 750, NULL);
INSERT INTO public.steps VALUES (145, 1, 1, '18', NULL, 0, NULL);
INSERT INTO public.steps VALUES (145, 2, 0, NULL, 'resigned', 0, NULL);
INSERT INTO public.steps VALUES (149, 0, 0, '19', NULL, 750, NULL);
INSERT INTO public.steps VALUES (149, 1, 1, '18', NULL, 0, NULL);
INSERT INTO public.steps VALUES (149, 2, 1, NULL, 'resigned', 0, NULL);
INSERT INTO public.steps VALUES (152, 0, 0, '19', NULL, 750, NULL);
INSERT INTO public.steps VALUES (152, 1, 1, '18', NULL, 0, NULL);
INSERT INTO public.steps VALUES (152, 2, 0, NULL, 'resigned', 0, NULL);
INSERT INTO public.steps VALUES (157, 0, 0, '19', NULL, 750, NULL);
INSERT INTO public.steps VALUES (157, 1, 1, '18', NULL, 0, NULL);
INSERT INTO public.steps VALUES (157, 2, 1, NULL, 'resigned', 0, NULL);
INSERT INTO public.steps VALUES (159, 0, 0, '19', NULL, 750, NULL);
INSERT INTO public.steps VALUES (159, 1, 1, '18', NULL, 0, NULL);
INSERT INTO public.steps VALUES (159, 2, 0, NULL, 'resigned', 0, NULL);
INSERT INTO public.steps VALUES (163, 0, 0, '19', NULL, 750, NULL);
INSERT INTO public.steps VALUES (163, 1, 1, '18', NULL, 0, NULL);
INSERT INTO public.steps VALUES (163, 2, 1, NULL, 'resigned', 0, NULL);
INSERT INTO public.steps VALUES (166, 0, 0, '19', NULL, 750, NULL);
INSERT INTO public.steps VALUES (166, 1, 1, '18', NULL, 0, NULL);
INSERT INTO public.steps VALUES (166, 2, 0, NULL, 'resigned', 0, NULL);
INSERT INTO public.steps VALUES (171, 0, 0, '19', NULL, 750, NULL);
INSERT INTO public.steps VALUES (171, 1, 1, '18', NULL, 0, NULL);
INSERT INTO public.steps VALUES (171, 2, 1, NULL, 'resigned', 0, NULL);
INSERT INTO public.steps VALUES (173, 0, 0, '19', NULL, 750, NULL);
INSERT INTO public.steps VALUES (173, 1, 1, '18', NULL, 0, NULL);
INSERT INTO public.steps VALUES (173, 2, 0, NULL, 'resigned', 0, NULL);
INSERT INTO public.steps VALUES (177, 0, 0, '19', NULL, 750, NULL);
INSERT INTO public.steps VALUES (177, 1, 1, '18', NULL, 0, NULL);
INSERT INTO public.steps VALUES (177, 2, 1, NULL, 'resigned', 0, NULL);
INSERT INTO public.steps VALUES (180, 0, 0, '19', NULL, 750, NULL);
INSERT INTO public.steps VALUES (180, 1, 1, '18', NULL, 0, NULL);
INSERT INTO public.steps VALUES (180, 2, 0, NULL, 'resigned', 0, NULL);
INSERT INTO public.steps VALUES (185, 0, 0, '19', NULL, 750, NULL);
INSERT INTO public.steps VALUES (185, 1, 1, '18', NULL, 0, NULL);
INSERT INTO public.steps VALUES (185, 2, 1, NULL, 'resigned', 0, NULL);
INSERT INTO public.steps VALUES (187, 0, 0, '19', NULL, 750, NULL);
INSERT INTO public.steps VALUES (187, 1, 1, '18', NULL, 0, NULL);
INSERT INTO public.steps VALUES (187, 2, 0, NULL, 'resigned', 0, NULL);
INSERT INTO public.steps VALUES (191, 0, 0, '19', NULL, 750, NULL);
INSERT INTO public.steps VALUES (191, 1, 1, '18', NULL, 0, NULL);
INSERT INTO public.steps VALUES (191, 2, 1, NULL, 'resigned', 0, NULL);
INSERT INTO public.steps VALUES (194, 0, 0, '19', NULL, 750, NULL);
INSERT INTO public.steps VALUES (194, 1, 1, '18', NULL, 0, NULL);
INSERT INTO public.steps VALUES (194, 2, 0, NULL, 'resigned', 0, NULL);
INSERT INTO public.steps VALUES (199, 0, 0, '19', NULL, 750, NULL);
INSERT INTO public.steps VALUES (199, 1, 1, '18', NULL, 0, NULL);
INSERT INTO public.steps VALUES (199, 2, 1, NULL, 'resigned', 0, NULL);
INSERT INTO public.steps VALUES (201, 0, 0, '19', NULL, 750, NULL);
INSERT INTO public.steps VALUES (201, 1, 1, '18', NULL, 0, NULL);
INSERT INTO public.steps VALUES (201, 2, 0, NULL, 'resigned', 0, NULL);
INSERT INTO public.steps VALUES (205, 0, 0, '19', NULL, 750, NULL);
INSERT INTO public.steps VALUES (205, 1, 1, '18', NULL, 0, NULL);
INSERT INTO public.steps VALUES (205, 2, 1, NULL, 'resigned', 0, NULL);
INSERT INTO public.steps VALUES (208, 0, 0, '19', NULL, 750, NULL);
INSERT INTO public.steps VALUES (208, 1, 1, '18', NULL, 0, NULL);
INSERT INTO public.steps VALUES (208, 2, 0, NULL, 'resigned', 0, NULL);
INSERT INTO public.steps VALUES (213, 0, 0, '19', NULL, 750, NULL);
INSERT INTO public.steps VALUES (213, 1, 1, '18', NULL, 0, NULL);
INSERT INTO public.steps VALUES (213, 2, 1, NULL, 'resigned', 0, NULL);
INSERT INTO public.steps VALUES (215, 0, 0, '19', NULL, 750, NULL);
INSERT INTO public.steps VALUES (215, 1, 1, '18', NULL, 0, NULL);
INSERT INTO public.steps VALUES (215, 2, 0, NULL, 'resigned', 0, NULL);
INSERT INTO public.steps VALUES (219, 0, 0, '19', NULL, 750, NULL);
INSERT INTO public.steps VALUES (219, 1, 1, '18', NULL, 0, NULL);
INSERT INTO public.steps VALUES (219, 2, 1, NULL, 'resigned', 0, NULL);
INSERT INTO public.steps VALUES (223, 0, 0, '[0,0]', NULL, 0, 303000);
INSERT INTO public.tokens VALUES (1, 1, '\x79ac1be4768cd9d57f61d0d88809d9e785dd483096f6567dc96f4e7c3f94fc18', '', 1800000072);
INSERT INTO public.tokens VALUES (2, 2, '\xc27af712f9030ad8bcc3647719cdc5ad5746d29671c350a7db40a0ccf7dfeb8e', '', 1800000072);
INSERT INTO public.tournaments VALUES (3, 'othello', 'Othello knockout', 'knockout', 'finished', '{}', 2, 'none', 2, NULL, 120, false, NULL, NULL, '', 3, 3, '[]');
INSERT INTO public.tournaments VALUES (1, 'othello', 'Othello round robin', 'round-robin', 'finished', '{}', 2, 'none', 2, NULL, 2, false, NULL, NULL, '', 4, 4, '[]');
INSERT INTO public.tournaments VALUES (4, 'othello', 'Othello ladder', 'ladder', 'finished', '{}', 2, 'none', 2, NULL, 1, false, NULL, 1800000070.5, '', 5, 5, '[]');
INSERT INTO public.tournaments VALUES (5, 'othello', 'Othello round robin', 'round-robin', 'running', '{}', 2, 'none', 2, NULL, 120, false, NULL, NULL, '', 1, 1, '[]');
INSERT INTO public.tournaments VALUES (2, 'othello', 'Othello Swiss', 'swiss', 'finished', '{}', 2, 'none', 2, 3, 120, false, NULL, NULL, '', 3, 3, '[]');
ALTER TABLE ONLY public.accounts
    ADD CONSTRAINT accounts_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.alembic_version
    ADD CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num);
ALTER TABLE ONLY public.audit
    ADD CONSTRAINT audit_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.bindings
    ADD CONSTRAINT bindings_pkey PRIMARY KEY (game, name);
ALTER TABLE ONLY public.blocks
    ADD CONSTRAINT blocks_pkey PRIMARY KEY (owner, key);
ALTER TABLE ONLY public.counters
    ADD CONSTRAINT counters_pkey PRIMARY KEY (name);
ALTER TABLE ONLY public.deliveries
    ADD CONSTRAINT deliveries_pkey PRIMARY KEY (target, match_id);
ALTER TABLE ONLY public.entrants
    ADD CONSTRAINT entrants_pkey PRIMARY KEY (tournament_id, number);
ALTER TABLE ONLY public.hubs
    ADD CONSTRAINT hubs_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.matches
    ADD CONSTRAINT matches_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.members
    ADD CONSTRAINT members_pkey PRIMARY KEY (group_key, account_id);
ALTER TABLE ONLY public.notices
    ADD CONSTRAINT notices_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.pairings
    ADD CONSTRAINT pairings_pkey PRIMARY KEY (tournament_id, number);
ALTER TABLE ONLY public.ratings
    ADD CONSTRAINT ratings_pkey PRIMARY KEY (owner, game);
ALTER TABLE ONLY public.reviews
    ADD CONSTRAINT reviews_pkey PRIMARY KEY (match_id);
ALTER TABLE ONLY public.rulings
    ADD CONSTRAINT rulings_pkey PRIMARY KEY (tournament_id, number);
ALTER TABLE ONLY public.sanctions
    ADD CONSTRAINT sanctions_pkey PRIMARY KEY (kind, key);
ALTER TABLE ONLY public.searches
    ADD CONSTRAINT searches_pkey PRIMARY KEY (owner, game);
ALTER TABLE ONLY public.seats
    ADD CONSTRAINT seats_pkey PRIMARY KEY (match_id, seat);
ALTER TABLE ONLY public.secrets
    ADD CONSTRAINT secrets_pkey PRIMARY KEY (name);
ALTER TABLE ONLY public.sessions
    ADD CONSTRAINT sessions_pkey PRIMARY KEY (digest);
ALTER TABLE ONLY public.steps
    ADD CONSTRAINT steps_pkey PRIMARY KEY (match_id, number);
ALTER TABLE ONLY public.tokens
    ADD CONSTRAINT tokens_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.tournaments
    ADD CONSTRAINT tournaments_pkey PRIMARY KEY (id);
CREATE UNIQUE INDEX accounts_by_fold ON public.accounts USING btree (fold);
CREATE INDEX accounts_by_skeleton ON public.accounts USING btree (skeleton);
CREATE INDEX bindings_by_fold ON public.bindings USING btree (fold);
CREATE INDEX bindings_by_skeleton ON public.bindings USING btree (skeleton);
CREATE INDEX deliveries_by_due ON public.deliveries USING btree (target, due);
CREATE INDEX matches_by_game ON public.matches USING btree (game, id);
CREATE INDEX matches_by_game_and_status ON public.matches USING btree (game, status, id);
CREATE INDEX matches_by_status ON public.matches USING btree (status, id);
CREATE INDEX ratings_best_first ON public.ratings USING btree (game, listed, sure, mu);
CREATE INDEX ratings_by_fold ON public.ratings USING btree (fold);
CREATE INDEX seats_by_name ON public.seats USING btree (name, match_id);
CREATE INDEX seats_by_owner ON public.seats USING btree (owner, match_id);
CREATE INDEX sessions_by_expiry ON public.sessions USING btree (expires);
CREATE INDEX tokens_by_account ON public.tokens USING btree (account_id);
CREATE UNIQUE INDEX tokens_by_digest ON public.tokens USING btree (digest);
