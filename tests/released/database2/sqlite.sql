BEGIN TRANSACTION;
CREATE TABLE accounts (
	id INTEGER NOT NULL, 
	name TEXT NOT NULL, 
	fold TEXT NOT NULL, 
	password_hash TEXT NOT NULL, 
	created DOUBLE NOT NULL, moderator BOOLEAN DEFAULT 0 NOT NULL, skeleton TEXT DEFAULT '' NOT NULL, 
	PRIMARY KEY (id)
);
INSERT INTO "accounts" VALUES(1,'Alice','alice','$argon2id$v=19$m=65536,t=3,p=4$GO95DrT9LXm01SppRtYB9Q$8tabBgbhAXwoINq+lsttjM1gkBQgdhjcBeVy39wp06U',1800000071.0,0,'allce');
INSERT INTO "accounts" VALUES(2,'Zoe','zoe','$argon2id$v=19$m=65536,t=3,p=4$HLiVcKyrWBiHDcRiCwj92Q$ZfnxHv+wfWrSBnmLPY3WxKwd3BgZ3s4URqJby5/e/l4',1800000071.0,0,'zoe');
CREATE TABLE alembic_version (
	version_num VARCHAR(32) NOT NULL, 
	CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num)
);
INSERT INTO "alembic_version" VALUES('0007');
CREATE TABLE audit (
	id INTEGER NOT NULL, 
	at DOUBLE NOT NULL, 
	moderator TEXT NOT NULL, 
	action TEXT NOT NULL, 
	target TEXT NOT NULL, 
	detail TEXT NOT NULL, 
	PRIMARY KEY (id)
);
CREATE TABLE bindings (
	game TEXT NOT NULL, 
	name TEXT NOT NULL, 
	fold TEXT NOT NULL, 
	public_key BLOB NOT NULL, skeleton TEXT DEFAULT '' NOT NULL, 
	PRIMARY KEY (game, name)
);
CREATE TABLE blocks (
	owner TEXT NOT NULL, 
	"key" TEXT NOT NULL, 
	name TEXT NOT NULL, 
	PRIMARY KEY (owner, "key")
);
CREATE TABLE counters (
	name TEXT NOT NULL, 
	value BIGINT NOT NULL, 
	PRIMARY KEY (name)
);
INSERT INTO "counters" VALUES('tournaments',5);
INSERT INTO "counters" VALUES('matches',300);
INSERT INTO "counters" VALUES('accounts',2);
INSERT INTO "counters" VALUES('tokens',2);
CREATE TABLE deliveries (
	target TEXT NOT NULL, 
	match_id BIGINT NOT NULL, 
	attempts INTEGER NOT NULL, 
	due DOUBLE NOT NULL, 
	PRIMARY KEY (target, match_id)
);
CREATE TABLE entrants (
	tournament_id BIGINT NOT NULL, 
	number INTEGER NOT NULL, 
	name TEXT NOT NULL, 
	owner TEXT NOT NULL, 
	withdrawn TEXT, 
	PRIMARY KEY (tournament_id, number)
)
 WITHOUT ROWID

