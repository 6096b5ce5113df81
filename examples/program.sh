#!/bin/sh
while read -r word first rest; do
    [ "$word" = legal ] && move=$first
    [ "$word" = go ] && echo "move $move"
done
