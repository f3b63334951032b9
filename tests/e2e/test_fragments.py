"""One .include turns the plugin on in an existing config, and changes nothing else there."""
from pathlib import Path

from authority import OWN_CONFIG, REFUSAL, Authority
from harness import BUILD, EXCESS, HAS_BUILTIN, for_each, include, with_system_programs

DEBIANS = Path("/etc/ssl/openssl.cnf")
PLACES = [(f"{role}_{place}", role, place) for role in ("ca", "verify") for place in ("first", "last")]
OWN_START = """openssl_conf = openssl_init
answer = 42
[openssl_init]
ssl_conf = tls
providers = provider_sect
[provider_sect]
base = base_sect
[base_sect]
activate = 1
[tls]
system_default = tls_default
[tls_default]
CipherString = ECDHE-ECDSA-AES128-GCM-SHA256
[req]
prompt = no
distinguished_name = dn
[dn]
CN = $answer
"""


def with_fragment(text, role, place):
    return include(role) + text if place == "first" else f"{text}\n{include(role)}"


class Fragments(Authority):
    def assert_verifies(self, config):
        self.issue_both_chains()
        verify = "verify", "-CAfile", "anchor.pem", "-untrusted"
        self.openssl(*verify, "ca.pem", "good.pem", system=config)
        self.assertIn(EXCESS, self.openssl(*verify, "greedy.pem", "bad.pem", system=config, status=2)[1])

    @for_each([("ca", "ca"), ("verify", "verify")])
    def test_alone(self, role):
        self.assert_verifies(BUILD / f"{role}.cnf")
        self.openssl("req", "-new", "-key", "key", "-subj", "/CN=x", "-addext", "sbgp-ipAddrBlock = 10/8",
                     system=BUILD / f"{role}.cnf", status=int(role == "verify" and HAS_BUILTIN))

    @for_each(PLACES)
    def test_in_debians_config(self, role, place):
        if not DEBIANS.exists():
            self.skipTest("needs Debian's openssl.cnf")
        self.write("own.cnf", with_fragment(DEBIANS.read_text() + OWN_CONFIG, role, place))
        self.assert_verifies("own.cnf")
        self.rfc3779("doctor", "-config",
                     self.write("plain.cnf", with_fragment(DEBIANS.read_text(), role, place)),
                     env=self.under("nowhere"))
        if role == "ca":
            self.make_ca()
            self.assert_guarded("own.cnf")

    @for_each(PLACES)
    def test_the_rest_of_the_config_stays(self, role, place):
        self.write("own.cnf", with_fragment(OWN_START, role, place) + "O = after\n")
        self.assertRegex(
            self.openssl("list", "-providers", system="own.cnf")[0], f"(?s)base.*default.*rfc3779-{role}")
        self.assertNotIn("RSA", self.openssl("ciphers", "-s", system="own.cnf")[0])
        self.assertRegex(
            self.openssl("req", "-new", "-key", "key", "-noout", "-subject", system="own.cnf")[0],
            "CN ?= ?42, O ?= ?after")

    def test_beside_a_system_wide_load(self):
        self.make_ca()
        self.write("own.cnf", include("ca") + OWN_CONFIG)
        for system in (include("verify"), self.config("")):
            self.assert_guarded("own.cnf", system=self.write("system.cnf", system))

    @for_each(PLACES)
    @with_system_programs
    def test_in_easy_rsas_config(self, role, place):
        self.make_easy_rsa()
        config = "pki/openssl-easyrsa.cnf"
        self.write(config, with_fragment(self.read(config).decode(), role, place))
        if role == "ca":
            self.assertIn(REFUSAL,
                          self.easyrsa("sign-req", "client", "x", resources="IPv4:10.0.0.0/7", status=1))
        self.easyrsa("sign-req", "client", "x", resources="IPv4:10.1.0.0/16")
        self.assertIn("10.1.0.0/16", self.rfc3779("show", "pki/issued/x.crt")[0])
        self.rfc3779("doctor", "-config", config)
