"""The scripts from which the listeners are fuzzed. Between them they use every command."""

import json

from gamehub.games.blokus.protocol.messages import MAGIC
from tests.web.client import ORIGIN, request


def _script(text):
    return [step.strip().encode() for step in text.replace("\n", "|").split("|") if step.strip()]


def _page(letter, do, **fields):
    text = json.dumps({"do": do, **fields}, separators=(",", ":"))
    return (letter + text.replace('"$T"', "$T").replace('"$P"', "$P")).encode()


def _browsing(game, ready):
    """Return scripts in which a browser meets a client that takes the steps ``ready``."""
    enter, watch = _page("w", "view", game=game), _page("w", "view", match="$T")
    chat = [_page("w", "say", game=game, text="a~b \\\n", to=to) for to in (None, "$P")]
    play = [
        watch,
        b"m",
        _page("w", "talk", text="é\0"),
        _page("w", "resign"),
        _page("w", "rematch"),
    ]
    return [
        [enter, *ready, *chat, _page("w", "queue", game=game), *play],
        [enter, *ready, _page("w", "challenge", game=game, player="$P"), b"W", b"t"],
    ]


def _pages(game, move, options):
    def lobby(letter, do, **fields):
        return _page(letter, do, game=game, **fields)

    watch = [_page(letter, "view", match="$T") for letter in "abc"]
    play = [*watch, _page("a", "query", query={"piece": 0}), _page("a", "move", move=move), b"m"]
    again = [_page("a", "resign"), _page("a", "rematch"), _page("b", "rematch")]
    enter = [_page("c", "view", overview=True), lobby("a", "view"), lobby("b", "view")]
    return [
        [*enter, lobby("a", "queue"), lobby("b", "queue"), *play, *again],
        [
            *[*enter, lobby("a", "challenge", player="$P", options=options, first=False)],
            *[
                lobby("b", "accept", table="$T"),
                *play,
                b"A",
                b"t",
                lobby("a", "resume", match="$T"),
            ],
        ],
        [
            *[*enter, lobby("a", "open", options=options, password="p", bot=None)],
            *[lobby("a", "fill", table="$T", bot="HouseEasy"), lobby("a", "say", text="hi")],
            *[lobby("b", "join", table="$T", password="p"), lobby("b", "withdraw", table="$T")],
        ],
        [
            *[*enter, lobby("a", "open", clock="5+3", rated=False, first=None, private=True)],
            *[lobby("a", "queue"), lobby("b", "queue"), *play, _page("c", "talk", text="hi")],
            *[_page("a", "hint"), _page("a", "takeback", ply=1), _page("b", "block", name="Ann")],
            *[
                lobby("a", "ready", tournament=1),
                _page("b", "abort"),
                _page("a", "dayfill", table="$T", bot="x"),
            ],
            *[
                lobby("a", "dayopen", clock="1d/move", against="x"),
                _page("b", "dayjoin", table="$T"),
            ],
            *[lobby("a", "claim", match="$T"), _page("a", "resign")],
            *[
                _page("a", "explore", steps=0, moves=[move]),
                lobby("a", "learn", exercise=0, move=move),
            ],
        ],
    ]


_HELLO = "HELLO~c~CHAT~RANK~CHALLENGE~NAMEDQUEUES"
_OTHELLO = f"a{_HELLO} | aLOGIN~Ann | b{_HELLO} | bLOGIN~Bob |"
OTHELLO = [
    _script(_OTHELLO + "aQUEUE | bQUEUE | aMOVE~19 | m | aMOVE~64 | aLIST | A | bRANK | bERROR~x"),
    _script(_OTHELLO + "aCHALLENGE~Bob | bREJECT~Ann | bCHALLENGE~Ann | aACCEPT~Bob | t | t"),
    _script(_OTHELLO + r"aCHAT~a\~b | bWHISPER~Ann~c | aQUEUE~q | cHELLO~c~NOISE | cAAAA"),
    _script(_OTHELLO + "aQUEUE | bQUEUE" + " | m" * 64),
    *_browsing("othello", _script(f"a{_HELLO} | aLOGIN~Ann | aQUEUE")),
]

