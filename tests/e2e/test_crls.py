"""Which of the CRLs at hand decide. `openssl verify` judges too, where rfc3779(1) lists no difference."""
from collections import namedtuple

from der import element, integer, sequence
from harness import for_each
from pki import ONLY_CAS, ONLY_END_ENTITIES, SIGNS_CERTS, UNKNOWN_CRITICAL, Cert, Party, delta_of, end_entity
from rpki import extension
from verdicts import UnderRoot

OTHER = namedtuple("Serial", "serial")(10**30)
REVOKED, NO_CRL = [(0, "revoked")], [(0, "crl")]
STALE, LATER, FUTURE = (21, 22), (22, 49), (48, 49)


class OneCa(UnderRoot):
    def setUp(self):
        super().setUp()
        self.leaf = end_entity("leaf", self.root)

    def assert_in_any_order(self, expected, *crls):
        for ordered in crls, crls[::-1]:
            self.assert_as_openssl(expected, self.leaf, [], ordered, "-crl_check")

    def test_a_ca_that_may_not_sign_crls(self):
        self.assert_as_openssl(NO_CRL, end_entity("leaf", self.ca),
                               [Cert(self.ca, self.root, usage=SIGNS_CERTS)], [self.ca.crl()], "-crl_check")

    @for_each([("both_numbered", 1, 2, []), ("old_unnumbered", None, 2, []), ("new_unnumbered", 1, None, []),
               ("neither_numbered", None, None, []), ("with_a_scope", 1, 2, [ONLY_END_ENTITIES])])
    def test_a_newer_crl_releases(self, old, new, more):
        self.assert_in_any_order([], self.root.crl([self.leaf], old, more=more),
                                 self.root.crl([OTHER], new, LATER, more))

    def test_a_crl_of_another_scope_does_not_release(self):
        for more in [], [ONLY_END_ENTITIES]:
            crls = self.root.crl([self.leaf], more=more), self.root.crl([], 2, LATER, [ONLY_CAS])
            self.assert_in_any_order(REVOKED, *crls)
        crls = self.root.crl([self.leaf], more=[ONLY_END_ENTITIES]), self.root.crl([], 2, LATER)
        self.assertEqual(self.errors(self.leaf, [], crls, "-crl_check"), REVOKED)

    @for_each([("future", {"years": FUTURE}), ("critical_entry", {"of_entries": UNKNOWN_CRITICAL})])
    def test_a_crl_that_cannot_be_used(self, fault):
        unusable = self.root.crl([OTHER], 3, **{"years": (23, 49), **fault})
        self.assert_in_any_order(NO_CRL, unusable)
        self.assert_in_any_order([], self.root.crl(), unusable)
        crls = [self.root.crl(), self.root.crl([self.leaf], 2, LATER, [delta_of(1)]), unusable]
        self.assertEqual(self.errors(self.leaf, [], crls, "-crl_check"), REVOKED)

    def test_an_older_crl_serves_while_it_is_current(self):
        self.assert_in_any_order([], self.root.crl(years=(20, 49)), self.root.crl([], 2, STALE))
        self.assert_in_any_order(REVOKED, self.root.crl([self.leaf], years=(20, 49)),
                                 self.root.crl([], 2, STALE))

    def test_a_newer_delta_on_the_same_base_releases(self):
        crls = [self.root.crl(), self.root.crl([self.leaf], 2, LATER, [delta_of(1)]),
                self.root.crl([], 3, (23, 49), [delta_of(1)])]
        self.assert_in_any_order([], *crls)

    def test_a_crl_that_names_its_ca_by_serial_number(self):
        def naming(serial, *rest):
            key_id = extension("2.5.29.35", sequence(element(0x82, integer(serial)[2:])))
            return self.root.crl([], *rest, more=[key_id], has_key_id=False)
        self.assert_in_any_order([], naming(self.anchor.serial), naming(OTHER.serial, 2, LATER))
        self.assert_in_any_order(NO_CRL, naming(OTHER.serial))


class SeveralCas(UnderRoot):
    def test_the_root_needs_its_crl_too(self):
        self.assert_as_openssl([], self.anchor, [], [self.root.crl()], "-crl_check")
        self.assertEqual(self.errors(self.anchor, [], [self.ca.crl()], "-crl_check"), NO_CRL)
        self.assertEqual(self.errors(self.anchor, [], [self.root.crl([self.anchor])], "-crl_check"), REVOKED)

    def test_the_ca_after_issuer_needs_a_crl(self):
        self.write("ca.pem", Cert(self.ca, self.root).pem())
        self.assertEqual(self.errors(self.write("list", "10.0.0.0/24"), [], [self.ca.crl()], "-crl_check",
                                     "-issuer", "ca.pem"), [(1, "crl")])

    def test_a_serial_number_on_the_crl_of_a_ca_further_up(self):
        leaf = end_entity("leaf", self.ca)
        self.assert_as_openssl(NO_CRL, leaf, [Cert(self.ca, self.root)], [self.root.crl([leaf])],
                               "-crl_check")

    @for_each([("with_key_identifiers", True), ("without", False)])
    def test_each_namesake_has_its_own_crl(self, has_key_ids):
        parties = [Party("ca"), Party("ca")]
        cas = [Cert(party, self.root, has_key_ids=has_key_ids) for party in parties]
        leaves = [end_entity("leaf", party) for party in parties]
        for own, other in (0, 1), (1, 0):
            crls = [parties[own].crl([leaves[other]]), parties[other].crl()]
            self.assertEqual(self.errors(leaves[other], cas, crls, "-crl_check"), [])
            self.assertEqual(self.status, 0)
            self.assertEqual(self.errors(leaves[other], cas, crls[:1], "-crl_check")[0], (0, "crl"))

    @for_each([("stale", {"years": STALE}, REVOKED), ("future", {"years": FUTURE}, REVOKED),
               ("delta", {"more": [delta_of(1)]}, REVOKED), ("endless", {"years": (21,)}, [])])
    def test_a_namesake_further_up_stands_in_for_a_crl_that_is(self, own, expected):
        low = Party("root")
        cas, leaf = [Cert(self.ca, self.root), Cert(low, self.ca)], end_entity("leaf", low)
        crls = [low.crl([], 2, **own), self.root.crl(), self.root.crl([leaf], 2, LATER, [delta_of(1)])]
        self.assertEqual(self.errors(leaf, cas, crls, "-crl_check"), expected)
        self.assert_as_openssl([], leaf, cas, crls[:2], "-crl_check")

    def test_a_partial_chains_anchor_must_be_listed_by_now(self):
        ca = Cert(self.ca, self.root)
        for crl in self.root.crl([OTHER]), self.root.crl([ca], years=FUTURE):
            self.assertEqual(self.errors(ca, [], [crl], "-partial_chain", "-crl_check", trusted=ca.pem()), [])
