"""Tests on a repository in the folder `repo`, under the anchor ta."""
import json

from harness import Case
from rpki import Repository

ANCHOR = "repo/ta/ta.cer"


class InRepository(Case):
    def setUp(self):
        super().setUp()
        self.repository = Repository(self.dir / "repo")
        self.ta = self.repository.anchor("ta", "10.0.0.0/8, 2001:db8::/32, AS64496-64511")

    def results(self, *options, trust=("-CAfile", ANCHOR), paths=("repo",)):
        """What -json says of each file, by its name."""
        out, _ = self.rfc3779("verify", "-json", *trust, *options, *paths, status=None)
        self.assertIn(self.status, (0, 1))
        return {result["file"].split("/")[-1]: result for result in map(json.loads, out.splitlines())}

    def causes(self, *options, **where):
        """The cause for each file that fails."""
        results = self.results(*options, **where)
        self.assertEqual(self.status, any(result["cause"] for result in results.values()))
        return {name: result["cause"] for name, result in results.items() if result["status"] != "ok"}

    def line(self, name, *options):
        """The file's line among many, after its name."""
        out, _ = self.rfc3779("verify", "-CAfile", ANCHOR, *options, "repo", status=None)
        return next(line for line in out.splitlines() if f"/{name}: " in line).split(": ", 1)[1]
