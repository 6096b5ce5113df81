BEGIN TRANSACTION;
CREATE TABLE accounts (
	id INTEGER NOT NULL, 
	name TEXT NOT NULL, 
	fold TEXT NOT NULL, 
	password_hash TEXT NOT NULL, 
	created DOUBLE NOT NULL, 
	PRIMARY KEY (id)
);
INSERT INTO "accounts" VALUES(1,'Alice','alice','$argon2id$v=19$m=65536,t=3,p=4$ayL9pVTne8Gfob7FjudRag$uV2p46vEgsfgKtsoNkNVhyiOb71q/emNHZQB2jTIbPY',1800000000.0);
INSERT INTO "accounts" VALUES(2,'AIice','aiice','$argon2id$v=19$m=65536,t=3,p=4$4RUj1SipMxMCkcfqVIL9yg$cl0YG6/comZHzvmv345B3O4ClV3ol4SbSexQuZKmHKw',1800000000.0);
INSERT INTO "accounts" VALUES(3,'Zoe','zoe','$argon2id$v=19$m=65536,t=3,p=4$9jKYWGG/UbtEU4E6MWvWnA$+sVcwaAk6ehqMkWbUuM1qi18WUokC9tfboBCOW/1AbM',1800000000.0);
CREATE TABLE alembic_version (
	version_num VARCHAR(32) NOT NULL, 
	CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num)
);
INSERT INTO "alembic_version" VALUES('0001');
CREATE TABLE bindings (
	game TEXT NOT NULL, 
	name TEXT NOT NULL, 
	fold TEXT NOT NULL, 
	public_key BLOB NOT NULL, 
	PRIMARY KEY (game, name)
);
INSERT INTO "bindings" VALUES('othello','Kö 🎲','kö',X'00FF');
CREATE TABLE counters (
	name TEXT NOT NULL, 
	value BIGINT NOT NULL, 
	PRIMARY KEY (name)
);
INSERT INTO "counters" VALUES('accounts',3);
INSERT INTO "counters" VALUES('matches',100);
CREATE TABLE deliveries (
	target TEXT NOT NULL, 
	match_id BIGINT NOT NULL, 
	attempts INTEGER NOT NULL, 
	due DOUBLE NOT NULL, 
	PRIMARY KEY (target, match_id)
);
INSERT INTO "deliveries" VALUES('receiver',1,0,1800000000.0);
INSERT INTO "deliveries" VALUES('receiver',2,0,1800000000.0);
INSERT INTO "deliveries" VALUES('receiver',3,0,1800000000.0);
INSERT INTO "deliveries" VALUES('receiver',4,0,1800000000.0);
INSERT INTO "deliveries" VALUES('receiver',5,0,1800000000.0);
INSERT INTO "deliveries" VALUES('receiver',6,0,1800000000.0);
INSERT INTO "deliveries" VALUES('receiver',7,0,1800000000.0);
INSERT INTO "deliveries" VALUES('receiver',8,0,1800000000.0);
INSERT INTO "deliveries" VALUES('receiver',9,0,1800000000.0);
INSERT INTO "deliveries" VALUES('receiver',10,0,1800000000.0);
INSERT INTO "deliveries" VALUES('receiver',11,0,1800000000.0);
INSERT INTO "deliveries" VALUES('receiver',12,0,1800000000.0);
CREATE TABLE hubs (
	id INTEGER NOT NULL, 
	commits BIGINT NOT NULL, 
	evicted BOOLEAN NOT NULL, 
	PRIMARY KEY (id)
);
CREATE TABLE matches (
	id INTEGER NOT NULL, 
	game TEXT NOT NULL, 
	options JSON NOT NULL, 
	status TEXT NOT NULL, 
	resumable BOOLEAN NOT NULL, 
	rated BOOLEAN NOT NULL, 
	started DOUBLE NOT NULL, 
	ended DOUBLE, 
	result JSON, 
	hub INTEGER NOT NULL, 
	PRIMARY KEY (id)
);
INSERT INTO "matches" VALUES(1,'othello','{}','finished',1,1,1800000000.0,1800000000.0,'{"ranks": [0, 1], "reason": "resigned", "scores": [3, 3]}',0);
INSERT INTO "matches" VALUES(2,'othello','{}','finished',1,1,1800000000.0,1800000000.0,'{"ranks": [0, 1], "reason": "resigned", "scores": [3, 3]}',0);
INSERT INTO "matches" VALUES(3,'othello','{}','finished',1,1,1800000000.0,1800000000.0,'{"ranks": [0, 1], "reason": "resigned", "scores": [3, 3]}',0);
INSERT INTO "matches" VALUES(4,'othello','{}','finished',1,1,1800000000.0,1800000000.0,'{"ranks": [0, 1], "reason": "resigned", "scores": [3, 3]}',0);
INSERT INTO "matches" VALUES(5,'othello','{}','finished',1,1,1800000000.0,1800000000.0,'{"ranks": [0, 1], "reason": "resigned", "scores": [3, 3]}',0);
INSERT INTO "matches" VALUES(6,'othello','{}','finished',1,1,1800000000.0,1800000000.0,'{"ranks": [0, 1], "reason": "resigned", "scores": [3, 3]}',0);
INSERT INTO "matches" VALUES(7,'othello','{}','finished',1,1,1800000000.0,1800000000.0,'{"ranks": [0, 1], "reason": "resigned", "scores": [3, 3]}',0);
INSERT INTO "matches" VALUES(8,'othello','{}','finished',1,1,1800000000.0,1800000000.0,'{"ranks": [0, 1], "reason": "resigned", "scores": [3, 3]}',0);
INSERT INTO "matches" VALUES(9,'othello','{}','finished',1,1,1800000000.0,1800000000.0,'{"ranks": [0, 1], "reason": "resigned", "scores": [3, 3]}',0);
INSERT INTO "matches" VALUES(10,'othello','{}','finished',1,1,1800000000.0,1800000000.0,'{"ranks": [0, 1], "reason": "resigned", "scores": [3, 3]}',0);
INSERT INTO "matches" VALUES(11,'othello','{}','finished',1,1,1800000000.0,1800000000.0,'{"ranks": [1, 0], "reason": "score", "scores": [19, 45]}',0);
INSERT INTO "matches" VALUES(12,'connect4','{}','finished',1,1,1800000000.0,1800000000.0,'{"ranks": [0, 1], "reason": "resigned", "scores": []}',0);
INSERT INTO "matches" VALUES(13,'thud','{"board": "default"}','held',1,1,1800000000.0,NULL,NULL,0);
INSERT INTO "matches" VALUES(14,'thud','{"board": "default"}','playing',1,1,1800000000.0,NULL,NULL,0);
CREATE TABLE ratings (
	owner TEXT NOT NULL, 
	game TEXT NOT NULL, 
	name TEXT NOT NULL, 
	fold TEXT NOT NULL, 
	mu DOUBLE NOT NULL, 
	sigma DOUBLE NOT NULL, 
	wins INTEGER NOT NULL, 
	draws INTEGER NOT NULL, 
	losses INTEGER NOT NULL, 
	listed BOOLEAN NOT NULL, 
	PRIMARY KEY (owner, game)
)
 WITHOUT ROWID

