"""GameServ, the IRC client that referees Thud."""
