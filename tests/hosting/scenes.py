"""Authors and simulated runners on the harness's fake connections. No bot is ever run."""

from gamehub.store import runners
from tests.web.bots import Bot, heard


class Author(Bot):
    def __init__(self, rig, name, game="race"):
        super().__init__(rig, name, game)
        self.playing_token = self.token
        self.token = rig.run(rig.hub.accounts.add_token(self.identity, submit=True))[1]

    def upload(self, source=b"// a bot", name="bot.js"):
        return self.ask("POST", f"/api/bots/{self.game}?name={name}", source)

    def hand_in(self, runner, passed=True, **upload):
        """Upload a version, have ``runner`` test it, and return its number."""
        answer = self.upload(**upload)
        assert answer.status == 202, answer.json
        (job,) = (each for each in runner.poll() if each["test"])
        runner.report(job, done=True, passed=passed, logs={"0": "built"})
        return answer.json["version"]

    @property
    def versions(self):
        return self.ask("GET", f"/api/bots/{self.game}").json["versions"]


class Runner(Bot):
    def __init__(self, rig, name="one", jobs=1):
        token = rig.run(rig.hub.store.write(runners.add, name, 0))
        super().__init__(rig, name, token=token)
        self.jobs, self.holding = jobs, {}

    @property
    def _request(self):
        games = list(self.rig.hub.games)
        return {"instance": "i", "jobs": self.jobs, "games": games, "holding": list(self.holding)}

    def poll(self):
        """Return the new jobs."""
        return self._take(self.ask("POST", "/api/runner/work", self._request).json)

    def await_work(self):
        """Return a function that gives the new jobs, or None while the hub keeps the request."""
        client = self.send("POST", "/api/runner/work?wait=5", self._request)
        return lambda: (offer := heard(client)) and self._take(offer)

    def _take(self, offer):
        for key in offer["drop"]:
            del self.holding[key]
        self.holding |= {job["key"]: job for job in offer["jobs"]}
        return offer["jobs"]

    def report(self, job, **report):
        if report.get("done"):
            self.holding.pop(job["key"], None)
        return self.ask("POST", f"/api/runner/jobs/{job['key']}", report).json

    def move(self, job, ply, seat, move=None, **turn):
        return self.report(job, known=ply, turn={"ply": ply, "seat": seat, "move": move, **turn})

    def play_out(self, job, choose):
        """Play a job's match. ``choose`` is given the job, the seat to move and the state."""
        game = self.rig.hub.games[job["game"]]
        state, ply, news = game.start(job["options"]), 0, self.report(job)
        while not news.get("over"):
            for _, move, _ in news.get("steps", ()):
                state, ply = state.play(game.decode_move(move)), ply + 1
            if "seconds" not in news:
                self.rig.advance(0.1)
                news = self.report(job, known=ply)
                continue
            move = choose(job, state.turn, state)
            outcome = {"failure": "resigned"} if move is None else {"move": game.encode_move(move)}
            news = self.move(job, ply, state.turn, **outcome)
        self.report(job, done=True)

    def work(self, choose=lambda job, seat, state: next(state.moves())):
        """Do all that there is to do, passing every test. Return the matches' jobs."""
        played, idle = [], 0
        while idle < 10:
            self.poll()
            idle = 0 if self.holding else idle + 1
            self.rig.advance(0 if self.holding else 0.3)
            for job in list(self.holding.values()):
                if job["test"]:
                    self.report(job, done=True, passed=True)
                else:
                    self.play_out(job, choose)
                    played.append(job)
        return played

    def stay(self, seconds):
        """Let time pass, without being taken for gone."""
        for _ in range(0, seconds, 5):
            self.poll()
            self.rig.advance(5)
