"""Mail to accounts: news of matches by the day, and links for an address or a password."""