;
INSERT INTO "entrants" VALUES(1,0,'ann','name:ann',NULL);
INSERT INTO "entrants" VALUES(1,1,'ben','name:ben',NULL);
INSERT INTO "entrants" VALUES(1,2,'cat','name:cat',NULL);
INSERT INTO "entrants" VALUES(1,3,'dan','name:dan','absent');
INSERT INTO "entrants" VALUES(2,0,'ann','name:ann',NULL);
INSERT INTO "entrants" VALUES(2,1,'dan','name:dan',NULL);
INSERT INTO "entrants" VALUES(2,2,'eve','name:eve',NULL);
INSERT INTO "entrants" VALUES(2,3,'ben','name:ben',NULL);
INSERT INTO "entrants" VALUES(2,4,'cat','name:cat',NULL);
INSERT INTO "entrants" VALUES(3,0,'eve','name:eve',NULL);
INSERT INTO "entrants" VALUES(3,1,'dan','name:dan',NULL);
INSERT INTO "entrants" VALUES(3,2,'ann','name:ann',NULL);
INSERT INTO "entrants" VALUES(3,3,'ben','name:ben',NULL);
INSERT INTO "entrants" VALUES(3,4,'cat','name:cat',NULL);
INSERT INTO "entrants" VALUES(4,0,'ann','name:ann',NULL);
INSERT INTO "entrants" VALUES(4,1,'ben','name:ben',NULL);
INSERT INTO "entrants" VALUES(4,2,'cat','name:cat','organiser');
INSERT INTO "entrants" VALUES(5,0,'ann','name:ann',NULL);
INSERT INTO "entrants" VALUES(5,1,'ben','name:ben',NULL);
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
	hub INTEGER NOT NULL, clock TEXT DEFAULT 'none' NOT NULL, held_since DOUBLE, awaited INTEGER, spent BIGINT, 
	PRIMARY KEY (id)
);
INSERT INTO "matches" VALUES(3,'othello','{}','finished',0,1,1800000000.25,1800000001.25,'{"ranks": [0, 1], "reason": "resigned", "scores": [3, 3]}',0,'none',NULL,NULL,NULL);
INSERT INTO "matches" VALUES(6,'othello','{}','finished',0,1,1800000001.25,1800000002.25,'{"ranks": [1, 0], "reason": "resigned", "scores": [3, 3]}',0,'none',NULL,NULL,NULL);
INSERT INTO "matches" VALUES(9,'othello','{}','finished',0,1,1800000002.25,1800000003.25,'{"ranks": [1, 0], "reason": "resigned", "scores": [3, 3]}',0,'none',NULL,NULL,NULL);
INSERT INTO "matches" VALUES(12,'othello','{}','finished',0,1,1800000003.25,1800000004.25,'{"ranks": [0, 1], "reason": "resigned", "scores": [3, 3]}',0,'none',NULL,NULL,NULL);
INSERT INTO "matches" VALUES(17,'othello','{}','finished',0,1,1800000004.25,1800000005.25,'{"ranks": [0, 1], "reason": "resigned", "scores": [3, 3]}',0,'none',NULL,NULL,NULL);
INSERT INTO "matches" VALUES(21,'othello','{}','finished',0,1,1800000005.25,1800000006.25,'{"ranks": [1, 0], "reason": "resigned", "scores": [3, 3]}',0,'none',NULL,NULL,NULL);
INSERT INTO "matches" VALUES(38,'othello','{}','finished',0,1,1800000014.75,1800000015.75,'{"ranks": [1, 0], "reason": "resigned", "scores": [3, 3]}',0,'none',NULL,NULL,NULL);
INSERT INTO "matches" VALUES(40,'othello','{}','finished',0,1,1800000014.75,1800000015.75,'{"ranks": [1, 0], "reason": "resigned", "scores": [3, 3]}',0,'none',NULL,NULL,NULL);
INSERT INTO "matches" VALUES(45,'othello','{}','finished',0,1,1800000015.75,1800000016.75,'{"ranks": [0, 1], "reason": "resigned", "scores": [3, 3]}',0,'none',NULL,NULL,NULL);
INSERT INTO "matches" VALUES(47,'othello','{}','finished',0,1,1800000015.75,1800000016.75,'{"ranks": [0, 1], "reason": "resigned", "scores": [3, 3]}',0,'none',NULL,NULL,NULL);
INSERT INTO "matches" VALUES(50,'othello','{}','finished',0,1,1800000016.75,1800000017.75,'{"ranks": [1, 0], "reason": "resigned", "scores": [3, 3]}',0,'none',NULL,NULL,NULL);
INSERT INTO "matches" VALUES(54,'othello','{}','finished',0,1,1800000016.75,1800000017.75,'{"ranks": [1, 0], "reason": "resigned", "scores": [3, 3]}',0,'none',NULL,NULL,NULL);
INSERT INTO "matches" VALUES(57,'othello','{}','finished',0,1,1800000017.75,1800000018.75,'{"ranks": [0, 1], "reason": "resigned", "scores": [3, 3]}',0,'none',NULL,NULL,NULL);
INSERT INTO "matches" VALUES(61,'othello','{}','finished',0,1,1800000017.75,1800000018.75,'{"ranks": [0, 1], "reason": "resigned", "scores": [3, 3]}',0,'none',NULL,NULL,NULL);
INSERT INTO "matches" VALUES(63,'othello','{}','finished',0,1,1800000018.75,1800000019.75,'{"ranks": [0, 1], "reason": "resigned", "scores": [3, 3]}',0,'none',NULL,NULL,NULL);
INSERT INTO "matches" VALUES(66,'othello','{}','finished',0,1,1800000018.75,1800000019.75,'{"ranks": [0, 1], "reason": "resigned", "scores": [3, 3]}',0,'none',NULL,NULL,NULL);
INSERT INTO "matches" VALUES(71,'othello','{}','finished',0,1,1800000019.75,1800000020.75,'{"ranks": [1, 0], "reason": "resigned", "scores": [3, 3]}',0,'none',NULL,NULL,NULL);
INSERT INTO "matches" VALUES(73,'othello','{}','finished',0,1,1800000019.75,1800000020.75,'{"ranks": [1, 0], "reason": "resigned", "scores": [3, 3]}',0,'none',NULL,NULL,NULL);
INSERT INTO "matches" VALUES(79,'othello','{}','finished',0,1,1800000025.0,1800000026.0,'{"ranks": [1, 0], "reason": "resigned", "scores": [3, 3]}',0,'none',NULL,NULL,NULL);
INSERT INTO "matches" VALUES(81,'othello','{}','finished',0,1,1800000025.0,1800000026.0,'{"ranks": [0, 1], "reason": "resigned", "scores": [3, 3]}',0,'none',NULL,NULL,NULL);
INSERT INTO "matches" VALUES(86,'othello','{}','finished',0,1,1800000026.0,1800000027.0,'{"ranks": [0, 1], "reason": "resigned", "scores": [3, 3]}',0,'none',NULL,NULL,NULL);
INSERT INTO "matches" VALUES(88,'othello','{}','finished',0,1,1800000026.0,1800000027.0,'{"ranks": [1, 0], "reason": "resigned", "scores": [3, 3]}',0,'none',NULL,NULL,NULL);
INSERT INTO "matches" VALUES(92,'othello','{}','finished',0,1,1800000027.0,1800000028.0,'{"ranks": [0, 1], "reason": "resigned", "scores": [3, 3]}',0,'none',NULL,NULL,NULL);
INSERT INTO "matches" VALUES(98,'othello','{}','finished',0,1,1800000028.0,1800000029.0,'{"ranks": [1, 0], "reason": "resigned", "scores": [3, 3]}',0,'none',NULL,NULL,NULL);
INSERT INTO "matches" VALUES(102,'othello','{}','finished',0,1,1800000029.0,1800000030.0,'{"ranks": [0, 1], "reason": "resigned", "scores": [3, 3]}',0,'none',NULL,NULL,NULL);
INSERT INTO "matches" VALUES(108,'othello','{}','finished',0,1,1800000030.0,1800000031.0,'{"ranks": [1, 0], "reason": "resigned", "scores": [3, 3]}',0,'none',NULL,NULL,NULL);
INSERT INTO "matches" VALUES(114,'othello','{}','finished',0,1,1800000035.25,1800000036.25,'{"ranks": [0, 1], "reason": "resigned", "scores": [3, 3]}',0,'none',NULL,NULL,NULL);
INSERT INTO "matches" VALUES(118,'othello','{}','finished',0,1,1800000036.25,1800000037.25,'{"ranks": [1, 0], "reason": "resigned", "scores": [3, 3]}',0,'none',NULL,NULL,NULL);
INSERT INTO "matches" VALUES(121,'othello','{}','finished',0,1,1800000037.25,1800000038.25,'{"ranks": [1, 0], "reason": "resigned", "scores": [3, 3]}',0,'none',NULL,NULL,NULL);
INSERT INTO "matches" VALUES(126,'othello','{}','finished',0,1,1800000038.25,1800000039.25,'{"ranks": [0, 1], "reason": "resigned", "scores": [3, 3]}',0,'none',NULL,NULL,NULL);
INSERT INTO "matches" VALUES(128,'othello','{}','finished',0,1,1800000039.25,1800000040.25,'{"ranks": [1, 0], "reason": "resigned", "scores": [3, 3]}',0,'none',NULL,NULL,NULL);
INSERT INTO "matches" VALUES(132,'othello','{}','finished',0,1,1800000040.25,1800000041.25,'{"ranks": [0, 1], "reason": "resigned", "scores": [3, 3]}',0,'none',NULL,NULL,NULL);
INSERT INTO "matches" VALUES(135,'othello','{}','finished',0,1,1800000041.25,1800000042.25,'{"ranks": [1, 0], "reason": "resigned", "scores": [3, 3]}',0,'none',NULL,NULL,NULL);
INSERT INTO "matches" VALUES(140,'othello','{}','finished',0,1,1800000042.25,1800000043.25,'{"ranks": [0, 1], "reason": "resigned", "scores": [3, 3]}',0,'none',NULL,NULL,NULL);
INSERT INTO "matches" VALUES(142,'othello','{}','finished',0,1,1800000043.25,1800000044.25,'{"ranks": [1, 0], "reason": "resigned", "scores": [3, 3]}',0,'none',NULL,NULL,NULL);
INSERT INTO "matches" VALUES(146,'othello','{}','finished',0,1,1800000044.25,1800000045.25,'{"ranks": [0, 1], "reason": "resigned", "scores": [3, 3]}',0,'none',NULL,NULL,NULL);
INSERT INTO "matches" VALUES(149,'othello','{}','finished',0,1,1800000045.25,1800000046.25,'{"ranks": [1, 0], "reason": "resigned", "scores": [3, 3]}',0,'none',NULL,NULL,NULL);
INSERT INTO "matches" VALUES(154,'othello','{}','finished',0,1,1800000046.25,1800000047.25,'{"ranks": [0, 1], "reason": "resigned", "scores": [3, 3]}',0,'none',NULL,NULL,NULL);
INSERT INTO "matches" VALUES(156,'othello','{}','finished',0,1,1800000047.25,1800000048.25,'{"ranks": [1, 0], "reason": "resigned", "scores": [3, 3]}',0,'none',NULL,NULL,NULL);
INSERT INTO "matches" VALUES(160,'othello','{}','finished',0,1,1800000048.25,1800000049.25,'{"ranks": [0, 1], "reason": "resigned", "scores": [3, 3]}',0,'none',NULL,NULL,NULL);
INSERT INTO "matches" VALUES(163,'othello','{}','finished',0,1,1800000049.25,1800000050.25,'{"ranks": [1, 0], "reason": "resigned", "scores": [3, 3]}',0,'none',NULL,NULL,NULL);
INSERT INTO "matches" VALUES(168,'othello','{}','finished',0,1,1800000050.25,1800000051.25,'{"ranks": [0, 1], "reason": "resigned", "scores": [3, 3]}',0,'none',NULL,NULL,NULL);
INSERT INTO "matches" VALUES(170,'othello','{}','finished',0,1,1800000051.25,1800000052.25,'{"ranks": [1, 0], "reason": "resigned", "scores": [3, 3]}',0,'none',NULL,NULL,NULL);
INSERT INTO "matches" VALUES(174,'othello','{}','finished',0,1,1800000052.25,1800000053.25,'{"ranks": [0, 1], "reason": "resigned", "scores": [3, 3]}',0,'none',NULL,NULL,NULL);
INSERT INTO "matches" VALUES(177,'othello','{}','finished',0,1,1800000053.25,1800000054.25,'{"ranks": [1, 0], "reason": "resigned", "scores": [3, 3]}',0,'none',NULL,NULL,NULL);
INSERT INTO "matches" VALUES(182,'othello','{}','finished',0,1,1800000054.25,1800000055.25,'{"ranks": [0, 1], "reason": "resigned", "scores": [3, 3]}',0,'none',NULL,NULL,NULL);
INSERT INTO "matches" VALUES(184,'othello','{}','finished',0,1,1800000055.25,1800000056.25,'{"ranks": [1, 0], "reason": "resigned", "scores": [3, 3]}',0,'none',NULL,NULL,NULL);
INSERT INTO "matches" VALUES(188,'othello','{}','finished',0,1,1800000056.25,1800000057.25,'{"ranks": [0, 1], "reason": "resigned", "scores": [3, 3]}',0,'none',NULL,NULL,NULL);
INSERT INTO "matches" VALUES(191,'othello','{}','finished',0,1,1800000057.25,1800000058.25,'{"ranks": [1, 0], "reason": "resigned", "scores": [3, 3]}',0,'none',NULL,NULL,NULL);
INSERT INTO "matches" VALUES(196,'othello','{}','finished',0,1,1800000058.25,1800000059.25,'{"ranks": [0, 1], "reason": "resigned", "scores": [3, 3]}',0,'none',NULL,NULL,NULL);
INSERT INTO "matches" VALUES(198,'othello','{}','finished',0,1,1800000059.25,1800000060.25,'{"ranks": [1, 0], "reason": "resigned", "scores": [3, 3]}',0,'none',NULL,NULL,NULL);
INSERT INTO "matches" VALUES(202,'othello','{}','finished',0,1,1800000060.25,1800000061.25,'{"ranks": [0, 1], "reason": "resigned", "scores": [3, 3]}',0,'none',NULL,NULL,NULL);
INSERT INTO "matches" VALUES(205,'othello','{}','finished',0,1,1800000061.25,1800000062.25,'{"ranks": [1, 0], "reason": "resigned", "scores": [3, 3]}',0,'none',NULL,NULL,NULL);
INSERT INTO "matches" VALUES(210,'othello','{}','finished',0,1,1800000062.25,1800000063.25,'{"ranks": [0, 1], "reason": "resigned", "scores": [3, 3]}',0,'none',NULL,NULL,NULL);
INSERT INTO "matches" VALUES(212,'othello','{}','finished',0,1,1800000063.25,1800000064.25,'{"ranks": [1, 0], "reason": "resigned", "scores": [3, 3]}',0,'none',NULL,NULL,NULL);
INSERT INTO "matches" VALUES(216,'othello','{}','finished',0,1,1800000064.25,1800000065.25,'{"ranks": [0, 1], "reason": "resigned", "scores": [3, 3]}',0,'none',NULL,NULL,NULL);
INSERT INTO "matches" VALUES(220,'othello','{}','playing',0,1,1800000071.0,NULL,NULL,0,'none',NULL,NULL,NULL);
INSERT INTO "matches" VALUES(221,'connect4','{}','playing',1,1,1800000071.0,NULL,NULL,0,'5+3',NULL,NULL,NULL);
CREATE TABLE members (
	group_key TEXT NOT NULL, 
	account_id BIGINT NOT NULL, 
	group_name TEXT NOT NULL, 
	name_digest TEXT NOT NULL, 
	id_digest TEXT NOT NULL, 
	row_digest TEXT NOT NULL, 
	PRIMARY KEY (group_key, account_id)
);
CREATE TABLE notices (
	id INTEGER NOT NULL, 
	kind TEXT NOT NULL, 
	subject TEXT NOT NULL, 
	text TEXT NOT NULL, 
	PRIMARY KEY (id)
);
CREATE TABLE pairings (
	tournament_id BIGINT NOT NULL, 
	number INTEGER NOT NULL, 
	round INTEGER NOT NULL, 
	players TEXT NOT NULL, 
	match_id BIGINT, 
	verdict TEXT, 
	points TEXT, 
	reason TEXT, 
	PRIMARY KEY (tournament_id, number)
)
 WITHOUT ROWID

