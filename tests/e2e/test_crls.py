"""Which of the CRLs at hand decide. `openssl verify` judges too, where rfc3779(1) lists no difference."""
import itertools
import json
import os
import random
from collections import namedtuple
from unittest import mock

from der import element, integer, sequence
from harness import for_each
from pki import (ONLY_CAS, ONLY_END_ENTITIES, SIGNS_CERTS, UNKNOWN_CRITICAL, Cert, Party, bundle, crl_bundle,
                 delta_of, end_entity)
from rpki import damaged, extension, new_year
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

    def test_a_critical_key_identifier_is_understood(self):
        more = [extension("2.5.29.35", sequence(element(0x80, self.root.key.identifier)), True)]
        self.assert_in_any_order([], self.root.crl(more=more, has_key_id=False),
                                 self.root.crl([], 2, (22, 23), more, has_key_id=False))

    def test_a_crl_cannot_borrow_the_key_usage_of_a_namesake_above(self):
        low = Party("root")
        cas = [Cert(self.ca, self.root), Cert(low, self.ca, usage=SIGNS_CERTS)]
        names_anchor = extension("2.5.29.35", sequence(element(0x82, integer(self.anchor.serial)[2:])))
        self.assert_as_openssl(NO_CRL, end_entity("leaf", low), cas,
                               [low.crl(more=[names_anchor], has_key_id=False)], "-crl_check")

    def test_a_crl_that_names_its_ca_by_serial_number(self):
        def naming(serial, *rest):
            key_id = extension("2.5.29.35", sequence(element(0x82, integer(serial)[2:])))
            return self.root.crl([], *rest, more=[key_id], has_key_id=False)
        self.assert_in_any_order([], naming(self.anchor.serial), naming(OTHER.serial, 2, LATER))
        self.assert_in_any_order(NO_CRL, naming(OTHER.serial))

    @for_each([("with_a_key_identifier", True), ("without", False)])
    def test_the_only_crl_is_damaged(self, has_key_id):
        for ca in self.ca, Party("root", "ED25519"):
            crls = [self.root.crl(has_key_id=has_key_id), damaged(ca.crl(has_key_id=has_key_id, years=LATER))]
            result = self.result(end_entity("leaf", ca), [Cert(ca, self.root)], crls, "-crl_check")
            self.assertEqual(self.status, 2)
            # The old key's CRL may stand in for the new one's, as it does in OpenSSL.
            self.assertEqual(result["cause"], None if has_key_id and ca.name == "root" else "crl")
        _, err = self.rfc3779("verify", "-CAfile", "trusted.pem", "-crl_check", "-untrusted", "cas.pem",
                              "-CRLfile", "all.crl", "leaf.pem", status=2)
        self.assertIn("all.crl: has a CRL that is damaged", err)

    def test_a_verdict_names_the_crl(self):
        def message(*crls, leaf=self.leaf, **trust):
            files = [f"-CRLfile={self.write(f'{at}.crl', crl)}" for at, crl in enumerate(crls)]
            [error] = self.result(leaf, [], [], "-crl_check", "-partial_chain", *files, **trust)["errors"]
            return error["message"].split(": ", 1)[1]
        listing = self.root.crl([self.leaf], 2, LATER)
        self.write("leaf.pem", self.leaf.pem())
        serial = self.x509("leaf.pem", "-serial").strip().split("=")[1]
        revoked = f"certificate revoked (2021-01-01T00:00:00Z), serial number {serial}, see the CRL in 1.crl"
        delta = self.root.crl([self.leaf], 3, (23, 49), [delta_of(1)])
        for crls in (self.root.crl(), listing), (self.root.crl(), delta), (delta, listing):
            self.assertEqual(message(*crls), revoked)
        self.assertEqual(message(self.root.crl(), listing, trusted=self.leaf.pem()), revoked)
        self.assertEqual(message(self.root.crl(years=STALE)),
                         "CRL has expired (2022-01-01T00:00:00Z), see the CRL in 0.crl")
        self.assertEqual(message(self.root.crl(years=FUTURE)),
                         "CRL is not yet valid (2048-01-01T00:00:00Z), see the CRL in 0.crl")
        cas = [Cert(self.ca, self.root)]
        [error] = self.result(end_entity("leaf", self.ca), cas, [self.ca.crl(), Party("x").crl()],
                              "-crl_check_all")["errors"][:1]
        self.assertRegex(error["message"], "depth 1: unable to get certificate CRL$")

    def test_a_damaged_crl_releases_nothing(self):
        crls = [self.root.crl(), self.root.crl([self.leaf], 2, LATER, [delta_of(1)]),
                damaged(self.root.crl([], 3, (23, 49)))]
        self.assertEqual((self.errors(self.leaf, [], crls, "-crl_check"), self.status), (REVOKED, 2))

    def test_the_crl_of_another_key_is_not_damaged(self):
        odd = Party("odd")
        odd.key.public_info = odd.key.public_info[:-64] + bytes(64)
        crls = [self.root.crl(), Party("root").crl([], 2, LATER), odd.crl()]
        self.assertEqual((self.errors(self.leaf, [Cert(odd, self.root)], crls, "-crl_check"), self.status),
                         ([], 0))

    def test_neither_the_latest_nor_the_next_crl_releases(self):
        self.assert_in_any_order([], *(self.root.crl([self.leaf] * (number == 3), number, (year, 49))
                                       for year, number in ((24, 1), (23, 4), (22, 2), (21, 3))))

    def test_a_newer_crl_that_names_its_ca_otherwise_releases(self):
        old = self.root.crl([self.leaf], has_key_id=False)
        self.assert_in_any_order([], old, self.root.crl([], 2, LATER))

    def test_each_scope_has_its_crl(self):
        crls = [self.root.crl(more=[scope]) for scope in (ONLY_END_ENTITIES, ONLY_CAS)]
        self.assert_in_any_order([], *crls)
        self.leaf = Cert(self.ca, self.root)
        self.assert_in_any_order([], *crls)

    def test_a_signed_date_that_cannot_be_read(self):
        with mock.patch("pki.new_year", lambda year: new_year(year).replace(b"220101", b"229901")):
            listing, empty = self.root.crl([self.leaf], 2, LATER), self.root.crl([], 3, LATER)
        self.assert_in_any_order(NO_CRL, empty)
        for crls in ([listing, self.root.crl([], 3, (23, 49))],
                     [self.root.crl(), self.root.crl([self.leaf], 2, more=[delta_of(1)]), empty]):
            self.assertEqual(self.errors(self.leaf, [], crls, "-crl_check"), REVOKED)

    def test_a_date_that_cannot_be_read(self):
        unreadable = self.root.crl([self.leaf], 2, (20, 49)).replace(b"200101", b"209901")
        self.assertEqual(self.errors(self.leaf, [], [self.root.crl(number=3), unreadable], "-crl_check"), [])
        self.assertEqual(self.status, 2)

    def test_which_crls_are_in_force_against_a_model(self):
        """Each CRL lists a leaf of its own, so the verdicts show which of them count."""
        def replaces(new, old):
            order = [new.year - old.year, 0 if None in (new.number, old.number) else new.number - old.number]
            return (min(order) >= 0 and max(order) > 0 and new.year < 48 and new.scope == old.scope and
                    new.base in (None, old.base))
        Shape, chance = namedtuple("Shape", "year number base scope"), random.Random(1)
        shapes = [Shape(*each) for each in itertools.product(
            (21, 22, 23, 48), (None, 1, 2, 3), (None, None, 1, 2), (b"", b"", b"", ONLY_END_ENTITIES))]
        cases = [(Party(f"ca{number}"), chance.sample(shapes, 7)) for number in range(60)]
        certs, crls, expected = [], [], {}
        for ca, chosen in cases:
            certs.append(Cert(ca, self.root))
            for at, shape in enumerate(chosen):
                certs.append(end_entity(f"{ca.name}-{at}", ca))
                more = [shape.scope, delta_of(shape.base) if shape.base else b""]
                crls.append(ca.crl(certs[-1:], shape.number, (shape.year, 49), more))
                if shape.year < 48:
                    expected[f"CN={ca.name}-{at}"] = not any(replaces(other, shape) for other in chosen)
        out, _ = self.rfc3779("verify", "-json", "-crl_check", "-CAfile", self.write("root", self.anchor.der),
                              self.write("all", bundle(certs) + crl_bundle(crls)), status=1)
        revoked = {result["subject"]: "revoked" in str(result["errors"])
                   for result in map(json.loads, out.splitlines())}
        self.assertEqual({name: revoked[name] for name in expected}, expected)


