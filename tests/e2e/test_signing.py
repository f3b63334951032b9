"""verify -issuer: may this CA sign that?"""
import json

from harness import AS, IP, Case, for_each


class BeforeSigning(Case):
    def setUp(self):
        super().setUp()
        self.issue("anchor", None, "10/8, AS1-9")
        self.issue("registry", "anchor", "10.1/16, AS:inherit")
        self.issue("ca", "registry", "IPv4:inherit, AS5")

    def ask(self, file, *options, issuer="ca.pem", status=0):
        return self.rfc3779("verify", "-CAfile", "anchor.pem", "-untrusted", "registry.pem", "-issuer",
                            issuer, *options, file, status=status)

    def request(self, *lines):
        self.openssl("req", "-new", "-key", "key", "-subj", "/CN=x", "-outform", "der", "-out", "x.csr",
                     *(word for line in lines for word in ("-addext", line)))
        return "x.csr"

    def test_draws_the_request_as_the_leaf(self):
        self.assertIn(
            "      `- CN=x (depth 0) in x.csr\n              holds    IPv4: 10.1.2.0/24\n"
            "              inherits AS: 5\n",
            self.ask(self.request(f"{IP} = 10.1.2/24", f"{AS} = AS:inherit"))[0])

    @for_each([("request", None), ("reconsidered", "v2"), ("list", "10.0.0.0/15\nAS5-6\n"),
               ("config", f"[ext]\n{IP} = critical, IPv4:10.0.0.0/15\n{AS} = AS:5-6\n")])
    def test_the_exact_excess_under_a_ca_that_inherits(self, text):
        suffix = text if text == "v2" else ""
        file = self.request(f"{IP}{suffix} = 10.0/15", f"{AS}{suffix} = 5-6") if text in (None, "v2") \
            else self.write("list", text)
        self.assertIn("EXCESS   IPv4: 10.0.0.0/16\n              EXCESS   AS: 6\n",
                      self.ask(file, status=1)[0])
        self.assertEqual(
            json.loads(self.ask(file, "-json", status=1)[0])["chain"][-1]["excess"],
            {"IPv4": ["10.0.0.0/16"], "AS": ["6"]})

    def test_the_requests_signature(self):
        changed = self.read(self.request(f"{IP} = 10.1.2/24")).replace(b"\x0a\1\2", b"\x0a\1\3")
        self.assertIn("the request has a bad signature", self.ask(self.write("x.csr", changed), status=1)[0])

    def test_the_requests_encoding(self):
        self.assertIn("out of order",
                      self.ask(self.request(f"{IP} = DER:3010300e0402000130080302000c0302000b"), status=1)[0])

    def test_the_cas_own_chain(self):
        self.write("list", "AS5")
        self.assertIn("has expired", self.ask("list", "-attime", "2100-01-01", status=1)[0])
        self.issue("lost", None, "AS5")
        self.assertIn("not a trust anchor", self.ask("list", issuer="lost.pem", status=1)[0])
        self.openssl("x509", "-req", "-inform", "der", "-in", self.request(), "-CA", "ca.pem", "-CAkey",
                     "key", "-out", "leaf.pem", "-extfile",
                     self.write("ext", f"{AS} = 5\nbasicConstraints = CA:false"))
        self.assertIn("invalid CA", self.ask("list", "-untrusted", "ca.pem", issuer="leaf.pem", status=1)[0])
        self.ask("list", issuer="anchor.pem")

    def test_what_cannot_be_read(self):
        self.assertIn("host bits", self.ask(self.write("list", "10.1.0.1/16"), status=2)[1])
        self.assertIn("with -issuer",
                      self.rfc3779("verify", "-CAfile", "anchor.pem", self.request(), status=2)[1])
