"""One .include turns the plugin on in an existing config, and changes nothing else there."""
import re
from pathlib import Path

from authority import OWN_CONFIG, REFUSAL, Authority
from harness import BUILD, EXCESS, HAS_BUILTIN, for_each, include, with_system_openssl, with_system_programs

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

    @for_each(PLACES)
    def test_a_config_without_the_default_provider_can_stay_so(self, role, place):
        """A FIPS config has this layout, with the fips provider beside base."""
        def providers():
            return re.findall(r"(?m)^  (\S+)$", self.openssl("list", "-providers", system="own.cnf")[0])

        self.write("own.cnf", with_fragment(OWN_START, role, place))
        out, _ = self.rfc3779("doctor", env=self.under("own.cnf"), status=1)
        line = f"openssl_init::providers.rfc3779_{role} = rfc3779_{role}_alone"
        self.assertRegex(out, f"FAILED  config: .* gives OpenSSL the default provider.*\n *{line}\n")
        self.assertEqual(providers(), ["base", "default", f"rfc3779-{role}"])
        self.write("own.cnf", self.read("own.cnf") + line.encode())
        self.assertEqual(providers(), ["base", f"rfc3779-{role}"])
        self.assertIn("ok      verify:", self.rfc3779("doctor", env=self.under("own.cnf"))[0])

    @with_system_openssl
    def test_as_the_first_line_it_keeps_nodes_own_section(self):
        self.write("own.cnf", include("verify") + "nodejs_conf = mine\n[mine]\nssl_conf = tls\n[tls]\n"
                   "system_default = limits\n[limits]\nGroups = P-384\n")
        out, _ = self.rfc3779("doctor", env=self.under("own.cnf"))
        self.assertRegex(out, "warning node: .*\n *mine::providers.rfc3779 = rfc3779_verify_providers\n")
        self.write("own.cnf", self.read("own.cnf") + out.splitlines()[-1].encode())
        self.assertNotIn("node", self.rfc3779("doctor", env=self.under("own.cnf"))[0])
        maps = self.run_program("node", "-p", "fs.readFileSync('/proc/self/maps', 'utf8')",
                                env=self.under("own.cnf"))[0]
        self.assertIn("rfc3779.so", maps)

    @for_each([("alone", []), ("among_others", ["a.cnf", "z.cnf"])])
    def test_in_a_drop_in_folder(self, others):
        """Fedora's config includes such a folder in its middle."""
        for name in others:
            self.write(f"openssl.d/{name}", "[other]\nkey = value\n")
        self.write("openssl.d/rfc3779.cnf", include("verify") + "rfc3779_verify::log = stderr\n")
        self.write("own.cnf", OWN_START.replace("base", "default").replace(
            "[tls]", f".include {self.dir}/openssl.d\n[tls]"))
        self.assert_verifies("own.cnf")
        self.assertNotIn("RSA", self.openssl("ciphers", "-s", system="own.cnf")[0])
        self.assertIn("ok      log: stderr", self.rfc3779("doctor", env=self.under("own.cnf"))[0])

    def test_doctor_reads_lines_of_any_length(self):
        """OpenSSL 4.0.1 damages formatted output of 512 bytes, which hid the lines after such a one."""
        comments = "".join("#" * length + "\n" for length in (*range(505, 516), 1023))
        self.write("own.cnf", include("verify") + comments + OWN_START.replace("base", "default"))
        self.assertNotIn("config:", self.rfc3779("doctor", env=self.under("own.cnf"))[0])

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