;
INSERT INTO "pairings" VALUES(1,1,1,'[0,3]',NULL,'forfeit','[1,0]','forfeit');
INSERT INTO "pairings" VALUES(1,2,1,'[3,0]',NULL,'ruled','[0.5,0.5]','a power cut');
INSERT INTO "pairings" VALUES(1,3,1,'[1,2]',17,NULL,NULL,NULL);
INSERT INTO "pairings" VALUES(1,4,1,'[2,1]',21,NULL,NULL,NULL);
INSERT INTO "pairings" VALUES(1,5,2,'[3,2]',NULL,'forfeit','[0,1]','forfeit');
INSERT INTO "pairings" VALUES(1,6,2,'[2,3]',NULL,'forfeit','[1,0]','forfeit');
INSERT INTO "pairings" VALUES(1,7,2,'[0,1]',3,NULL,NULL,NULL);
INSERT INTO "pairings" VALUES(1,8,2,'[1,0]',9,NULL,NULL,NULL);
INSERT INTO "pairings" VALUES(1,9,3,'[1,3]',NULL,'forfeit','[1,0]','forfeit');
INSERT INTO "pairings" VALUES(1,10,3,'[3,1]',NULL,'forfeit','[0,1]','forfeit');
INSERT INTO "pairings" VALUES(1,11,3,'[2,0]',6,NULL,NULL,NULL);
INSERT INTO "pairings" VALUES(1,12,3,'[0,2]',12,NULL,NULL,NULL);
INSERT INTO "pairings" VALUES(2,1,1,'[0,2]',40,NULL,NULL,NULL);
INSERT INTO "pairings" VALUES(2,2,1,'[2,0]',47,NULL,NULL,NULL);
INSERT INTO "pairings" VALUES(2,3,1,'[3,1]',38,NULL,NULL,NULL);
INSERT INTO "pairings" VALUES(2,4,1,'[1,3]',45,NULL,NULL,NULL);
INSERT INTO "pairings" VALUES(2,5,1,'[4]',NULL,'bye','[2]','');
INSERT INTO "pairings" VALUES(2,6,2,'[1,2]',50,NULL,NULL,NULL);
INSERT INTO "pairings" VALUES(2,7,2,'[2,1]',57,NULL,NULL,NULL);
INSERT INTO "pairings" VALUES(2,8,2,'[0,4]',54,NULL,NULL,NULL);
INSERT INTO "pairings" VALUES(2,9,2,'[4,0]',61,NULL,NULL,NULL);
INSERT INTO "pairings" VALUES(2,10,2,'[3]',NULL,'bye','[2]','');
INSERT INTO "pairings" VALUES(2,11,3,'[2,3]',63,NULL,NULL,NULL);
INSERT INTO "pairings" VALUES(2,12,3,'[3,2]',73,NULL,NULL,NULL);
INSERT INTO "pairings" VALUES(2,13,3,'[1,4]',66,NULL,NULL,NULL);
INSERT INTO "pairings" VALUES(2,14,3,'[4,1]',71,NULL,NULL,NULL);
INSERT INTO "pairings" VALUES(2,15,3,'[0]',NULL,'bye','[2]','');
INSERT INTO "pairings" VALUES(3,1,1,'[3,4]',79,NULL,NULL,NULL);
INSERT INTO "pairings" VALUES(3,2,1,'[4,3]',86,NULL,NULL,NULL);
INSERT INTO "pairings" VALUES(3,3,2,'[1,2]',81,NULL,NULL,NULL);
INSERT INTO "pairings" VALUES(3,4,2,'[2,1]',88,NULL,NULL,NULL);
INSERT INTO "pairings" VALUES(3,5,2,'[0,4]',92,NULL,NULL,NULL);
INSERT INTO "pairings" VALUES(3,6,2,'[4,0]',98,NULL,NULL,NULL);
INSERT INTO "pairings" VALUES(3,7,3,'[0,1]',102,NULL,NULL,NULL);
INSERT INTO "pairings" VALUES(3,8,3,'[1,0]',108,NULL,NULL,NULL);
INSERT INTO "pairings" VALUES(4,1,1,'[1,0]',114,NULL,NULL,NULL);
INSERT INTO "pairings" VALUES(4,2,1,'[0,1]',118,NULL,NULL,NULL);
INSERT INTO "pairings" VALUES(4,3,2,'[2,1]',121,NULL,NULL,NULL);
INSERT INTO "pairings" VALUES(4,4,2,'[1,2]',126,NULL,NULL,NULL);
INSERT INTO "pairings" VALUES(4,5,3,'[0,1]',128,NULL,NULL,NULL);
INSERT INTO "pairings" VALUES(4,6,3,'[1,0]',132,NULL,NULL,NULL);
INSERT INTO "pairings" VALUES(4,7,4,'[2,1]',135,NULL,NULL,NULL);
INSERT INTO "pairings" VALUES(4,8,4,'[1,2]',140,NULL,NULL,NULL);
INSERT INTO "pairings" VALUES(4,9,5,'[0,1]',142,NULL,NULL,NULL);
INSERT INTO "pairings" VALUES(4,10,5,'[1,0]',146,NULL,NULL,NULL);
INSERT INTO "pairings" VALUES(4,11,6,'[2,1]',149,NULL,NULL,NULL);
INSERT INTO "pairings" VALUES(4,12,6,'[1,2]',154,NULL,NULL,NULL);
INSERT INTO "pairings" VALUES(4,13,7,'[0,1]',156,NULL,NULL,NULL);
INSERT INTO "pairings" VALUES(4,14,7,'[1,0]',160,NULL,NULL,NULL);
INSERT INTO "pairings" VALUES(4,15,8,'[2,1]',163,NULL,NULL,NULL);
INSERT INTO "pairings" VALUES(4,16,8,'[1,2]',168,NULL,NULL,NULL);
INSERT INTO "pairings" VALUES(4,17,9,'[0,1]',170,NULL,NULL,NULL);
INSERT INTO "pairings" VALUES(4,18,9,'[1,0]',174,NULL,NULL,NULL);
INSERT INTO "pairings" VALUES(4,19,10,'[2,1]',177,NULL,NULL,NULL);
INSERT INTO "pairings" VALUES(4,20,10,'[1,2]',182,NULL,NULL,NULL);
INSERT INTO "pairings" VALUES(4,21,11,'[0,1]',184,NULL,NULL,NULL);
INSERT INTO "pairings" VALUES(4,22,11,'[1,0]',188,NULL,NULL,NULL);
INSERT INTO "pairings" VALUES(4,23,12,'[2,1]',191,NULL,NULL,NULL);
INSERT INTO "pairings" VALUES(4,24,12,'[1,2]',196,NULL,NULL,NULL);
INSERT INTO "pairings" VALUES(4,25,13,'[0,1]',198,NULL,NULL,NULL);
INSERT INTO "pairings" VALUES(4,26,13,'[1,0]',202,NULL,NULL,NULL);
INSERT INTO "pairings" VALUES(4,27,14,'[2,1]',205,NULL,NULL,NULL);
INSERT INTO "pairings" VALUES(4,28,14,'[1,2]',210,NULL,NULL,NULL);
INSERT INTO "pairings" VALUES(4,29,15,'[0,1]',212,NULL,NULL,NULL);
INSERT INTO "pairings" VALUES(4,30,15,'[1,0]',216,NULL,NULL,NULL);
INSERT INTO "pairings" VALUES(5,1,1,'[0,1]',220,NULL,NULL,NULL);
INSERT INTO "pairings" VALUES(5,2,1,'[1,0]',NULL,NULL,NULL,NULL);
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
	listed BOOLEAN NOT NULL, sure BOOLEAN DEFAULT 0 NOT NULL, 
	PRIMARY KEY (owner, game)
)
 WITHOUT ROWID

