"""The cause that is stated is the true one."""
import base64
import json

from der import bits, element, integer, oid, sequence
from harness import Case, for_each
from pki import UNKNOWN_CRITICAL, Cert, Party, bundle, end_entity
from rpki import extension, name_of

UNKNOWN = "1.3.6.1.4.1.32473.1"  # An OID for examples (RFC 5612), which no OpenSSL will ever support.
UNSUPPORTED = f"has a kind of key ({UNKNOWN}) that OpenSSL"
OLD_TWINS = [("expired", {"years": (20, 21)}), ("not_yet_valid", {"years": (48, 49)}),
             ("forged", {"is_forged": True}), ("unusable", {"more": [UNKNOWN_CRITICAL]}),
             ("overclaiming", {"held": "10.0.0.0/7"})]


def with_unknown_key(name):
    party = Party(name)
    party.key.algorithm = sequence(oid(UNKNOWN))
    party.key.public_info = sequence(party.key.algorithm, bits(bytes(64)))
    return party


class Causes(Case):
    def setUp(self):
        super().setUp()
        self.root, self.ca = Party("root"), Party("ca")
        self.write("root.pem", Cert(self.root).pem())

    def errors(self, leaf, *cas):
        options = ["-untrusted", self.write("cas.pem", bundle(cas))] if cas else []
        out, _ = self.rfc3779("verify", "-json", "-CAfile", "root.pem", *options,
                              self.write("leaf.pem", leaf.pem()), status=1)
        return [(error["depth"], error["cause"], error["message"]) for error in json.loads(out)["errors"]]

    def assert_blamed(self, errors, depth, cause, text):
        self.assertEqual([error[:2] for error in errors], [(depth, cause)], errors)
        self.assertIn(text, errors[0][2])

    @for_each(OLD_TWINS)
    def test_an_excess_is_not_hidden_by_a_twin_that_is(self, fault):
        twins = [Cert(self.ca, self.root, **fault), Cert(self.ca, self.root, "10.0.0.0/16")]
        low = Cert(Party("low"), self.ca, "10.9.0.0/16")
        for cas in twins, twins[::-1]:
            self.assert_blamed(self.errors(low, *cas), 0, "excess", "10.9.0.0/16")
            self.assert_blamed(self.errors(end_entity("leaf", low.subject, "10.9.0.0/24"), low, *cas),
                               1, "excess", "10.9.0.0/16")

    def test_a_current_ca_is_blamed_before_its_expired_twin(self):
        twins = [Cert(self.ca, self.root, years=(20, 21)), Cert(self.ca, self.root, "10.0.0.0/7")]
        for cas in twins, twins[::-1]:
            self.assert_blamed(self.errors(end_entity("leaf", self.ca), *cas), 1, "excess", "11.0.0.0/8")

    def test_an_expired_issuer_is_blamed_before_a_namesake(self):
        cas = [Cert(Party("ca"), self.root), Cert(self.ca, self.root, years=(20, 21))]
        self.assert_blamed(self.errors(end_entity("leaf", self.ca, has_key_ids=False), *cas),
                           1, "expired", "has expired")

    def test_where_a_missing_issuer_is_published(self):
        def access(*places):
            return [extension("1.3.6.1.5.5.7.1.1", sequence(*(
                sequence(oid(f"1.3.6.1.5.5.7.48.{method}"), element(*name)) for method, *name in places)))]
        others = (1, 0x86, b"http://ocsp.invalid"), (2, 0x82, b"host.invalid")
        others += (2, 0x86, b""), (2, 0x86, b"http://cut.invalid\0.example")
        for more, ending in (([], "is missing"), (access(*others), "is missing"),
                             (access(*others, (2, 0x86, b"a:%s"), (2, 0x86, b"b:")), "it at a:%s or b:")):
            self.assertRegex(self.errors(end_entity("leaf", self.ca, more=more))[0][2], f"{ending}$")

    def test_a_kind_of_key_that_openssl_lacks(self):
        odd = with_unknown_key("odd")
        low = Cert(self.ca, odd)
        self.assert_blamed(self.errors(Cert(odd, self.root)), 0, "other", UNSUPPORTED)
        self.assert_blamed(self.errors(low, Cert(odd, self.root)), 1, "other", UNSUPPORTED)
        self.write("root.pem", Cert(odd).pem())
        self.assert_blamed(self.errors(Cert(odd)), 0, "other", UNSUPPORTED)
        self.assert_blamed(self.errors(end_entity("leaf", self.ca), low), 2, "other", UNSUPPORTED)
        self.write("odd.tal", base64.b64encode(odd.key.public_info))
        self.assertIn(UNSUPPORTED, self.rfc3779("verify", "-tal", "odd.tal", "root.pem", status=2)[1])
        self.assertIn(UNSUPPORTED, self.rfc3779("verify", "-CAfile", "root.pem", "-partial_chain", "-issuer",
                                                "root.pem", self.write("list", "10.0.0.0/24"), status=1)[0])

    def test_a_request_with_a_kind_of_key_that_openssl_lacks(self):
        odd = with_unknown_key("odd")
        self.write("x.csr", odd.seal(integer(0), name_of("odd"), odd.key.public_info, element(0xA0)))
        out, _ = self.rfc3779("verify", "-CAfile", "root.pem", "-issuer", "root.pem", "x.csr", status=1)
        self.assertIn(UNSUPPORTED, out)
        self.assertNotIn("bad signature", out)

    def test_a_malformed_key(self):
        self.ca.key.public_info = self.ca.key.public_info[:-64] + bytes(64)
        self.assert_blamed(self.errors(Cert(self.ca, self.root)), 0, "other", "that is malformed")

    def test_a_kind_of_signature_that_openssl_lacks(self):
        self.root.key.algorithm = sequence(oid(UNKNOWN))
        self.assert_blamed(self.errors(Cert(self.ca, self.root)), 0, "orphan", "signature algorithm")

    def test_milliseconds_are_not_blamed_on_the_certificate(self):
        out, err = self.rfc3779("verify", "-CAfile", "root.pem", "-attime", "1798000000000", "root.pem",
                                status=2)
        self.assertEqual(out, "")
        self.assertIn("not milliseconds", err)

    def test_bidirectional_controls_are_escaped(self):
        controls = "\u061c\u200e\u200f\u202a\u202b\u202c\u202d\u202e\u2066\u2067\u2068\u2069"
        cert = self.issue(f"file{controls}", None, "IPv4:inherit", subject=f"a{controls}z")
        for command in ["show"], ["lint"], ["verify", "-CAfile", cert], ["verify", "-CAfile", "root.pem"]:
            for paths in [cert], [cert, f"absent{controls}"]:
                printed = "".join(self.rfc3779(*command, *paths, status=None))
                self.assertFalse(set(printed) & set(controls), printed)
                self.assertIn("\\xd8\\x9c", printed)

    @for_each([("standard", "standard", "advice", 0), ("strict", "strict", "advice", 0),
               ("rpki", "rpki", "fault", 1)])
    def test_lint_on_a_root_that_inherits(self, profile, severity, status):
        self.write("heir.pem", Cert(self.root, held="IPv4:inherit").pem())
        out, _ = self.rfc3779("lint", "-profile", profile, "heir.pem", status=status)
        self.assertRegex(out, f"^heir.pem: {severity}: .*inherits IPv4, but a trust anchor has no issuer")
        self.write("below.pem", Cert(self.ca, self.root, held="IPv4:inherit").pem())
        self.assertEqual(self.rfc3779("lint", "-profile", profile, "below.pem")[0], "below.pem: OK\n")