_CONNECT4 = "aCONNECT ann 012 | bCONNECT bob 012 |"
CONNECT4 = [
    _script(
        _CONNECT4
        + """aGAME READY | aGAME UNREADY | aGAME READY | bGAME READY | aGAME MOVE 0 2 | m
        aCHAT MESSAGE GAME hi | aCHAT USER bob | aDISCONNECT | bLEADERBOARD ALL
        bLEADERBOARD USER ann | bCHAT USER ann | bERROR 010"""
    ),
    _script(
        _CONNECT4
        + """aCHALLENGE REQUEST bob | bCHALLENGE DENY ann | bCHALLENGE REQUEST ann
        aCHALLENGE CONFIRM bob | aPLAYERS ALL | bPLAYERS 02 | aCHAT MESSAGE GLOBAL hi
        bCHAT MESSAGE PRIVATE ann hi"""
        + " | m" * 20
    ),
    *_browsing("connect4", _script("aCONNECT ann 012 | aGAME READY")),
]

_ATOM4 = "aATOM4 CLNT 2.1 2.0 | bATOM4 CLNT 2.1 2.0 | cATOM4 CLNT 2.1 2.0 | aPLAY | bPLAY |"
ATOM4 = [
    _script(_ATOM4 + "cWATCH | aMOVE 6 6 | m | cREQU | aRSGN | aNEXT | bNEXT | m | aQUIT | cPLAY"),
    _script(_ATOM4 + "aNAME ann about me | aCHAT hi | cWHO? | bGRR 802 x | t | t"),
    _script(_ATOM4 + "m |" * 60),
    *_browsing("atom4", _script("aATOM4 CLNT 2.1 2.0 | aPLAY")),
]

# In these a string is written <text>, so that its count need not be kept right by the fuzzer.
_MAGIC = f"MAGIC:<{MAGIC.decode()}>c1#"
_BLOKUS = f"a{_MAGIC} | aREG:<ann> | b{_MAGIC} | bREG:<bob> | c{_MAGIC} | cREG:<cat> |"
BLOKUS = [
    _script(
        _BLOKUS + "aNEWGAME:<>2#2#<t> | bJOIN:+o<$T> | aPLAY:<0><>## | aCHAT:<><hi>" + "|m" * 8
    ),
    _script(
        _BLOKUS
        + """aNEWGAME:<\0>3#3#<t><p> | bJOIN:+c<$T><p> | bJOIN:-<$T> | bJOIN:+c<$T><p>
        cJOIN:+c<$T><p> | m | aCHAT:<$P><hi> | B | m | aPING:x | t | t | aREG:<ann>"""
    ),
    _script(_BLOKUS + "aNEWGAME:<>1#1#<t> | m | m | m | m"),
    *_browsing("blokus", _script(f"a{_MAGIC} | aREG:<ann> | aNEWGAME:<>2#5#<t>")),
]

IRC = [
    _script(
        """aCAP LS | aPASS x | aNICK Ann | aUSER u 0 * :A | bNICK Bob | aJOIN #a,#b | bJOIN #a
        aPRIVMSG #a :hi | bNOTICE Ann :hi | aTOPIC #a :t | aMODE #a | aMODE Ann +i | aWHO #a
        aWHOIS Bob | aISON Bob | aLIST | aNAMES #a | aMOTD | bNICK Ben | aPING :x | aPONG :x
        aAWAY :out | bPRIVMSG Ann :hi | aWHO B?n* | aLIST #*,#a | aVERSION | aLUSERS
        bPART #a :bye | aJOIN 0 | aQUIT :bye"""
    ),
    _script(
        """aCAP LS 302 | aNICK Ann | aCAP REQ :sasl | aAUTHENTICATE PLAIN | aAUTHENTICATE AEFubgBw
        aAUTHENTICATE * | aCAP LIST | aCAP END"""
    ),
]

# In these a step that begins with ! is said to GameServ.
_THUD = """aNICK Ann | aJOIN #Thudgame | a!REGISTER p | a!IDENTIFY p
    bNICK Bob | bJOIN #Thudgame | b!REGISTER p | b!IDENTIFY p | a!CHALLENGE Bob D oak |"""
