"""Follows the manual's recipe for a FIPS config, with OpenSSL's real FIPS module."""
import re
import unittest
from pathlib import Path

from harness import BUILD, EXCESS, LIBDIR, Case, for_each

MODULE = Path(LIBDIR, "ossl-modules/fips.so")
MANUAL = (Path(__file__).resolve().parents[2] / "docs/man/provider-rfc3779.7").read_text()
RECIPE = re.search(r"(?s)\.Ss FIPS.*?\.Bd [^\n]*\n\\&(.*?)\.Ed", MANUAL)[1]
FIPS_CONFIG = """openssl_conf = openssl_init
config_diagnostics = 1
.include {folder}/fipsmodule.cnf
[openssl_init]
providers = provider_sect
alg_section = algorithms
[provider_sect]
fips = fips_sect
base = base_sect
[base_sect]
activate = 1
[algorithms]
default_properties = fips=yes
"""


@unittest.skipUnless(MODULE.exists(), "needs OpenSSL's FIPS module")
class Fips(Case):
    def setUp(self):
        super().setUp()
        self.issue_both_chains()
        self.openssl("fipsinstall", "-module", MODULE, "-out", "fipsmodule.cnf", settings=None)

    def configure(self, lines, role):
        lines = lines.replace("/usr/share/rfc3779", str(BUILD))
        self.write("fips.cnf", re.sub(r"(?<=[/_])verify", role, lines) + FIPS_CONFIG.format(folder=self.dir))

    def providers(self):
        return re.findall(r"(?m)^  (\S+)$", self.openssl("list", "-providers", system="fips.cnf")[0])

    @for_each([("ca", "ca"), ("verify", "verify")])
    def test_recipe_enforces_and_adds_no_algorithm(self, role):
        self.configure(RECIPE, role)
        self.assertEqual(self.providers(), ["base", "fips", f"rfc3779-{role}"])
        self.openssl("dgst", "-md5", "-propquery", "-fips", system="fips.cnf", status=1)
        verify = "verify", "-CAfile", "anchor.pem", "-untrusted"
        self.openssl(*verify, "ca.pem", "good.pem", system="fips.cnf")
        self.assertIn(EXCESS, self.openssl(*verify, "greedy.pem", "bad.pem", system="fips.cnf", status=2)[1])
        out, _ = self.rfc3779("doctor", env=self.under("fips.cnf"))
        self.assertIn("ok      verify:", out)
        self.assertNotIn("default provider", out)

    def test_ca_refuses_more_than_it_holds(self):
        self.configure(RECIPE, "ca")
        issue = "req", "-x509", "-key", "key", "-subj", "/CN=x", "-CA", "ca.pem", "-CAkey", "key", "-addext"
        self.openssl(*issue, "sbgp-ipAddrBlock = 127.0.0.0/25", system="fips.cnf")
        self.assertIn("does not hold: IPv4:127.0.1.0/24",
                      self.openssl(*issue, "sbgp-ipAddrBlock = 127.0.0.0/23", system="fips.cnf", status=1)[1])

    def test_constraints_and_the_command(self):
        self.write("tals/anchor.pem", self.read("anchor.pem"))
        self.write("tals/anchor.constraints", "deny AS64500")
        self.issue("leaf", "ca", "AS64500")
        self.configure(f"{RECIPE}rfc3779_verify::constraints = {self.dir}/tals\n", "verify")
        verify = "verify", "-CAfile", "anchor.pem", "-untrusted", "ca.pem", "leaf.pem"
        self.assertIn("anchor.constraints rules out", self.openssl(*verify, system="fips.cnf", status=2)[1])
        self.rfc3779("verify", "-CAfile", "anchor.pem", "good.chain", env=self.under("fips.cnf"))
        self.assertIn("EXCESS", self.rfc3779("verify", "-CAfile", "anchor.pem", "bad.chain",
                                             env=self.under("fips.cnf"), status=1)[0])

    def test_doctor_asks_for_the_second_line(self):
        first, second = RECIPE.splitlines(keepends=True)
        self.configure(first, "verify")
        self.assertIn("default", self.providers())
        self.assertIn(second, self.rfc3779("doctor", env=self.under("fips.cnf"), status=1)[0])
