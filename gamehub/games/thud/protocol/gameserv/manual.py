"""HELP, for people in an ordinary IRC client."""

from gamehub.games.thud.protocol import messages as m
from gamehub.hub.lobby import Lobby

_COMMANDS: dict[type[m.Command], str] = {
    m.GuestMe: "offers a guest nick. Take it with /nick, and then send IDENTIFY.",
    m.Identify: "logs your nick in. A token will do for the password, and a guest needs none.",
    m.Register: "makes your nick an account, and logs it in.",
    m.Challenge: "asks for a match as Trolls, Dwarfs or either, or to continue one on hold. A "
    "clock is 5+3 (minutes, and seconds more a move), 10s/move, none or default. CHALLENGE Ann ? "
    "5+3 will do.",
    m.AcceptChallenge: "starts a new match, in which you play that side first.",
    m.RejectChallenge: "turns a challenge down, or takes your own back.",
    m.AcceptContinue: "takes up a match that is on hold.",
    m.RejectContinue: "leaves a match on hold.",
    m.Move: "moves one of your Trolls or Dwarfs. x is the column and y the row, as on BOARD. Only "
    "a refusal is answered. Your opponent's MOVE comes with its score before the cells.",
    m.Resign: "offers to end the half as it stands. It is no forfeit.",
    m.AcceptResign: "agrees to end the half, when you have been sent RESIGNING.",
    m.RejectResign: "refuses to end the half. So does a move.",
    m.Postpone: "puts a match on hold. CHALLENGE continues it.",
    m.Claim: "wins a match whose opponent has been silent or away for days. With no id, it lists "
    "your matches on hold.",
    m.Ready: "joins a tournament's ladder that is open to all. An entrant need only be logged in.",
    m.Players: "lists whom you can challenge: house bots, and people in browsers and on IRC.",
    m.Block: "stops a player's chat and challenges from reaching you. Alone, it lists your blocks.",
    m.Unblock: "lets them through again.",
    m.Board: "draws the position: D is a Dwarf, T a Troll and * the Thudstone.",
    m.RequestGameInfo: "gives the opponent, your side, the side to move and the scores.",
    m.RequestPlayerInfo: "gives a player's rating and record.",
    m.RequestUpdate: "sends the position to a program.",
    m.RequestReplay: "sends all the moves to a program.",
}
_TOPICS = {
    m.usage(shape).split()[0]: [f"{m.usage(shape)} {what}"] for shape, what in _COMMANDS.items()
}
_LOGGING_IN = (
    "To log in, REGISTER <password> once, and IDENTIFY <password> from then on. Or send GUESTME, "
    "take the name with /nick, and send IDENTIFY."
)
HOW_TO_LOG_IN = f"{_LOGGING_IN} HELP says more."
_OVERVIEW = [
    f"This is Thud. {_LOGGING_IN}",
    "CHALLENGE <opponent> asks for a match, and ACCEPTCHALLENGE <id> <opponent> starts it. PLAY "
    "then gives its id and your side: D for the Dwarfs, who move first, or T for the Trolls.",
    "BOARD <id> draws it. In match 7, MOVE 7 D 6 1 6 2 moves the Dwarf in column 6 from row 1 to "
    "row 2. RESIGN <id> offers to end a half; answer RESIGNING with ACCEPTRESIGN <id> or "
    "REJECTRESIGN <id>.",
    "PLAYERS lists the opponents. CHALLENGE <opponent> ? 5+3 asks for a clock. CLAIM <id> wins a "
    "match whose opponent has stayed away for days.",
    f"HELP RULES has the rules, and HELP <command> explains any of {' '.join(_TOPICS)}.",
]
_TOPICS["RULES"] = [
    "Dwarfs move first. Pieces go straight or diagonally over empty cells, never over the "
    "Thudstone. A piece's line is itself and the friends that stand unbroken behind it.",
    "A Dwarf goes any distance. To take a Troll it lands on it, from no further than its line is "
    "long.",
    "A Troll steps one cell, or is shoved as far as its line is long to a cell beside a Dwarf. It "
    "takes every Dwarf that it then touches.",
    "A Dwarf is worth 1 and a Troll 4. A half ends by agreement, or when a side cannot move. Then "
    "the players change sides, and the higher total of the two halves wins.",
]


def explain(topic: str, lobby: Lobby) -> list[str]:
    if lines := _TOPICS.get(topic.strip().upper()):
        return lines
    bots = [player.name for player in lobby.players if player.is_house_bot]
    advice = f"To play the computer, CHALLENGE one of {', '.join(bots)}."
    return [*_OVERVIEW, advice] if bots else _OVERVIEW