;
INSERT INTO "ratings" VALUES('account:1','connect4','Alice','alice',2.76353894931404973087e+01,8.06590141354368,1,0,0,1);
INSERT INTO "ratings" VALUES('account:1','othello','Alice','alice',2.41737941306020296403e+01,6.22431850591470237077e+00,5,0,5,1);
INSERT INTO "ratings" VALUES('account:2','othello','AIice','aiice',2.23646105068595026912e+01,8.06590141354368,0,0,1,1);
INSERT INTO "ratings" VALUES('account:3','connect4','Zoe','zoe',2.23646105068595026912e+01,8.06590141354368,0,0,1,1);
INSERT INTO "ratings" VALUES('account:3','othello','Zoe','zoe',2.58262058693979739136e+01,6.22431850591470059441e+00,5,0,5,1);
INSERT INTO "ratings" VALUES('key:Kö 🎲','othello','Kö 🎲','kö',2.76353894931404973087e+01,8.06590141354368,1,0,0,1);
CREATE TABLE seats (
	match_id BIGINT NOT NULL, 
	seat INTEGER NOT NULL, 
	name TEXT NOT NULL, 
	owner TEXT NOT NULL, 
	rating INTEGER, 
	PRIMARY KEY (match_id, seat)
)
 WITHOUT ROWID

