"""A hub on PostgreSQL, where the link can break and other hubs may be at work.

Each run of a hub has a number, which its live matches carry. An advisory lock with that number
shows that it is alive (`heartbeat`). Its row in ``hubs``, which every one of its commits updates,
says whether those matches are still its own and which commit was its last (`membership`).
Work that only one hub may do is a role, which is one more lock (`roles`).
"""