;
INSERT INTO "ratings" VALUES('name:ann','othello','ann','ann',9.25366489081535270599e+00,5.19885610038327161674e+00,4,0,22,1,1);
INSERT INTO "ratings" VALUES('name:ben','othello','ben','ben',3.40380269556551198198e+01,4.54273089547341513139e+00,32,0,8,1,1);
INSERT INTO "ratings" VALUES('name:cat','othello','cat','cat',1.18473945868945769173e+01,5.01101547688264492563e+00,4,0,22,1,1);
INSERT INTO "ratings" VALUES('name:dan','othello','dan','dan',2.95838606198599052277e+01,6.26813899286070519423e+00,6,0,4,1,1);
INSERT INTO "ratings" VALUES('name:eve','othello','eve','eve',4.16710749239821751652e+01,6.42760331879207225114e+00,10,0,0,1,1);
CREATE TABLE reviews (
	match_id INTEGER NOT NULL, 
	positions JSON NOT NULL, 
	PRIMARY KEY (match_id)
);
CREATE TABLE rulings (
	tournament_id BIGINT NOT NULL, 
	number INTEGER NOT NULL, 
	time DOUBLE NOT NULL, 
	text TEXT NOT NULL, 
	PRIMARY KEY (tournament_id, number)
)
 WITHOUT ROWID

;
INSERT INTO "rulings" VALUES(1,0,1800000014.25,'dan v ann (pairing 2) counts as drawn: a power cut');
INSERT INTO "rulings" VALUES(4,0,1800000069.25,'cat was withdrawn: ill');
CREATE TABLE sanctions (
	kind TEXT NOT NULL, 
	"key" TEXT NOT NULL, 
	target TEXT NOT NULL, 
	reason TEXT NOT NULL, 
	moderator TEXT NOT NULL, 
	since DOUBLE NOT NULL, 
	until DOUBLE, 
	PRIMARY KEY (kind, "key")
);
CREATE TABLE searches (
	owner TEXT NOT NULL, 
	game TEXT NOT NULL, 
	request TEXT, 
	match_id BIGINT, 
	since DOUBLE NOT NULL, 
	PRIMARY KEY (owner, game)
)
 WITHOUT ROWID

