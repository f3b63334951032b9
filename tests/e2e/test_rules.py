"""The rules for paths that the command applies itself, each held against `openssl verify`."""
from der import element, sequence, tagged
from harness import for_each
from pki import REJECTED, SIGNS_CRLS, Cert, Party, bundle, end_entity, host_name, permits, permits_hosts
from rpki import extension, name_of, resource_extensions
from verdicts import UnderRoot

BAD_HOST, GOOD_HOST = host_name("bad.example"), host_name("good.example")
MAIL_ADDRESS = extension("2.5.29.17", sequence(element(0x81, b"a@good.example")))
EXPIRED = (20, 21)


class NameConstraints(UnderRoot):
    def setUp(self):
        super().setUp()
        self.anchor = Cert(self.root, more=[permits_hosts("good.example")])

    def test_an_intermediate_is_held_to_them(self):
        for name, expected in (GOOD_HOST, []), (BAD_HOST, [(1, "other")]):
            self.assert_as_openssl(expected, end_entity("leaf", self.ca),
                                   [Cert(self.ca, self.root, more=[name])])

    def test_a_self_issued_ca_is_exempt_unless_it_is_the_leaf(self):
        renewed = Cert(Party("root", "ED25519"), self.root, more=[BAD_HOST])
        self.assert_as_openssl([], end_entity("leaf", renewed.subject), [renewed])
        self.assert_as_openssl([(0, "other")], renewed)

    @for_each([("alone", [], [(0, "other")]), ("beside_a_host_name", [GOOD_HOST], []),
               ("beside_a_mail_address", [MAIL_ADDRESS], [(0, "other")])])
    def test_the_common_name(self, more, expected):
        self.assert_as_openssl(expected, end_entity("www.bad.example", self.root, more=more))

    def test_the_subject(self):
        self.anchor = Cert(self.root, more=[permits(tagged(4, name_of("good")))])
        self.write("root.pem", self.anchor.pem())
        for name, expected in ("good", []), ("bad", [(0, "other")]):
            self.assert_as_openssl(expected, end_entity(name, self.root))
            self.openssl("req", "-new", "-key", "key", "-subj", f"/CN={name}", "-out", "x.csr")
            self.assertEqual(self.errors("x.csr", [], [], "-issuer", "root.pem"), expected)
        self.assertEqual(self.errors(self.write("list", "10.0.0.0/24"), [], [], "-issuer", "root.pem"), [])

    def test_another_path_may_avoid_them(self):
        self.anchor, low = Cert(self.root), Cert(Party("low"), self.ca)
        cas = [Cert(self.ca, self.root, more=more) for more in ([permits_hosts("good.example")], [])]
        self.assert_as_openssl([], end_entity("leaf", low.subject, more=[BAD_HOST]), [low, *cas],
                               path=[low, cas[1]])


class Issuers(UnderRoot):
    def test_a_ca_that_may_not_sign_certificates(self):
        errors = self.errors(end_entity("leaf", self.ca), [Cert(self.ca, self.root, usage=SIGNS_CRLS)])
        self.assertEqual(set(errors), {(1, "other")})
        self.openssl("verify", "-CAfile", "trusted.pem", "-untrusted", "cas.pem", "leaf.pem", status=2)

    def test_a_changed_copy_with_the_same_signature_is_another_certificate(self):
        ca = Cert(self.ca, self.root, years=(20, 48))
        copy = Cert(self.ca, self.root)
        copy.der = ca.der.replace(b"480101", b"490101")
        self.assert_as_openssl([(0, "signature")], copy, [ca])
        self.assert_as_openssl([], end_entity("leaf", self.ca), [copy, ca], path=[ca])

    def test_a_namesake_with_another_key_identifier_is_no_issuer(self):
        self.assert_as_openssl([(0, "orphan")], end_entity("leaf", self.ca), [Cert(Party("ca"), self.root)])
        result = self.result("leaf.pem", [], [], "-untrusted", "cas.pem")
        self.assertIn("is missing", result["errors"][0]["message"])

    def test_a_short_cut_of_libcrypto_does_not_excuse_the_ca_that_it_skips(self):
        no_ca = Cert(Party("root"), self.root, is_ca=False)
        leaf = end_entity("leaf", no_ca.subject, has_key_ids=False)
        self.assert_as_openssl([(0, "signature")], leaf, [no_ca])

    def test_the_same_fault_at_two_depths(self):
        self.assert_as_openssl([(1, "expired"), (0, "expired")], end_entity("leaf", self.ca, years=EXPIRED),
                               [Cert(self.ca, self.root, years=EXPIRED)])

    def test_constraints_far_above_a_partial_chains_anchor(self):
        low = Cert(Party("low"), self.ca)
        self.write("limits/root.pem", self.anchor.pem())
        self.write("limits/root.constraints", "deny 10.0.0.0/8\n")
        errors = self.errors(end_entity("leaf", low.subject), [], [], "-partial_chain", "-constraints",
                             "limits", trusted=bundle([low, Cert(self.ca, self.root)]))
        self.assertEqual(errors, [(0, "constraints")])

    def test_a_request_among_the_cas_is_ignored(self):
        self.openssl("req", "-new", "-key", "key", "-subj", "/CN=x", "-out", "x.csr")
        self.write("mixed.pem", self.read("x.csr").decode() + Cert(self.ca, self.root).pem())
        self.assertEqual(self.errors(end_entity("leaf", self.ca), [], [], "-untrusted", "mixed.pem"), [])

    def test_each_of_two_rejected_cas(self):
        cas = [Cert(Party(name), self.root) for name in ("first", "second")]
        for ca in cas:
            trusted = self.anchor.pem() + "".join(each.pem(REJECTED) for each in cas)
            self.assertEqual(self.errors(end_entity("leaf", ca.subject), trusted=trusted), [(1, "other")])
            _, err = self.openssl("verify", "-CAfile", "trusted.pem", "leaf.pem", status=2)
            self.assertIn("rejected", err)


