#!/bin/sh
# Plays a match of any game at random:  GAMEHUB_TOKEN=ghub... sh bot.sh GAME [URL [REQUEST]]
game=${1:?Name a game.} api=${2:-http://127.0.0.1:8080}/api wanted=${3:-"{}"}
ask() {
    echo "Authorization: Bearer $GAMEHUB_TOKEN" |
        curl -sS -H @- --retry 60 --retry-delay 1 --retry-all-errors "$@" | jq -cs last
}
see() { printf %s "$now" | jq -cre "$1"; }

now=$(ask "$api/play/$game" -d "$wanted")
while see '.status == "waiting" or .status == "playing"' >/dev/null; do
    move=$(see 'select(.legal != []) | {ply, move: .legal[(now * 1e6 | floor) % (.legal | length)]}') &&
        ask "$api/matches/$(see .match)/moves" -d "$move" >/dev/null
    now=$(ask "$api/play/$game?wait=60")
done
see '.result // empty' || { see '.error // .status' >&2; exit 1; }