;
INSERT INTO "seats" VALUES(1,0,'Alice','account:1',1605);
INSERT INTO "seats" VALUES(1,1,'Zoe','account:3',1395);
INSERT INTO "seats" VALUES(2,0,'Zoe','account:3',1516);
INSERT INTO "seats" VALUES(2,1,'Alice','account:1',1484);
INSERT INTO "seats" VALUES(3,0,'Alice','account:1',1584);
INSERT INTO "seats" VALUES(3,1,'Zoe','account:3',1416);
INSERT INTO "seats" VALUES(4,0,'Zoe','account:3',1526);
INSERT INTO "seats" VALUES(4,1,'Alice','account:1',1474);
INSERT INTO "seats" VALUES(5,0,'Alice','account:1',1570);
INSERT INTO "seats" VALUES(5,1,'Zoe','account:3',1430);
INSERT INTO "seats" VALUES(6,0,'Zoe','account:3',1530);
INSERT INTO "seats" VALUES(6,1,'Alice','account:1',1470);
INSERT INTO "seats" VALUES(7,0,'Alice','account:1',1559);
INSERT INTO "seats" VALUES(7,1,'Zoe','account:3',1441);
INSERT INTO "seats" VALUES(8,0,'Zoe','account:3',1533);
INSERT INTO "seats" VALUES(8,1,'Alice','account:1',1467);
INSERT INTO "seats" VALUES(9,0,'Alice','account:1',1552);
INSERT INTO "seats" VALUES(9,1,'Zoe','account:3',1448);
INSERT INTO "seats" VALUES(10,0,'Zoe','account:3',1533);
INSERT INTO "seats" VALUES(10,1,'Alice','account:1',1467);
INSERT INTO "seats" VALUES(11,0,'AIice','account:2',1395);
INSERT INTO "seats" VALUES(11,1,'Kö 🎲','key:Kö 🎲',1605);
INSERT INTO "seats" VALUES(12,0,'Alice','account:1',1605);
INSERT INTO "seats" VALUES(12,1,'Zoe','account:3',1395);
INSERT INTO "seats" VALUES(13,0,'Alice','account:1',NULL);
INSERT INTO "seats" VALUES(13,1,'Zoe','account:3',NULL);
INSERT INTO "seats" VALUES(14,0,'AIice','account:2',NULL);
INSERT INTO "seats" VALUES(14,1,'Zoe','account:3',NULL);
CREATE TABLE secrets (
	name TEXT NOT NULL, 
	value BLOB NOT NULL, 
	PRIMARY KEY (name)
);
CREATE TABLE sessions (
	digest BLOB NOT NULL, 
	fold TEXT NOT NULL, 
	password_hash TEXT NOT NULL, 
	expires DOUBLE NOT NULL, 
	PRIMARY KEY (digest)
);
CREATE TABLE steps (
	match_id BIGINT NOT NULL, 
	number INTEGER NOT NULL, 
	seat INTEGER NOT NULL, 
	move TEXT, 
	departure TEXT, 
	PRIMARY KEY (match_id, number)
)
 WITHOUT ROWID