THUD = [
    _script(
        _THUD
        + """b!ACCEPTCHALLENGE $T Ann T oak | a!MOVE $T D 6 1 6 2 | m | a!BOARD $T
        a!REQUESTUPDATE $T DATA | b!REQUESTREPLAY $T WEB | a!REQUESTGAMEINFO $T | a!POSTPONE $T
        b!CHALLENGE Ann | a!REJECTCONTINUE Bob $T | b!CHALLENGE Ann | a!ACCEPTCONTINUE $T Bob oak
        a!RESIGN $T | b!REJECTRESIGN $T | a!RESIGN $T | b!ACCEPTRESIGN $T
        a!RESIGN $T | b!ACCEPTRESIGN $T | a!REQUESTPLAYERINFO Bob"""
    ),
    _script(
        _THUD
        + """b!REJECTCHALLENGE Ann $T | cNICK Cat | cJOIN #Thudgame | c!GUESTME | c!HELP MOVE
        a!CHALLENGE Bob ? oak 5+3 CASUAL | a!PLAYERS | a!CLAIM | a!CLAIM $T | a!READY
        b!BLOCK Ann | b!UNBLOCK Ann | c!CHALLENGE Bob | bNICK Ben | aPART #Thudgame | aQUIT"""
    ),
    *_browsing("thud", _script("aNICK Ann | aJOIN #Thudgame | a!IDENTIFY p")),
]

SOCKET = [
    *_pages("othello", 19, {}),
    *_pages("connect4", [0, 2], {}),
    *_pages("atom4", [6, 6], {"round": 2}),
    *_pages("blokus", [0, 0, 0, 0], {"players": 2, "size": 2}),
    *_pages("thud", [6, 1, 6, 2], {"board": "oak"}),
]

_PATHS = """/ /healthz /metrics /api/status /api/matches/1 /api/leaderboard/othello /games/thud
    /api/matches?game=othello&player=Ann&status=finished&before=9&limit=5 /static/boards/index.js
    /data/replay/1/0 /data/player?name=Ann /socket /api/matches/1/record /api/records?player=Ann
    /api/matches/1/review /api/groups/4b /data/front /data/position/1 /data/moderation"""
_FORM = b'{"name":"Ann","password":"p","old":"p","new":"q"}'
_HEADERS = {"Origin": ORIGIN, "Content_Type": "application/json"}
HTTP = [
    *([b"a" + request("GET", path, Cookie="gamehub=a.b")] for path in _PATHS.split()),
    *(
        [b"a" + request("POST", f"/session/{end}", _FORM, **_HEADERS)]
        for end in ("start", "register", "login", "password", "logout")
    ),
    [
        b"a" + request("POST", "/session/login", Transfer_Encoding="chunked", **_HEADERS),
        b"a2\r\n{}\r\n0\r\n\r\n",
    ],
]

PLAY = [
    _script(
        """aPOST /api/play/othello {} | bPOST /api/play/othello?wait=1 {} | aGET /api/play/othello
        aPOST /api/matches/$T/moves {"ply":0,"move":19} | m | bDELETE /api/play/othello?match=$T"""
    ),
    _script(
        """bGET /api/play/blokus | aPOST /api/play/blokus {"against":"bot_b","options":{"size":2}}
        bPOST /api/play/blokus {"against":"bot_a","clock":"none","rated":true,"seat":null}
        aPOST /api/matches/$T/moves?wait=2.5 {"ply":0,"move":[0,0,0,0]} | t"""
    ),
    _script(
        """aPOST /api/play/othello {"against":"bot_b","clock":"3d/move"} | bGET /api/turns?wait=1
        bPOST /api/play/othello {"against":"bot_a"} | aPOST /api/holiday {"days":1.5}
        aPOST /api/matches/$T/moves {"ply":0,"move":19} | aPOST /api/matches/$T/chat {"text":"hi"}
        bGET /api/matches/$T/chat | aPOST /api/holiday {"days":0} | t
        bDELETE /api/play/othello?match=$T"""
    ),
    _script(
        """aPOST /api/play/blokus {"clock":"0.00002d+0d","options":{"players":3,"size":2}}
        bPOST /api/play/blokus {"clock":"0.00002d+0d","options":{"players":3,"size":2}}
        cPOST /api/play/blokus {"clock":"0.00002d+0d","options":{"players":3,"size":2}} | t | t
        aPOST /api/play/thud {"clock":"7d+1d"} | aDELETE /api/play/thud"""
    ),
]

# These are for a hub that has mail. Its server is a fake, and never answers.
MAIL = [
    [b"a" + request("POST", path, body, **_HEADERS)]
    for path, body in [
        ("/mail/stop?token=news.1.00.00", b""),
        ("/data/mail/whose", b'{"token":"abc"}'),
        ("/data/mail/confirm", b'{"token":"abc"}'),
        ("/data/mail/password", b'{"token":"abc","password":"open sesame"}'),
        ("/data/mail/forgot", b'{"name":"ann@example.org"}'),
    ]
]
