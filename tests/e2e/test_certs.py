"""Follows certs/README.md on the certificates that are committed beside it."""
import re

import walkthrough
from harness import BUILD, HAS_BUILTIN

CERTS = walkthrough.DOCS.parent / "certs"
FILES = sorted(path.name for path in CERTS.glob("*.pem"))


class Certs(walkthrough.Walkthrough):
    page = "../certs/README.md"

    def setUp(self):
        super().setUp()
        for name in FILES:
            self.write(name, (CERTS / name).read_bytes())

    def test_page_is_covered(self):
        self.assert_page_is_covered()
        self.assertEqual(sorted(re.findall(r"(?m)^\| `(.*?)`", self.sections()[""])), FILES)

    def test_without_the_plugin(self):
        if HAS_BUILTIN:
            self.follow("Without the plugin")
            return
        for issuer, leaf in ("isp", "router"), ("greedy-isp", "customer"):
            self.assertIn("unhandled critical extension", self.shell(
                f"openssl verify -CAfile anchor.pem -untrusted registry.pem -untrusted {issuer}.pem "
                f"{leaf}.pem", status=2))

    def test_with_the_plugin(self):
        self.follow("With the plugin", lambda text: text.replace("../build", str(BUILD)))

    def test_dates(self):
        for name in FILES:
            self.assertEqual(self.x509(name, "-dates"),
                             "notBefore=Jan  1 00:00:00 2020 GMT\nnotAfter=Jan  1 00:00:00 2070 GMT\n")

    def test_they_are_the_demos_chains(self):
        """The demo's first lines build the plugin, and are left out."""
        demo = (CERTS / "demo").read_text()
        self.write("demo/script", demo[demo.index("\nsay() {"):])
        self.shell(f"cd demo && OPENSSL_CONF={BUILD}/hierarchy.cnf bash -euo pipefail script")
        self.assertEqual(sorted(path.name for path in self.dir.glob("demo/*.pem")), FILES)
        for name in FILES:
            self.shell(f"rfc3779 diff {name} demo/{name}")
            self.assertEqual(self.x509(name, "-issuer"), self.x509(f"demo/{name}", "-issuer"))
