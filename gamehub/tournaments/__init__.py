"""Tournaments. Who meets whom and who leads are pure functions of the results (`formats`,
`standings`); an `organiser` changes the database, and a `director` on one hub follows it."""
