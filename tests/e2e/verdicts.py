"""What tests of `verify` start from: a root and a CA, or a repository."""
import json

from harness import Case
from pki import Cert, Party, bundle, crl_bundle
from rpki import Repository

ANCHOR = "repo/ta/ta.cer"


class UnderRoot(Case):
    def setUp(self):
        super().setUp()
        self.root, self.ca = Party("root"), Party("ca")
        self.anchor = Cert(self.root)

    def result(self, leaf, cas=(), crls=(), *options, trusted=None):
        """`leaf` is a certificate or the name of a file."""
        options = [*options, "-CAfile", self.write("trusted.pem", trusted or self.anchor.pem())]
        options += ["-untrusted", self.write("cas.pem", bundle(cas))] if cas else []
        options += ["-CRLfile", self.write("all.crl", crl_bundle(crls))] if crls else []
        file = leaf if isinstance(leaf, str) else self.write("leaf.pem", leaf.pem())
        return json.loads(self.rfc3779("verify", "-json", *options, file, status=None)[0])

    def errors(self, *args, **options):
        return [(error["depth"], error["cause"]) for error in self.result(*args, **options)["errors"]]

    def assert_as_openssl(self, expected, leaf, cas=(), crls=(), *options, path=None):
        """OpenSSL tries one path, so it gets the CAs of `path` if there are several."""
        self.assertEqual(self.errors(leaf, cas, crls, *options), expected)
        options += ("-untrusted", self.write("cas.pem", bundle(path or cas))) if cas else ()
        options += ("-CRLfile", "all.crl") if crls else ()
        self.openssl("verify", "-no-CApath", "-no-CAstore", "-CAfile", "trusted.pem", *options, "leaf.pem",
                     status=2 if expected else 0)


class InRepository(Case):
    """The repository is in the folder `repo`, under the anchor ta."""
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