;
INSERT INTO "searches" VALUES('account:1','connect4','{"clock":"5+3"}',221,1800000071.0);
INSERT INTO "searches" VALUES('account:2','connect4','{"clock":"5+3"}',221,1800000071.0);
CREATE TABLE seats (
	match_id BIGINT NOT NULL, 
	seat INTEGER NOT NULL, 
	name TEXT NOT NULL, 
	owner TEXT NOT NULL, 
	rating INTEGER, change INTEGER, 
	PRIMARY KEY (match_id, seat)
)
 WITHOUT ROWID

;
INSERT INTO "seats" VALUES(3,0,'ann','name:ann',1605,105);
INSERT INTO "seats" VALUES(3,1,'ben','name:ben',1395,-105);
INSERT INTO "seats" VALUES(6,0,'cat','name:cat',1404,-96);
INSERT INTO "seats" VALUES(6,1,'ann','name:ann',1695,90);
INSERT INTO "seats" VALUES(9,0,'ben','name:ben',1322,-73);
INSERT INTO "seats" VALUES(9,1,'ann','name:ann',1764,69);
INSERT INTO "seats" VALUES(12,0,'ann','name:ann',1825,61);
INSERT INTO "seats" VALUES(12,1,'cat','name:cat',1336,-68);
INSERT INTO "seats" VALUES(17,0,'ben','name:ben',1421,99);
INSERT INTO "seats" VALUES(17,1,'cat','name:cat',1237,-99);
INSERT INTO "seats" VALUES(21,0,'cat','name:cat',1161,-76);
INSERT INTO "seats" VALUES(21,1,'ben','name:ben',1497,76);
INSERT INTO "seats" VALUES(38,0,'ben','name:ben',1411,-86);
INSERT INTO "seats" VALUES(38,1,'dan','name:dan',1610,110);
INSERT INTO "seats" VALUES(40,0,'ann','name:ann',1710,-115);
INSERT INTO "seats" VALUES(40,1,'eve','name:eve',1644,144);
INSERT INTO "seats" VALUES(45,0,'dan','name:dan',1694,84);
INSERT INTO "seats" VALUES(45,1,'ben','name:ben',1344,-67);
INSERT INTO "seats" VALUES(47,0,'eve','name:eve',1757,113);
INSERT INTO "seats" VALUES(47,1,'ann','name:ann',1619,-91);
INSERT INTO "seats" VALUES(50,0,'dan','name:dan',1604,-90);
INSERT INTO "seats" VALUES(50,1,'eve','name:eve',1848,91);
INSERT INTO "seats" VALUES(54,0,'ann','name:ann',1496,-123);
INSERT INTO "seats" VALUES(54,1,'cat','name:cat',1294,133);
INSERT INTO "seats" VALUES(57,0,'eve','name:eve',1918,70);
INSERT INTO "seats" VALUES(57,1,'dan','name:dan',1534,-70);
INSERT INTO "seats" VALUES(61,0,'cat','name:cat',1402,108);
INSERT INTO "seats" VALUES(61,1,'ann','name:ann',1396,-100);
INSERT INTO "seats" VALUES(63,0,'eve','name:eve',1960,42);
INSERT INTO "seats" VALUES(63,1,'ben','name:ben',1306,-38);
INSERT INTO "seats" VALUES(66,0,'dan','name:dan',1612,78);
INSERT INTO "seats" VALUES(66,1,'cat','name:cat',1331,-71);
INSERT INTO "seats" VALUES(71,0,'cat','name:cat',1274,-57);
INSERT INTO "seats" VALUES(71,1,'dan','name:dan',1674,62);
INSERT INTO "seats" VALUES(73,0,'ben','name:ben',1274,-32);
INSERT INTO "seats" VALUES(73,1,'eve','name:eve',1994,34);
INSERT INTO "seats" VALUES(79,0,'ben','name:ben',1192,-82);
INSERT INTO "seats" VALUES(79,1,'cat','name:cat',1353,79);
INSERT INTO "seats" VALUES(81,0,'dan','name:dan',1733,59);
INSERT INTO "seats" VALUES(81,1,'ann','name:ann',1340,-56);
INSERT INTO "seats" VALUES(86,0,'cat','name:cat',1415,62);
INSERT INTO "seats" VALUES(86,1,'ben','name:ben',1128,-64);
INSERT INTO "seats" VALUES(88,0,'ann','name:ann',1294,-46);
INSERT INTO "seats" VALUES(88,1,'dan','name:dan',1780,47);
INSERT INTO "seats" VALUES(92,0,'eve','name:eve',2032,38);
INSERT INTO "seats" VALUES(92,1,'cat','name:cat',1385,-30);
INSERT INTO "seats" VALUES(98,0,'cat','name:cat',1359,-26);
INSERT INTO "seats" VALUES(98,1,'eve','name:eve',2064,32);
INSERT INTO "seats" VALUES(102,0,'eve','name:eve',2121,57);
INSERT INTO "seats" VALUES(102,1,'dan','name:dan',1727,-53);
INSERT INTO "seats" VALUES(108,0,'dan','name:dan',1683,-44);
INSERT INTO "seats" VALUES(108,1,'eve','name:eve',2167,46);
INSERT INTO "seats" VALUES(114,0,'ben','name:ben',1218,90);
INSERT INTO "seats" VALUES(114,1,'ann','name:ann',1203,-91);
INSERT INTO "seats" VALUES(118,0,'ann','name:ann',1130,-73);
INSERT INTO "seats" VALUES(118,1,'ben','name:ben',1290,72);
INSERT INTO "seats" VALUES(121,0,'cat','name:cat',1281,-78);
INSERT INTO "seats" VALUES(121,1,'ben','name:ben',1366,76);
INSERT INTO "seats" VALUES(126,0,'ben','name:ben',1427,61);
INSERT INTO "seats" VALUES(126,1,'cat','name:cat',1219,-62);
INSERT INTO "seats" VALUES(128,0,'ann','name:ann',1083,-47);
INSERT INTO "seats" VALUES(128,1,'ben','name:ben',1470,43);
INSERT INTO "seats" VALUES(132,0,'ben','name:ben',1505,35);
INSERT INTO "seats" VALUES(132,1,'ann','name:ann',1044,-39);
INSERT INTO "seats" VALUES(135,0,'cat','name:cat',1175,-44);
INSERT INTO "seats" VALUES(135,1,'ben','name:ben',1546,41);
INSERT INTO "seats" VALUES(140,0,'ben','name:ben',1580,34);
INSERT INTO "seats" VALUES(140,1,'cat','name:cat',1138,-37);
INSERT INTO "seats" VALUES(142,0,'ann','name:ann',1016,-28);
INSERT INTO "seats" VALUES(142,1,'ben','name:ben',1604,24);
INSERT INTO "seats" VALUES(146,0,'ben','name:ben',1625,21);
INSERT INTO "seats" VALUES(146,1,'ann','name:ann',991,-25);
INSERT INTO "seats" VALUES(149,0,'cat','name:cat',1110,-28);
INSERT INTO "seats" VALUES(149,1,'ben','name:ben',1650,25);
INSERT INTO "seats" VALUES(154,0,'ben','name:ben',1672,22);
INSERT INTO "seats" VALUES(154,1,'cat','name:cat',1085,-25);
INSERT INTO "seats" VALUES(156,0,'ann','name:ann',972,-19);
INSERT INTO "seats" VALUES(156,1,'ben','name:ben',1687,15);
INSERT INTO "seats" VALUES(160,0,'ben','name:ben',1702,15);
INSERT INTO "seats" VALUES(160,1,'ann','name:ann',954,-18);
INSERT INTO "seats" VALUES(163,0,'cat','name:cat',1065,-20);
INSERT INTO "seats" VALUES(163,1,'ben','name:ben',1719,17);
INSERT INTO "seats" VALUES(168,0,'ben','name:ben',1735,16);
INSERT INTO "seats" VALUES(168,1,'cat','name:cat',1047,-18);
INSERT INTO "seats" VALUES(170,0,'ann','name:ann',940,-14);
INSERT INTO "seats" VALUES(170,1,'ben','name:ben',1746,11);
INSERT INTO "seats" VALUES(174,0,'ben','name:ben',1757,11);
INSERT INTO "seats" VALUES(174,1,'ann','name:ann',927,-13);
INSERT INTO "seats" VALUES(177,0,'cat','name:cat',1031,-16);
INSERT INTO "seats" VALUES(177,1,'ben','name:ben',1770,13);
INSERT INTO "seats" VALUES(182,0,'ben','name:ben',1782,12);
INSERT INTO "seats" VALUES(182,1,'cat','name:cat',1017,-14);
INSERT INTO "seats" VALUES(184,0,'ann','name:ann',915,-12);
INSERT INTO "seats" VALUES(184,1,'ben','name:ben',1791,9);
INSERT INTO "seats" VALUES(188,0,'ben','name:ben',1799,8);
INSERT INTO "seats" VALUES(188,1,'ann','name:ann',904,-11);
INSERT INTO "seats" VALUES(191,0,'cat','name:cat',1005,-12);
INSERT INTO "seats" VALUES(191,1,'ben','name:ben',1809,10);
INSERT INTO "seats" VALUES(196,0,'ben','name:ben',1819,10);
INSERT INTO "seats" VALUES(196,1,'cat','name:cat',994,-11);
INSERT INTO "seats" VALUES(198,0,'ann','name:ann',895,-9);
INSERT INTO "seats" VALUES(198,1,'ben','name:ben',1826,7);
INSERT INTO "seats" VALUES(202,0,'ben','name:ben',1833,7);
INSERT INTO "seats" VALUES(202,1,'ann','name:ann',886,-9);
INSERT INTO "seats" VALUES(205,0,'cat','name:cat',983,-11);
INSERT INTO "seats" VALUES(205,1,'ben','name:ben',1842,9);
INSERT INTO "seats" VALUES(210,0,'ben','name:ben',1850,8);
INSERT INTO "seats" VALUES(210,1,'cat','name:cat',974,-9);
INSERT INTO "seats" VALUES(212,0,'ann','name:ann',878,-8);
INSERT INTO "seats" VALUES(212,1,'ben','name:ben',1856,6);
INSERT INTO "seats" VALUES(216,0,'ben','name:ben',1862,6);
INSERT INTO "seats" VALUES(216,1,'ann','name:ann',870,-8);
INSERT INTO "seats" VALUES(220,0,'ann','name:ann',NULL,NULL);
INSERT INTO "seats" VALUES(220,1,'ben','name:ben',NULL,NULL);
INSERT INTO "seats" VALUES(221,0,'Alice','account:1',NULL,NULL);
INSERT INTO "seats" VALUES(221,1,'Zoe','account:2',NULL,NULL);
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
	departure TEXT, time BIGINT, time_left BIGINT, 
	PRIMARY KEY (match_id, number)
)
 WITHOUT ROWID

