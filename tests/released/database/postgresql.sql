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
    created double precision NOT NULL
);
CREATE TABLE public.alembic_version (
    version_num character varying(32) NOT NULL
);
CREATE TABLE public.bindings (
    game text NOT NULL,
    name text NOT NULL,
    fold text NOT NULL,
    public_key bytea NOT NULL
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
    hub integer NOT NULL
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
    listed boolean NOT NULL
);
CREATE TABLE public.seats (
    match_id bigint NOT NULL,
    seat integer NOT NULL,
    name text NOT NULL,
    owner text NOT NULL,
    rating integer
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
    departure text
);
INSERT INTO public.accounts VALUES (1, 'Alice', 'alice', '$argon2id$v=19$m=65536,t=3,p=4$8URgqAY+f4LEhd7qlv6TYQ$yYAIqd2AhsggUGYL1KGru6GvKHq0qA56QOddwVg6s4I', 1800000000);
INSERT INTO public.accounts VALUES (2, 'AIice', 'aiice', '$argon2id$v=19$m=65536,t=3,p=4$p+tb7OrZkAA0z5DG0jI5Iw$UgQUzg5VdKrQvechT0oKkTRphSiVcVhMU2SoInTU/5Y', 1800000000);
INSERT INTO public.accounts VALUES (3, 'Zoe', 'zoe', '$argon2id$v=19$m=65536,t=3,p=4$ApS6Rp8JHXKC7VKjLV5Q6Q$ilQA9vz5RRnZyq242mk9nvBsQJTwWcxQP3ScXHT6FIc', 1800000000);
INSERT INTO public.alembic_version VALUES ('0001');
INSERT INTO public.bindings VALUES ('othello', 'Kö 🎲', 'kö', '\x00ff');
INSERT INTO public.counters VALUES ('hubs', 1);
INSERT INTO public.counters VALUES ('accounts', 3);
INSERT INTO public.counters VALUES ('matches', 100);
INSERT INTO public.deliveries VALUES ('receiver', 1, 0, 1800000000);
INSERT INTO public.deliveries VALUES ('receiver', 2, 0, 1800000000);
INSERT INTO public.deliveries VALUES ('receiver', 3, 0, 1800000000);
INSERT INTO public.deliveries VALUES ('receiver', 4, 0, 1800000000);
INSERT INTO public.deliveries VALUES ('receiver', 5, 0, 1800000000);
INSERT INTO public.deliveries VALUES ('receiver', 6, 0, 1800000000);
INSERT INTO public.deliveries VALUES ('receiver', 7, 0, 1800000000);
INSERT INTO public.deliveries VALUES ('receiver', 8, 0, 1800000000);
INSERT INTO public.deliveries VALUES ('receiver', 9, 0, 1800000000);
INSERT INTO public.deliveries VALUES ('receiver', 10, 0, 1800000000);
INSERT INTO public.deliveries VALUES ('receiver', 11, 0, 1800000000);
INSERT INTO public.deliveries VALUES ('receiver', 12, 0, 1800000000);
INSERT INTO public.hubs VALUES (1, 120, false);
INSERT INTO public.matches VALUES (1, 'othello', '{}', 'finished', true, true, 1800000000, 1800000000, '{"ranks": [0, 1], "reason": "resigned", "scores": [3, 3]}', 1);
INSERT INTO public.matches VALUES (2, 'othello', '{}', 'finished', true, true, 1800000000, 1800000000, '{"ranks": [0, 1], "reason": "resigned", "scores": [3, 3]}', 1);
INSERT INTO public.matches VALUES (3, 'othello', '{}', 'finished', true, true, 1800000000, 1800000000, '{"ranks": [0, 1], "reason": "resigned", "scores": [3, 3]}', 1);
INSERT INTO public.matches VALUES (4, 'othello', '{}', 'finished', true, true, 1800000000, 1800000000, '{"ranks": [0, 1], "reason": "resigned", "scores": [3, 3]}', 1);
INSERT INTO public.matches VALUES (5, 'othello', '{}', 'finished', true, true, 1800000000, 1800000000, '{"ranks": [0, 1], "reason": "resigned", "scores": [3, 3]}', 1);
INSERT INTO public.matches VALUES (6, 'othello', '{}', 'finished', true, true, 1800000000, 1800000000, '{"ranks": [0, 1], "reason": "resigned", "scores": [3, 3]}', 1);
INSERT INTO public.matches VALUES (7, 'othello', '{}', 'finished', true, true, 1800000000, 1800000000, '{"ranks": [0, 1], "reason": "resigned", "scores": [3, 3]}', 1);
INSERT INTO public.matches VALUES (8, 'othello', '{}', 'finished', true, true, 1800000000, 1800000000, '{"ranks": [0, 1], "reason": "resigned", "scores": [3, 3]}', 1);
INSERT INTO public.matches VALUES (9, 'othello', '{}', 'finished', true, true, 1800000000, 1800000000, '{"ranks": [0, 1], "reason": "resigned", "scores": [3, 3]}', 1);
INSERT INTO public.matches VALUES (10, 'othello', '{}', 'finished', true, true, 1800000000, 1800000000, '{"ranks": [0, 1], "reason": "resigned", "scores": [3, 3]}', 1);
INSERT INTO public.matches VALUES (11, 'othello', '{}', 'finished', true, true, 1800000000, 1800000000, '{"ranks": [1, 0], "reason": "score", "scores": [19, 45]}', 1);
INSERT INTO public.matches VALUES (12, 'connect4', '{}', 'finished', true, true, 1800000000, 1800000000, '{"ranks": [0, 1], "reason": "resigned", "scores": []}', 1);
INSERT INTO public.matches VALUES (13, 'thud', '{"board": "default"}', 'held', true, true, 1800000000, NULL, NULL, 1);
INSERT INTO public.matches VALUES (14, 'thud', '{"board": "default"}', 'playing', true, true, 1800000000, NULL, NULL, 1);
INSERT INTO public.ratings VALUES ('account:3', 'othello', 'Zoe', 'zoe', 25.826205869397974, 6.224318505914701, 5, 0, 5, true);
INSERT INTO public.ratings VALUES ('account:1', 'othello', 'Alice', 'alice', 24.17379413060203, 6.224318505914702, 5, 0, 5, true);
INSERT INTO public.ratings VALUES ('account:2', 'othello', 'AIice', 'aiice', 22.364610506859503, 8.06590141354368, 0, 0, 1, true);
INSERT INTO public.ratings VALUES ('key:Kö 🎲', 'othello', 'Kö 🎲', 'kö', 27.635389493140497, 8.06590141354368, 1, 0, 0, true);
INSERT INTO public.ratings VALUES ('account:1', 'connect4', 'Alice', 'alice', 27.635389493140497, 8.06590141354368, 1, 0, 0, true);
INSERT INTO public.ratings VALUES ('account:3', 'connect4', 'Zoe', 'zoe', 22.364610506859503, 8.06590141354368, 0, 0, 1, true);
INSERT INTO public.seats VALUES (1, 0, 'Alice', 'account:1', 1605);
INSERT INTO public.seats VALUES (1, 1, 'Zoe', 'account:3', 1395);
INSERT INTO public.seats VALUES (2, 0, 'Zoe', 'account:3', 1516);
INSERT INTO public.seats VALUES (2, 1, 'Alice', 'account:1', 1484);
INSERT INTO public.seats VALUES (3, 0, 'Alice', 'account:1', 1584);
INSERT INTO public.seats VALUES (3, 1, 'Zoe', 'account:3', 1416);
INSERT INTO public.seats VALUES (4, 0, 'Zoe', 'account:3', 1526);
INSERT INTO public.seats VALUES (4, 1, 'Alice', 'account:1', 1474);
INSERT INTO public.seats VALUES (5, 0, 'Alice', 'account:1', 1570);
INSERT INTO public.seats VALUES (5, 1, 'Zoe', 'account:3', 1430);
INSERT INTO public.seats VALUES (6, 0, 'Zoe', 'account:3', 1530);
INSERT INTO public.seats VALUES (6, 1, 'Alice', 'account:1', 1470);
INSERT INTO public.seats VALUES (7, 0, 'Alice', 'account:1', 1559);
INSERT INTO public.seats VALUES (7, 1, 'Zoe', 'account:3', 1441);
INSERT INTO public.seats VALUES (8, 0, 'Zoe', 'account:3', 1533);
INSERT INTO public.seats VALUES (8, 1, 'Alice', 'account:1', 1467);
INSERT INTO public.seats VALUES (9, 0, 'Alice', 'account:1', 1552);
INSERT INTO public.seats VALUES (9, 1, 'Zoe', 'account:3', 1448);
INSERT INTO public.seats VALUES (10, 0, 'Zoe', 'account:3', 1533);
INSERT INTO public.seats VALUES (10, 1, 'Alice', 'account:1', 1467);
INSERT INTO public.seats VALUES (11, 0, 'AIice', 'account:2', 1395);
INSERT INTO public.seats VALUES (11, 1, 'Kö 🎲', 'key:Kö 🎲', 1605);
INSERT INTO public.seats VALUES (12, 0, 'Alice', 'account:1', 1605);
INSERT INTO public.seats VALUES (12, 1, 'Zoe', 'account:3', 1395);
INSERT INTO public.seats VALUES (13, 0, 'Alice', 'account:1', NULL);
INSERT INTO public.seats VALUES (13, 1, 'Zoe', 'account:3', NULL);
INSERT INTO public.seats VALUES (14, 0, 'AIice', 'account:2', NULL);
INSERT INTO public.seats VALUES (14, 1, 'Zoe', 'account:3', NULL);
INSERT INTO public.steps VALUES (1, 0, 0, '19', NULL);
INSERT INTO public.steps VALUES (1, 1, 1, '18', NULL);
INSERT INTO public.steps VALUES (1, 2, 1, NULL, 'resigned');
INSERT INTO public.steps VALUES (2, 0, 0, '19', NULL);
INSERT INTO public.steps VALUES (2, 1, 1, '18', NULL);
INSERT INTO public.steps VALUES (2, 2, 1, NULL, 'resigned');
INSERT INTO public.steps VALUES (3, 0, 0, '19', NULL);
INSERT INTO public.steps VALUES (3, 1, 1, '18', NULL);
INSERT INTO public.steps VALUES (3, 2, 1, NULL, 'resigned');
INSERT INTO public.steps VALUES (4, 0, 0, '19', NULL);
INSERT INTO public.steps VALUES (4, 1, 1, '18', NULL);
INSERT INTO public.steps VALUES (4, 2, 1, NULL, 'resigned');
INSERT INTO public.steps VALUES (5, 0, 0, '19', NULL);
INSERT INTO public.steps VALUES (5, 1, 1, '18', NULL);
INSERT INTO public.steps VALUES (5, 2, 1, NULL, 'resigned');
INSERT INTO public.steps VALUES (6, 0, 0, '19', NULL);
INSERT INTO public.steps VALUES (6, 1, 1, '18', NULL);
INSERT INTO public.steps VALUES (6, 2, 1, NULL, 'resigned');
INSERT INTO public.steps VALUES (7, 0, 0, '19', NULL);
INSERT INTO public.steps VALUES (7, 1, 1, '18', NULL);
INSERT INTO public.steps VALUES (7, 2, 1, NULL, 'resigned');
INSERT INTO public.steps VALUES (8, 0, 0, '19', NULL);
INSERT INTO public.steps VALUES (8, 1, 1, '18', NULL);
INSERT INTO public.steps VALUES (8, 2, 1, NULL, 'resigned');
INSERT INTO public.steps VALUES (9, 0, 0, '19', NULL);
INSERT INTO public.steps VALUES (9, 1, 1, '18', NULL);
INSERT INTO public.steps VALUES (9, 2, 1, NULL, 'resigned');
INSERT INTO public.steps VALUES (10, 0, 0, '19', NULL);
INSERT INTO public.steps VALUES (10, 1, 1, '18', NULL);
INSERT INTO public.steps VALUES (10, 2, 1, NULL, 'resigned');
INSERT INTO public.steps VALUES (11, 0, 0, '19', NULL);
INSERT INTO public.steps VALUES (11, 1, 1, '18', NULL);
INSERT INTO public.steps VALUES (11, 2, 0, '17', NULL);
INSERT INTO public.steps VALUES (11, 3, 1, '9', NULL);
INSERT INTO public.steps VALUES (11, 4, 0, '1', NULL);
INSERT INTO public.steps VALUES (11, 5, 1, '0', NULL);
INSERT INTO public.steps VALUES (11, 6, 0, '26', NULL);
INSERT INTO public.steps VALUES (11, 7, 1, '2', NULL);
INSERT INTO public.steps VALUES (11, 8, 0, '10', NULL);
INSERT INTO public.steps VALUES (11, 9, 1, '11', NULL);
INSERT INTO public.steps VALUES (11, 10, 0, '3', NULL);
INSERT INTO public.steps VALUES (11, 11, 1, '4', NULL);
INSERT INTO public.steps VALUES (11, 12, 0, '8', NULL);
INSERT INTO public.steps VALUES (11, 13, 1, '16', NULL);
INSERT INTO public.steps VALUES (11, 14, 0, '37', NULL);
INSERT INTO public.steps VALUES (11, 15, 1, '12', NULL);
INSERT INTO public.steps VALUES (11, 16, 0, '5', NULL);
INSERT INTO public.steps VALUES (11, 17, 1, '6', NULL);
INSERT INTO public.steps VALUES (11, 18, 0, '64', NULL);
INSERT INTO public.steps VALUES (11, 19, 1, '13', NULL);
INSERT INTO public.steps VALUES (11, 20, 0, '64', NULL);
INSERT INTO public.steps VALUES (11, 21, 1, '20', NULL);
INSERT INTO public.steps VALUES (11, 22, 0, '64', NULL);
INSERT INTO public.steps VALUES (11, 23, 1, '33', NULL);
INSERT INTO public.steps VALUES (11, 24, 0, '25', NULL);
INSERT INTO public.steps VALUES (11, 25, 1, '32', NULL);
INSERT INTO public.steps VALUES (11, 26, 0, '24', NULL);
INSERT INTO public.steps VALUES (11, 27, 1, '34', NULL);
INSERT INTO public.steps VALUES (11, 28, 0, '40', NULL);
INSERT INTO public.steps VALUES (11, 29, 1, '29', NULL);
INSERT INTO public.steps VALUES (11, 30, 0, '21', NULL);
INSERT INTO public.steps VALUES (11, 31, 1, '22', NULL);
INSERT INTO public.steps VALUES (11, 32, 0, '14', NULL);
INSERT INTO public.steps VALUES (11, 33, 1, '15', NULL);
INSERT INTO public.steps VALUES (11, 34, 0, '7', NULL);
INSERT INTO public.steps VALUES (11, 35, 1, '23', NULL);
INSERT INTO public.steps VALUES (11, 36, 0, '31', NULL);
INSERT INTO public.steps VALUES (11, 37, 1, '30', NULL);
INSERT INTO public.steps VALUES (11, 38, 0, '42', NULL);
INSERT INTO public.steps VALUES (11, 39, 1, '38', NULL);
INSERT INTO public.steps VALUES (11, 40, 0, '39', NULL);
INSERT INTO public.steps VALUES (11, 41, 1, '41', NULL);
INSERT INTO public.steps VALUES (11, 42, 0, '50', NULL);
INSERT INTO public.steps VALUES (11, 43, 1, '43', NULL);
INSERT INTO public.steps VALUES (11, 44, 0, '44', NULL);
INSERT INTO public.steps VALUES (11, 45, 1, '45', NULL);
INSERT INTO public.steps VALUES (11, 46, 0, '46', NULL);
INSERT INTO public.steps VALUES (11, 47, 1, '47', NULL);
INSERT INTO public.steps VALUES (11, 48, 0, '55', NULL);
INSERT INTO public.steps VALUES (11, 49, 1, '48', NULL);
INSERT INTO public.steps VALUES (11, 50, 0, '64', NULL);
INSERT INTO public.steps VALUES (11, 51, 1, '49', NULL);
INSERT INTO public.steps VALUES (11, 52, 0, '56', NULL);
INSERT INTO public.steps VALUES (11, 53, 1, '51', NULL);
INSERT INTO public.steps VALUES (11, 54, 0, '52', NULL);
INSERT INTO public.steps VALUES (11, 55, 1, '53', NULL);
INSERT INTO public.steps VALUES (11, 56, 0, '54', NULL);
INSERT INTO public.steps VALUES (11, 57, 1, '62', NULL);
INSERT INTO public.steps VALUES (11, 58, 0, '57', NULL);
INSERT INTO public.steps VALUES (11, 59, 1, '58', NULL);
INSERT INTO public.steps VALUES (11, 60, 0, '59', NULL);
INSERT INTO public.steps VALUES (11, 61, 1, '60', NULL);
INSERT INTO public.steps VALUES (11, 62, 0, '61', NULL);
INSERT INTO public.steps VALUES (11, 63, 1, '63', NULL);
INSERT INTO public.steps VALUES (12, 0, 1, NULL, 'resigned');
INSERT INTO public.steps VALUES (13, 0, 0, '[6,1,6,2]', NULL);
INSERT INTO public.steps VALUES (13, 1, 1, '[7,7,6,6]', NULL);
INSERT INTO public.steps VALUES (13, 2, 0, '[7,1,6,1]', NULL);
INSERT INTO public.steps VALUES (14, 0, 0, '[6,1,6,2]', NULL);
INSERT INTO public.steps VALUES (14, 1, 1, '[7,7,6,6]', NULL);
ALTER TABLE ONLY public.accounts
    ADD CONSTRAINT accounts_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.alembic_version
    ADD CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num);