class SeveralCas(UnderRoot):
    def test_the_root_needs_its_crl_too_before_openssl_4(self):
        self.assert_as_openssl([], self.anchor, [], [self.root.crl()], "-crl_check")
        expected = NO_CRL if os.environ["RFC3779_OPENSSL_VERSION"].startswith("3.") else []
        self.assert_as_openssl(expected, self.anchor, [], [self.ca.crl()], "-crl_check")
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
        self.assertEqual(self.errors(leaf, cas, crls, "-crl_check", "-attime", "2030-01-01"), expected)
        self.assert_as_openssl([], leaf, cas, crls[:2], "-crl_check")

    @for_each([("older", (20, 49)), ("newer", LATER), ("stale", STALE)])
    def test_after_a_rollover_the_other_keys_crl_has_no_key_identifier_and_is(self, years):
        new = Party("root", "ED25519")
        cas, leaf = [Cert(new, self.root)], end_entity("leaf", new)
        old = self.root.crl(years=years, has_key_id=False)
        for own, expected in ([], []), ([leaf], REVOKED):
            self.assertEqual(self.errors(leaf, cas, [old, new.crl(own, has_key_id=False)], "-crl_check"),
                             expected)
            self.assertEqual(self.status, len(expected))
        self.assert_as_openssl(NO_CRL, leaf, cas, [old], "-crl_check")
        stale = new.crl(years=STALE, has_key_id=False)
        [error] = self.result(leaf, cas, [old, stale], "-crl_check")["errors"]
        self.assertIn("CRL has expired", error["message"])

    def test_a_replaced_crl_does_not_keep_out_the_namesakes(self):
        low = Party("root")
        cas, leaf = [Cert(self.ca, self.root), Cert(low, self.ca)], end_entity("leaf", low)
        crls = [low.crl(years=(20, 49)), low.crl([], 2, STALE), self.root.crl([leaf])]
        self.assertEqual(self.errors(leaf, cas, crls, "-crl_check"), REVOKED)

    def test_a_new_key_does_not_revoke_its_own_certificate(self):
        renewed = Cert(Party("root", "ED25519"), self.root)
        crls = [self.root.crl(), renewed.subject.crl([renewed])]
        self.assert_as_openssl([], renewed, [], crls, "-crl_check")

    def test_a_partial_chains_anchor_must_be_listed_by_now(self):
        ca = Cert(self.ca, self.root)
        for crl in self.root.crl([OTHER]), self.root.crl([ca], years=FUTURE):
            self.assertEqual(self.errors(ca, [], [crl], "-partial_chain", "-crl_check", trusted=ca.pem()), [])
