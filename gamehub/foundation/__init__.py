"""The small things that every other folder builds on: errors, names, time and threads."""