;
INSERT INTO "steps" VALUES(3,0,0,'19',NULL,750,NULL);
INSERT INTO "steps" VALUES(3,1,1,'18',NULL,0,NULL);
INSERT INTO "steps" VALUES(3,2,1,NULL,'resigned',0,NULL);
INSERT INTO "steps" VALUES(6,0,0,'19',NULL,750,NULL);
INSERT INTO "steps" VALUES(6,1,1,'18',NULL,0,NULL);
INSERT INTO "steps" VALUES(6,2,0,NULL,'resigned',0,NULL);
INSERT INTO "steps" VALUES(9,0,0,'19',NULL,750,NULL);
INSERT INTO "steps" VALUES(9,1,1,'18',NULL,0,NULL);
INSERT INTO "steps" VALUES(9,2,0,NULL,'resigned',0,NULL);
INSERT INTO "steps" VALUES(12,0,0,'19',NULL,750,NULL);
INSERT INTO "steps" VALUES(12,1,1,'18',NULL,0,NULL);
INSERT INTO "steps" VALUES(12,2,1,NULL,'resigned',0,NULL);
INSERT INTO "steps" VALUES(17,0,0,'19',NULL,750,NULL);
INSERT INTO "steps" VALUES(17,1,1,'18',NULL,0,NULL);
INSERT INTO "steps" VALUES(17,2,1,NULL,'resigned',0,NULL);
INSERT INTO "steps" VALUES(21,0,0,'19',NULL,750,NULL);
INSERT INTO "steps" VALUES(21,1,1,'18',NULL,0,NULL);
INSERT INTO "steps" VALUES(21,2,0,NULL,'resigned',0,NULL);
INSERT INTO "steps" VALUES(38,0,0,'19',NULL,750,NULL);
INSERT INTO "steps" VALUES(38,1,1,'18',NULL,0,NULL);
INSERT INTO "steps" VALUES(38,2,0,NULL,'resigned',0,NULL);
INSERT INTO "steps" VALUES(40,0,0,'19',NULL,750,NULL);
INSERT INTO "steps" VALUES(40,1,1,'18',NULL,0,NULL);
INSERT INTO "steps" VALUES(40,2,0,NULL,'resigned',0,NULL);
INSERT INTO "steps" VALUES(45,0,0,'19',NULL,750,NULL);
INSERT INTO "steps" VALUES(45,1,1,'18',NULL,0,NULL);
INSERT INTO "steps" VALUES(45,2,1,NULL,'resigned',0,NULL);
INSERT INTO "steps" VALUES(47,0,0,'19',NULL,750,NULL);
INSERT INTO "steps" VALUES(47,1,1,'18',NULL,0,NULL);
INSERT INTO "steps" VALUES(47,2,1,NULL,'resigned',0,NULL);
INSERT INTO "steps" VALUES(50,0,0,'19',NULL,750,NULL);
INSERT INTO "steps" VALUES(50,1,1,'18',NULL,0,NULL);
INSERT INTO "steps" VALUES(50,2,0,NULL,'resigned',0,NULL);
INSERT INTO "steps" VALUES(54,0,0,'19',NULL,750,NULL);
INSERT INTO "steps" VALUES(54,1,1,'18',NULL,0,NULL);
INSERT INTO "steps" VALUES(54,2,0,NULL,'resigned',0,NULL);
INSERT INTO "steps" VALUES(57,0,0,'19',NULL,750,NULL);
INSERT INTO "steps" VALUES(57,1,1,'18',NULL,0,NULL);
INSERT INTO "steps" VALUES(57,2,1,NULL,'resigned',0,NULL);
INSERT INTO "steps" VALUES(61,0,0,'19',NULL,750,NULL);
INSERT INTO "steps" VALUES(61,1,1,'18',NULL,0,NULL);
INSERT INTO "steps" VALUES(61,2,1,NULL,'resigned',0,NULL);
INSERT INTO "steps" VALUES(63,0,0,'19',NULL,750,NULL);
INSERT INTO "steps" VALUES(63,1,1,'18',NULL,0,NULL);
INSERT INTO "steps" VALUES(63,2,1,NULL,'resigned',0,NULL);
INSERT INTO "steps" VALUES(66,0,0,'19',NULL,750,NULL);
INSERT INTO "steps" VALUES(66,1,1,'18',NULL,0,NULL);
INSERT INTO "steps" VALUES(66,2,1,NULL,'resigned',0,NULL);
INSERT INTO "steps" VALUES(71,0,0,'19',NULL,750,NULL);
INSERT INTO "steps" VALUES(71,1,1,'18',NULL,0,NULL);
INSERT INTO "steps" VALUES(71,2,0,NULL,'resigned',0,NULL);
INSERT INTO "steps" VALUES(73,0,0,'19',NULL,750,NULL);
INSERT INTO "steps" VALUES(73,1,1,'18',NULL,0,NULL);
INSERT INTO "steps" VALUES(73,2,0,NULL,'resigned',0,NULL);
INSERT INTO "steps" VALUES(79,0,0,'19',NULL,750,NULL);
INSERT INTO "steps" VALUES(79,1,1,'18',NULL,0,NULL);
INSERT INTO "steps" VALUES(79,2,0,NULL,'resigned',0,NULL);
INSERT INTO "steps" VALUES(81,0,0,'19',NULL,750,NULL);
INSERT INTO "steps" VALUES(81,1,1,'18',NULL,0,NULL);
INSERT INTO "steps" VALUES(81,2,1,NULL,'resigned',0,NULL);
INSERT INTO "steps" VALUES(86,0,0,'19',NULL,750,NULL);
INSERT INTO "steps" VALUES(86,1,1,'18',NULL,0,NULL);
INSERT INTO "steps" VALUES(86,2,1,NULL,'resigned',0,NULL);
INSERT INTO "steps" VALUES(88,0,0,'19',NULL,750,NULL);
INSERT INTO "steps" VALUES(88,1,1,'18',NULL,0,NULL);
INSERT INTO "steps" VALUES(88,2,0,NULL,'resigned',0,NULL);
INSERT INTO "steps" VALUES(92,0,0,'19',NULL,750,NULL);
INSERT INTO "steps" VALUES(92,1,1,'18',NULL,0,NULL);
INSERT INTO "steps" VALUES(92,2,1,NULL,'resigned',0,NULL);
INSERT INTO "steps" VALUES(98,0,0,'19',NULL,750,NULL);
INSERT INTO "steps" VALUES(98,1,1,'18',NULL,0,NULL);
INSERT INTO "steps" VALUES(98,2,0,NULL,'resigned',0,NULL);
INSERT INTO "steps" VALUES(102,0,0,'19',NULL,750,NULL);
INSERT INTO "steps" VALUES(102,1,1,'18',NULL,0,NULL);
INSERT INTO "steps" VALUES(102,2,1,NULL,'resigned',0,NULL);
INSERT INTO "steps" VALUES(108,0,0,'19',NULL,750,NULL);
INSERT INTO "steps" VALUES(108,1,1,'18',NULL,0,NULL);
INSERT INTO "steps" VALUES(108,2,0,NULL,'resigned',0,NULL);
INSERT INTO "steps" VALUES(114,0,0,'19',NULL,750,NULL);
INSERT INTO "steps" VALUES(114,1,1,'18',NULL,0,NULL);
INSERT INTO "steps" VALUES(114,2,1,NULL,'resigned',0,NULL);
INSERT INTO "steps" VALUES(118,0,0,'19',NULL,750,NULL);
INSERT INTO "steps" VALUES(118,1,1,'18',NULL,0,NULL);
INSERT INTO "steps" VALUES(118,2,0,NULL,'resigned',0,NULL);
INSERT INTO "steps" VALUES(121,0,0,'19',NULL,750,NULL);
INSERT INTO "steps" VALUES(121,1,1,'18',NULL,0,NULL);
INSERT INTO "steps" VALUES(121,2,0,NULL,'resigned',0,NULL);
INSERT INTO "steps" VALUES(126,0,0,'19',NULL,750,NULL);
INSERT INTO "steps" VALUES(126,1,1,'18',NULL,0,NULL);
INSERT INTO "steps" VALUES(126,2,1,NULL,'resigned',0,NULL);
INSERT INTO "steps" VALUES(128,0,0,'19',NULL,750,NULL);
INSERT INTO "steps" VALUES(128,1,1,'18',NULL,0,NULL);
INSERT INTO "steps" VALUES(128,2,0,NULL,'resigned',0,NULL);
INSERT INTO "steps" VALUES(132,0,0,'19',NULL,750,NULL);
INSERT INTO "steps" VALUES(132,1,1,'18',NULL,0,NULL);
INSERT INTO "steps" VALUES(132,2,1,NULL,'resigned',0,NULL);
INSERT INTO "steps" VALUES(135,0,0,'19',NULL,750,NULL);
INSERT INTO "steps" VALUES(135,1,1,'18',NULL,0,NULL);
INSERT INTO "steps" VALUES(135,2,0,NULL,'resigned',0,NULL);
INSERT INTO "steps" VALUES(140,0,0,'19',NULL,750,NULL);
INSERT INTO "steps" VALUES(140,1,1,'18',NULL,0,NULL);
INSERT INTO "steps" VALUES(140,2,1,NULL,'resigned',0,NULL);
INSERT INTO "steps" VALUES(142,0,0,'19',NULL,750,NULL);
INSERT INTO "steps" VALUES(142,1,1,'18',NULL,0,NULL);
INSERT INTO "steps" VALUES(142,2,0,NULL,'resigned',0,NULL);
INSERT INTO "steps" VALUES(146,0,0,'19',NULL,750,NULL);
INSERT INTO "steps" VALUES(146,1,1,'18',NULL,0,NULL);
INSERT INTO "steps" VALUES(146,2,1,NULL,'resigned',0,NULL);
INSERT INTO "steps" VALUES(149,0,0,'19',NULL,750,NULL);
INSERT INTO "steps" VALUES(149,1,1,'18',NULL,0,NULL);
INSERT INTO "steps" VALUES(149,2,0,NULL,'resigned',0,NULL);
INSERT INTO "steps" VALUES(154,0,0,'19',NULL,750,NULL);
INSERT INTO "steps" VALUES(154,1,1,'18',NULL,0,NULL);
INSERT INTO "steps" VALUES(154,2,1,NULL,'resigned',0,NULL);
INSERT INTO "steps" VALUES(156,0,0,'19',NULL,750,NULL);
INSERT INTO "steps" VALUES(156,1,1,'18',NULL,0,NULL);
INSERT INTO "steps" VALUES(156,2,0,NULL,'resigned',0,NULL);
INSERT INTO "steps" VALUES(160,0,0,'19',NULL,750,NULL);
INSERT INTO "steps" VALUES(160,1,1,'18',NULL,0,NULL);
INSERT INTO "steps" VALUES(160,2,1,NULL,'resigned',0,NULL);
INSERT INTO "steps" VALUES(163,0,0,'19',NULL,750,NULL);
INSERT INTO "steps" VALUES(163,1,1,'18',NULL,0,NULL);
INSERT INTO "steps" VALUES(163,2,0,NULL,'resigned',0,NULL);
INSERT INTO "steps" VALUES(168,0,0,'19',NULL,750,NULL);
INSERT INTO "steps" VALUES(168,1,1,'18',NULL,0,NULL);
INSERT INTO "steps" VALUES(168,2,1,NULL,'resigned',0,NULL);
INSERT INTO "steps" VALUES(170,0,0,'19',NULL,750,NULL);
INSERT INTO "steps" VALUES(170,1,1,'18',NULL,0,NULL);
INSERT INTO "steps" VALUES(170,2,0,NULL,'resigned',0,NULL);
INSERT INTO "steps" VALUES(174,0,0,'19',NULL,750,NULL);
INSERT INTO "steps" VALUES(174,1,1,'18',NULL,0,NULL);
INSERT INTO "steps" VALUES(174,2,1,NULL,'resigned',0,NULL);
INSERT INTO "steps" VALUES(177,0,0,'19',NULL,750,NULL);
INSERT INTO "steps" VALUES(177,1,1,'18',NULL,0,NULL);
INSERT INTO "steps" VALUES(177,2,0,NULL,'resigned',0,NULL);
INSERT INTO "steps" VALUES(182,0,0,'19',NULL,750,NULL);
INSERT INTO "steps" VALUES(182,1,1,'18',NULL,0,NULL);
INSERT INTO "steps" VALUES(182,2,1,NULL,'resigned',0,NULL);
INSERT INTO "steps" VALUES(184,0,0,'19',NULL,750,NULL);
INSERT INTO "steps" VALUES(184,1,1,'18',NULL,0,NULL);
INSERT INTO "steps" VALUES(184,2,0,NULL,'resigned',0,NULL);
INSERT INTO "steps" VALUES(188,0,0,'19',NULL,750,NULL);
INSERT INTO "steps" VALUES(188,1,1,'18',NULL,0,NULL);
INSERT INTO "steps" VALUES(188,2,1,NULL,'resigned',0,NULL);
INSERT INTO "steps" VALUES(191,0,0,'19',NULL,750,NULL);
INSERT INTO "steps" VALUES(191,1,1,'18',NULL,0,NULL);
INSERT INTO "steps" VALUES(191,2,0,NULL,'resigned',0,NULL);
INSERT INTO "steps" VALUES(196,0,0,'19',NULL,750,NULL);
INSERT INTO "steps" VALUES(196,1,1,'18',NULL,0,NULL);
INSERT INTO "steps" VALUES(196,2,1,NULL,'resigned',0,NULL);
INSERT INTO "steps" VALUES(198,0,0,'19',NULL,750,NULL);
INSERT INTO "steps" VALUES(198,1,1,'18',NULL,0,NULL);
INSERT INTO "steps" VALUES(198,2,0,NULL,'resigned',0,NULL);
INSERT INTO "steps" VALUES(202,0,0,'19',NULL,750,NULL);
INSERT INTO "steps" VALUES(202,1,1,'18',NULL,0,NULL);
INSERT INTO "steps" VALUES(202,2,1,NULL,'resigned',0,NULL);
INSERT INTO "steps" VALUES(205,0,0,'19',NULL,750,NULL);
INSERT INTO "steps" VALUES(205,1,1,'18',NULL,0,NULL);
INSERT INTO "steps" VALUES(205,2,0,NULL,'resigned',0,NULL);
INSERT INTO "steps" VALUES(210,0,0,'19',NULL,750,NULL);
INSERT INTO "steps" VALUES(210,1,1,'18',NULL,0,NULL);
INSERT INTO "steps" VALUES(210,2,1,NULL,'resigned',0,NULL);
INSERT INTO "steps" VALUES(212,0,0,'19',NULL,750,NULL);
INSERT INTO "steps" VALUES(212,1,1,'18',NULL,0,NULL);
INSERT INTO "steps" VALUES(212,2,0,NULL,'resigned',0,NULL);
INSERT INTO "steps" VALUES(216,0,0,'19',NULL,750,NULL);
INSERT INTO "steps" VALUES(216,1,1,'18',NULL,0,NULL);
INSERT INTO "steps" VALUES(216,2,1,NULL,'resigned',0,NULL);
INSERT INTO "steps" VALUES(221,0,0,'[0,0]',NULL,0,303000);
CREATE TABLE tokens (
	id INTEGER NOT NULL, 
	account_id BIGINT NOT NULL, 
	digest BLOB NOT NULL, 
	label TEXT NOT NULL, 
	created DOUBLE NOT NULL, 
	PRIMARY KEY (id)
);
INSERT INTO "tokens" VALUES(1,1,X'7D3B77B8FB27694DD805E2BEC1FE304B666C784810CCEBB76CD82EDC6F2FCD98','',1800000071.0);
INSERT INTO "tokens" VALUES(2,2,X'ED53227E6CD7E6BA69E6B39221B98C802A2729D3344C8B33884A9583760CBD3C','',1800000071.0);
CREATE TABLE tournaments (
	id INTEGER NOT NULL, 
	game TEXT NOT NULL, 
	title TEXT NOT NULL, 
	format TEXT NOT NULL, 
	stage TEXT NOT NULL, 
	options JSON NOT NULL, 
	seats INTEGER NOT NULL, 
	clock TEXT NOT NULL, 
	games INTEGER NOT NULL, 
	rounds INTEGER, 
	wait DOUBLE NOT NULL, 
	open_entry BOOLEAN NOT NULL, 
	duration DOUBLE, 
	ends DOUBLE, 
	note TEXT NOT NULL, 
	revision INTEGER NOT NULL, 
	adopted INTEGER NOT NULL, 
	absences JSON NOT NULL, 
	PRIMARY KEY (id)
);
INSERT INTO "tournaments" VALUES(1,'othello','Othello round robin','round-robin','finished','{}',2,'none',2,NULL,2.0,0,NULL,NULL,'',4,4,'[]');
INSERT INTO "tournaments" VALUES(2,'othello','Othello Swiss','swiss','finished','{}',2,'none',2,3,120.0,0,NULL,NULL,'',3,3,'[]');
INSERT INTO "tournaments" VALUES(3,'othello','Othello knockout','knockout','finished','{}',2,'none',2,NULL,120.0,0,NULL,NULL,'',3,3,'[]');
INSERT INTO "tournaments" VALUES(4,'othello','Othello ladder','ladder','finished','{}',2,'none',2,NULL,1.0,0,NULL,1800000069.5,'',5,5,'[]');
INSERT INTO "tournaments" VALUES(5,'othello','Othello round robin','round-robin','running','{}',2,'none',2,NULL,120.0,0,NULL,NULL,'',2,1,'[]');
CREATE UNIQUE INDEX accounts_by_fold ON accounts (fold);
CREATE INDEX bindings_by_fold ON bindings (fold);
CREATE INDEX deliveries_by_due ON deliveries (target, due);
CREATE INDEX matches_by_game ON matches (game, id);
CREATE INDEX matches_by_game_and_status ON matches (game, status, id);
CREATE INDEX matches_by_status ON matches (status, id);
CREATE INDEX ratings_by_fold ON ratings (fold);
CREATE INDEX seats_by_name ON seats (name, match_id);
CREATE INDEX seats_by_owner ON seats (owner, match_id);
CREATE INDEX sessions_by_expiry ON sessions (expires);
CREATE INDEX ratings_best_first ON ratings (game, listed, sure, mu);
CREATE INDEX accounts_by_skeleton ON accounts (skeleton);
CREATE INDEX bindings_by_skeleton ON bindings (skeleton);
CREATE INDEX tokens_by_account ON tokens (account_id);
CREATE UNIQUE INDEX tokens_by_digest ON tokens (digest);
COMMIT;