ALTER TABLE ONLY public.bindings
    ADD CONSTRAINT bindings_pkey PRIMARY KEY (game, name);
ALTER TABLE ONLY public.counters
    ADD CONSTRAINT counters_pkey PRIMARY KEY (name);
ALTER TABLE ONLY public.deliveries
    ADD CONSTRAINT deliveries_pkey PRIMARY KEY (target, match_id);
ALTER TABLE ONLY public.hubs
    ADD CONSTRAINT hubs_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.matches
    ADD CONSTRAINT matches_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.ratings
    ADD CONSTRAINT ratings_pkey PRIMARY KEY (owner, game);
ALTER TABLE ONLY public.seats
    ADD CONSTRAINT seats_pkey PRIMARY KEY (match_id, seat);
ALTER TABLE ONLY public.secrets
    ADD CONSTRAINT secrets_pkey PRIMARY KEY (name);
ALTER TABLE ONLY public.sessions
    ADD CONSTRAINT sessions_pkey PRIMARY KEY (digest);
ALTER TABLE ONLY public.steps
    ADD CONSTRAINT steps_pkey PRIMARY KEY (match_id, number);
CREATE UNIQUE INDEX accounts_by_fold ON public.accounts USING btree (fold);
CREATE INDEX bindings_by_fold ON public.bindings USING btree (fold);
CREATE INDEX deliveries_by_due ON public.deliveries USING btree (target, due);
CREATE INDEX matches_by_game ON public.matches USING btree (game, id);
CREATE INDEX matches_by_game_and_status ON public.matches USING btree (game, status, id);
CREATE INDEX matches_by_status ON public.matches USING btree (status, id);
CREATE INDEX ratings_best_first ON public.ratings USING btree (game, listed, mu);
CREATE INDEX ratings_by_fold ON public.ratings USING btree (fold);
CREATE INDEX seats_by_name ON public.seats USING btree (name, match_id);
CREATE INDEX seats_by_owner ON public.seats USING btree (owner, match_id);
CREATE INDEX sessions_by_expiry ON public.sessions USING btree (expires);
