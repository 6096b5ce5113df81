"""What a teacher needs: groups from class lists, teams, assignments and marks."""