class LaterPaths(UnderRoot):
    """The first path fails. What is learnt from that must not rule out the one that is valid."""
    def test_a_self_issued_ca_takes_up_no_path_length(self):
        self.anchor, new = Cert(self.root, path_length=0), Party("root", "ED25519")
        cas = [Cert(new, self.root, years=EXPIRED), Cert(new, self.root)]
        self.assert_as_openssl([], end_entity("leaf", new), cas, path=cas[1:])

    def test_the_longer_way_allows_more_cas_below(self):
        side, middle, low, lowest = (Party(name) for name in ("side", "middle", "low", "lowest"))
        path = [Cert(lowest, low), Cert(low, self.ca), Cert(self.ca, middle), Cert(middle, side),
                Cert(side, self.root)]
        self.assert_as_openssl([], end_entity("leaf", lowest),
                               [*path, Cert(self.ca, self.root, path_length=0)], path=path)

    def test_a_ca_holds_more_further_up(self):
        low = Cert(Party("low"), self.ca, "IPv4:inherit")
        cas = [Cert(self.ca, self.root, held) for held in ("10.1.0.0/16", "10.0.0.0/16")]
        self.assert_as_openssl([], end_entity("leaf", low.subject), [low, *cas], path=[low, cas[1]])
        heir = end_entity("leaf", low.subject, "IPv4:inherit")
        self.assertEqual(self.errors(heir, [low, *cas], [], "-holds", "10.0.0.1"), [])
        self.assertEqual(self.errors(heir, [low, *cas], [], "-holds", "10.2.0.1"), [(0, "holds")])

    def test_a_ca_has_the_family_to_inherit_further_up(self):
        self.anchor, low = Cert(self.root, held="10.0.0.0/8, AS1"), Party("low")
        cas = [Cert(low, self.ca, "10.0.0.0/8, AS:inherit"), Cert(self.ca, self.root)]
        leaf = end_entity("leaf", low)
        self.assertEqual(self.errors(leaf, cas, [], "-profile", "strict"), [(1, "excess")])
        cas.append(Cert(self.ca, self.root, "10.0.0.0/8, AS1"))
        self.assertEqual(self.errors(leaf, cas, [], "-profile", "strict"), [])

    def test_a_ca_that_overclaims_under_rfc_8360_holds_more_further_up(self):
        low = Cert(Party("low"), self.ca, "", more=resource_extensions("10.0.0.0/8", True))
        cas = [low, *(Cert(self.ca, self.root, held) for held in ("10.1.0.0/16", "10.0.0.0/16"))]
        leaf = end_entity("leaf", low.subject)
        self.assertEqual(self.errors(leaf, cas[:2], [], "-reconsidered"), [(0, "excess")])
        self.assertEqual(self.errors(leaf, cas, [], "-reconsidered"), [])

    def test_a_wrong_issuer_may_stand_further_up(self):
        old, new = Party("ca", "RSA"), Party("ca")
        cas = [Cert(new, old), Cert(old, self.ca), Cert(self.ca, self.root)]
        self.assert_as_openssl([], end_entity("leaf", new, has_key_ids=False), cas)

    def test_the_last_path_within_the_limit(self):
        cas = [Cert(self.ca, self.root, "10.1.0.0/16") for _ in range(500)] + [Cert(self.ca, self.root)]
        leaf = end_entity("leaf", self.ca)
        self.assertEqual(self.errors(leaf, cas[1:]), [])
        self.assertEqual(self.errors(leaf, cas), [(0, "excess"), (0, "other")])

    def test_only_one_of_two_anchors_is_constrained(self):
        free, low = Cert(Party("free")), Party("low")
        self.write("limits/root.pem", self.anchor.pem())
        self.write("limits/root.constraints", "deny 10.0.0.0/8\n")
        cas, leaf = [Cert(low, self.ca), Cert(self.ca, self.root)], end_entity("leaf", low)
        options = [], "-constraints", "limits", "-CAfile", self.write("free.pem", free.pem())
        self.assertEqual(self.errors(leaf, cas, *options), [(0, "constraints")])
        self.assertEqual(self.errors(leaf, [*cas, Cert(self.ca, free.subject)], *options), [])

    def test_the_crl_of_an_old_key_is_on_the_longer_way(self):
        old, new = self.ca, Party("ca", "ED25519")
        other, renewed = Party("ca", "RSA"), Cert(new, old)
        path = [renewed, Cert(old, other), Cert(other, self.root)]
        self.assert_as_openssl([], end_entity("leaf", new), [Cert(old, self.root), *path], [other.crl()],
                               "-crl_check", path=path)