;
INSERT INTO "steps" VALUES(1,0,0,'19',NULL);
INSERT INTO "steps" VALUES(1,1,1,'18',NULL);
INSERT INTO "steps" VALUES(1,2,1,NULL,'resigned');
INSERT INTO "steps" VALUES(2,0,0,'19',NULL);
INSERT INTO "steps" VALUES(2,1,1,'18',NULL);
INSERT INTO "steps" VALUES(2,2,1,NULL,'resigned');
INSERT INTO "steps" VALUES(3,0,0,'19',NULL);
INSERT INTO "steps" VALUES(3,1,1,'18',NULL);
INSERT INTO "steps" VALUES(3,2,1,NULL,'resigned');
INSERT INTO "steps" VALUES(4,0,0,'19',NULL);
INSERT INTO "steps" VALUES(4,1,1,'18',NULL);
INSERT INTO "steps" VALUES(4,2,1,NULL,'resigned');
INSERT INTO "steps" VALUES(5,0,0,'19',NULL);
INSERT INTO "steps" VALUES(5,1,1,'18',NULL);
INSERT INTO "steps" VALUES(5,2,1,NULL,'resigned');
INSERT INTO "steps" VALUES(6,0,0,'19',NULL);
INSERT INTO "steps" VALUES(6,1,1,'18',NULL);
INSERT INTO "steps" VALUES(6,2,1,NULL,'resigned');
INSERT INTO "steps" VALUES(7,0,0,'19',NULL);
INSERT INTO "steps" VALUES(7,1,1,'18',NULL);
INSERT INTO "steps" VALUES(7,2,1,NULL,'resigned');
INSERT INTO "steps" VALUES(8,0,0,'19',NULL);
INSERT INTO "steps" VALUES(8,1,1,'18',NULL);
INSERT INTO "steps" VALUES(8,2,1,NULL,'resigned');
INSERT INTO "steps" VALUES(9,0,0,'19',NULL);
INSERT INTO "steps" VALUES(9,1,1,'18',NULL);
INSERT INTO "steps" VALUES(9,2,1,NULL,'resigned');
INSERT INTO "steps" VALUES(10,0,0,'19',NULL);
INSERT INTO "steps" VALUES(10,1,1,'18',NULL);
INSERT INTO "steps" VALUES(10,2,1,NULL,'resigned');
INSERT INTO "steps" VALUES(11,0,0,'19',NULL);
INSERT INTO "steps" VALUES(11,1,1,'18',NULL);
INSERT INTO "steps" VALUES(11,2,0,'17',NULL);
INSERT INTO "steps" VALUES(11,3,1,'9',NULL);
INSERT INTO "steps" VALUES(11,4,0,'1',NULL);
INSERT INTO "steps" VALUES(11,5,1,'0',NULL);
INSERT INTO "steps" VALUES(11,6,0,'26',NULL);
INSERT INTO "steps" VALUES(11,7,1,'2',NULL);
INSERT INTO "steps" VALUES(11,8,0,'10',NULL);
INSERT INTO "steps" VALUES(11,9,1,'11',NULL);
INSERT INTO "steps" VALUES(11,10,0,'3',NULL);
INSERT INTO "steps" VALUES(11,11,1,'4',NULL);
INSERT INTO "steps" VALUES(11,12,0,'8',NULL);
INSERT INTO "steps" VALUES(11,13,1,'16',NULL);
INSERT INTO "steps" VALUES(11,14,0,'37',NULL);
INSERT INTO "steps" VALUES(11,15,1,'12',NULL);
INSERT INTO "steps" VALUES(11,16,0,'5',NULL);
INSERT INTO "steps" VALUES(11,17,1,'6',NULL);
INSERT INTO "steps" VALUES(11,18,0,'64',NULL);
INSERT INTO "steps" VALUES(11,19,1,'13',NULL);
INSERT INTO "steps" VALUES(11,20,0,'64',NULL);
INSERT INTO "steps" VALUES(11,21,1,'20',NULL);
INSERT INTO "steps" VALUES(11,22,0,'64',NULL);
INSERT INTO "steps" VALUES(11,23,1,'33',NULL);
INSERT INTO "steps" VALUES(11,24,0,'25',NULL);
INSERT INTO "steps" VALUES(11,25,1,'32',NULL);
INSERT INTO "steps" VALUES(11,26,0,'24',NULL);
INSERT INTO "steps" VALUES(11,27,1,'34',NULL);
INSERT INTO "steps" VALUES(11,28,0,'40',NULL);
INSERT INTO "steps" VALUES(11,29,1,'29',NULL);
INSERT INTO "steps" VALUES(11,30,0,'21',NULL);
INSERT INTO "steps" VALUES(11,31,1,'22',NULL);
INSERT INTO "steps" VALUES(11,32,0,'14',NULL);
INSERT INTO "steps" VALUES(11,33,1,'15',NULL);
INSERT INTO "steps" VALUES(11,34,0,'7',NULL);
INSERT INTO "steps" VALUES(11,35,1,'23',NULL);
INSERT INTO "steps" VALUES(11,36,0,'31',NULL);
INSERT INTO "steps" VALUES(11,37,1,'30',NULL);
INSERT INTO "steps" VALUES(11,38,0,'42',NULL);
INSERT INTO "steps" VALUES(11,39,1,'38',NULL);
INSERT INTO "steps" VALUES(11,40,0,'39',NULL);
INSERT INTO "steps" VALUES(11,41,1,'41',NULL);
INSERT INTO "steps" VALUES(11,42,0,'50',NULL);
INSERT INTO "steps" VALUES(11,43,1,'43',NULL);
INSERT INTO "steps" VALUES(11,44,0,'44',NULL);
INSERT INTO "steps" VALUES(11,45,1,'45',NULL);
INSERT INTO "steps" VALUES(11,46,0,'46',NULL);
INSERT INTO "steps" VALUES(11,47,1,'47',NULL);
INSERT INTO "steps" VALUES(11,48,0,'55',NULL);
INSERT INTO "steps" VALUES(11,49,1,'48',NULL);
INSERT INTO "steps" VALUES(11,50,0,'64',NULL);
INSERT INTO "steps" VALUES(11,51,1,'49',NULL);
INSERT INTO "steps" VALUES(11,52,0,'56',NULL);
INSERT INTO "steps" VALUES(11,53,1,'51',NULL);
INSERT INTO "steps" VALUES(11,54,0,'52',NULL);
INSERT INTO "steps" VALUES(11,55,1,'53',NULL);
INSERT INTO "steps" VALUES(11,56,0,'54',NULL);
INSERT INTO "steps" VALUES(11,57,1,'62',NULL);
INSERT INTO "steps" VALUES(11,58,0,'57',NULL);
INSERT INTO "steps" VALUES(11,59,1,'58',NULL);
INSERT INTO "steps" VALUES(11,60,0,'59',NULL);
INSERT INTO "steps" VALUES(11,61,1,'60',NULL);
INSERT INTO "steps" VALUES(11,62,0,'61',NULL);
INSERT INTO "steps" VALUES(11,63,1,'63',NULL);
INSERT INTO "steps" VALUES(12,0,1,NULL,'resigned');
INSERT INTO "steps" VALUES(13,0,0,'[6,1,6,2]',NULL);
INSERT INTO "steps" VALUES(13,1,1,'[7,7,6,6]',NULL);
INSERT INTO "steps" VALUES(13,2,0,'[7,1,6,1]',NULL);
INSERT INTO "steps" VALUES(14,0,0,'[6,1,6,2]',NULL);
INSERT INTO "steps" VALUES(14,1,1,'[7,7,6,6]',NULL);
CREATE UNIQUE INDEX accounts_by_fold ON accounts (fold);
CREATE INDEX bindings_by_fold ON bindings (fold);
CREATE INDEX deliveries_by_due ON deliveries (target, due);
CREATE INDEX matches_by_game ON matches (game, id);
CREATE INDEX matches_by_game_and_status ON matches (game, status, id);
CREATE INDEX matches_by_status ON matches (status, id);
CREATE INDEX ratings_best_first ON ratings (game, listed, mu);
CREATE INDEX ratings_by_fold ON ratings (fold);
CREATE INDEX seats_by_name ON seats (name, match_id);
CREATE INDEX seats_by_owner ON seats (owner, match_id);
CREATE INDEX sessions_by_expiry ON sessions (expires);
COMMIT;
