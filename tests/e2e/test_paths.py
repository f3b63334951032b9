"""Paths that an ordinary RPKI repository does not have."""
import base64
import itertools

from der import bits, oid, sequence
from harness import for_each
from keys import KeyOfKind
from pki import (REJECTED, TRUSTED, UNKNOWN_CRITICAL, Cert, Party, bundle, crl_bundle, delta_of, end_entity,
                 host_name, permits_hosts)
from verdicts import UnderRoot


class Paths(UnderRoot):
    @for_each([("plain", {}), ("path_length", {"path_length": 0}),
               ("name_constraints", {"more": [permits_hosts("example")]})])
    def test_a_rejected_ca_ends_every_path(self, terms):
        ca, twin = (Cert(self.ca, self.root, **terms) for _ in range(2))
        leaf = end_entity("leaf", self.ca)
        result = self.result(leaf, [twin], trusted=self.anchor.pem() + ca.pem(REJECTED))
        self.assertIn("certificate rejected", result["errors"][0]["message"])
        self.assertEqual(self.errors(leaf, trusted=self.anchor.pem() + ca.pem() + ca.pem(REJECTED)),
                         [(1, "other")])
        self.write("untrusted.pem", ca.pem(REJECTED))
        self.assertEqual(self.errors(leaf, [], [], "-untrusted", "untrusted.pem"), [])

    def test_an_anchor_that_is_no_root_must_be_in_date(self):
        ca = Cert(self.ca, self.root, years=(20, 21))
        self.assertEqual(self.errors(end_entity("leaf", self.ca), trusted=ca.pem(TRUSTED)), [(1, "expired")])

    def test_a_trusted_intermediate_may_lead_on_through_untrusted_ones(self):
        low = Cert(Party("low"), self.ca)
        self.assertEqual(self.errors(end_entity("leaf", low.subject), [Cert(self.ca, self.root)],
                                     trusted=bundle([self.anchor, low])), [])

    def test_the_rules_for_leaves_are_not_applied_to_cas(self):
        self.anchor = Cert(self.root, more=[permits_hosts("good.example")])
        ca = Cert(Party("ca.example.net"), self.root)
        self.assertEqual(self.errors(end_entity("www.good.example", ca.subject), [ca]), [])
        self.assertEqual(self.errors(end_entity("www.bad.example", ca.subject), [ca]), [(0, "other")])

    @for_each([
        ("in_the_base", [(True, 1, 21), (False, 2, 22, [delta_of(1)])], "revoked"),
        ("in_the_delta", [(False, 1, 21), (True, 2, 22, [delta_of(1)])], "revoked"),
        ("in_an_old_delta", [(True, 2, 22, [delta_of(1)]), (False, 3, 23)], None),
        ("before_an_unusable_crl", [(False, 1, 21), (True, 2, 22, [delta_of(1)]),
                                    (False, 3, 23, [UNKNOWN_CRITICAL])], "revoked"),
        ("before_a_delta_on_another_base", [(False, 1, 21), (True, 2, 22, [delta_of(1)]),
                                            (False, 4, 23, [delta_of(3)])], "revoked"),
        ("only_a_delta", [(False, 2, 22, [delta_of(1)])], "crl"),
        ("by_the_higher_number", [(False, 1, 21), (True, 2, 21)], "revoked"),
        ("by_the_lower_number", [(True, 1, 21), (False, 2, 21)], None),
        ("by_the_higher_number_and_earlier_date", [(False, 1, 22), (True, 2, 21)], "revoked"),
        ("by_the_lower_number_and_later_date", [(True, 1, 22), (False, 2, 21)], "revoked"),
        ("by_one_of_two_alike", [(False, 1, 21), (True, 1, 21)], "revoked"),
        ("in_the_future", [(False, 1, 21), (True, 2, 48)], None)])
    def test_listed(self, crls, cause):
        leaf = end_entity("leaf", self.root)
        made = [self.root.crl([leaf] * listed, number, (year, 49), *more)
                for listed, number, year, *more in crls]
        for ordered in made, made[::-1]:
            self.assertEqual(self.result(leaf, [], ordered, "-crl_check")["cause"], cause)

    def test_a_partial_chains_anchor_on_a_crl_at_hand(self):
        ca = Cert(self.ca, self.root)
        leaf, own = end_entity("leaf", self.ca), self.ca.crl()
        for crls, expected in (([own], []), ([own, Party("root").crl([ca])], []),
                               ([own, self.root.crl([ca])], [(1, "revoked")])):
            errors = self.errors(leaf, [], crls, "-partial_chain", "-crl_check_all", trusted=ca.pem())
            self.assertEqual(errors, expected)
        self.assertEqual(self.errors(ca, [], [self.root.crl([ca])], "-partial_chain", "-crl_check",
                                     trusted=bundle([self.anchor, ca])), [(0, "revoked")])

    @for_each([("plain", {}), ("path_length", {"path_length": 5}),
               ("name_constraints", {"more": [permits_hosts("example")]})])
    def test_the_crl_of_a_namesake_further_up(self, terms):
        low = Party("root")
        cas, leaf = [Cert(self.ca, self.root), Cert(low, self.ca, **terms)], end_entity("leaf", low)
        leaf_alike = [self.root.crl([leaf]), self.ca.crl()]
        for option in "-crl_check", "-crl_check_all":
            self.assertEqual(self.errors(leaf, cas, [*leaf_alike, low.crl()], option), [])
            self.assertEqual(self.errors(leaf, cas, [*leaf_alike, low.crl([leaf])], option), [(0, "revoked")])
            self.assertEqual(self.errors(leaf, cas, leaf_alike, option), [(0, "revoked")])
            newer = self.root.crl([], 2, (22, 49), has_key_id=False)
            self.assertEqual(self.errors(leaf, cas, [newer, self.ca.crl(), low.crl()], option), [])

    def test_after_a_change_of_key_the_old_keys_crl_still_revokes(self):
        new = Party("root")
        leaf = end_entity("leaf", new)
        errors = self.errors(leaf, [Cert(new, self.root)], [self.root.crl([leaf]), new.crl()], "-crl_check")
        # OpenSSL 4.0.0 to 4.0.2 take the new key's certificate for self-signed, and so find no path at all.
        _, err = self.openssl("verify", "-CAfile", "trusted.pem", "-untrusted", "cas.pem", "leaf.pem",
                              status=None)
        self.assertEqual(errors, [(1, "orphan")] if "self-signed" in err else [(0, "revoked")])

    def test_a_locator_names_the_algorithm_too(self):
        anchor = Cert(Party("root", "RSA"))
        info = anchor.subject.key.public_info
        rsa_key = info[info.index(b"\0\x30\x81") + 1:]
        same_bits = sequence(sequence(oid("1.2.840.113549.1.1.10")), bits(rsa_key))
        for key, status in (info, 0), (same_bits, 2):
            self.write("root.tal", b"rsync://x.invalid/\n\n" + base64.b64encode(key))
            self.rfc3779("verify", "-tal", "root.tal", self.write("root.cer", anchor.der), status=status)

    def test_each_kind_of_key_below_each_other(self):
        """Objects with only RSA are decoded in a library context of their own."""
        for upper, lower in itertools.product(KeyOfKind.KINDS, repeat=2):
            root, ca = Party("root", upper), Party("ca", lower)
            self.anchor, leaf = Cert(root), Cert(Party("leaf", "RSA"), ca)
            for revoked, expected in ([], []), ([leaf], [(0, "revoked")]):
                self.assertEqual(self.errors(leaf, [Cert(ca, root)], [root.crl(), ca.crl(revoked)],
                                             "-crl_check_all"), expected, (upper, lower))

    def test_rsa_pss_keys_on_several_threads(self):
        self.write("folder/root.cer", self.anchor.der)
        self.write("root.tal", base64.b64encode(self.root.key.public_info))
        party = Party("ca", "RSA-PSS")
        for number in range(4):
            self.write(f"folder/{number}.cer", Cert(party, self.root).der)
        for _ in range(30):
            self.rfc3779("verify", "-tal", "root.tal", "-jobs", "4", "folder")

    @for_each([("expired", {"years": (20, 21)}), ("too_little", {"held": "10.1.0.0/16"})])
    def test_one_good_path_among_many_reissued_cas(self, fault):
        low = Party("low")
        cas = [Cert(subject, issuer, **(fault if number < 99 else {}))
               for subject, issuer in ((self.ca, self.root), (low, self.ca)) for number in range(100)]
        self.assertEqual(self.errors(end_entity("leaf", low), cas), [])

    def test_the_budget_in_a_mesh_of_cross_certificates(self):
        mesh = [Party(f"ca{number}") for number in range(12)]
        cas = [Cert(subject, issuer, "IPv4:inherit")
               for subject in mesh for issuer in mesh if subject != issuer]
        cas.append(Cert(mesh[0], self.root, "10.0.0.0/16", path_length=50))
        self.assertEqual(self.errors(end_entity("leaf", mesh[-1]), cas), [])
        result = self.result(end_entity("leaf", mesh[-1], "10.1.0.0/16"), cas)
        self.assertEqual(result["cause"], "excess")
        self.assertIn("too many possible paths; the search ended at the limit of 500 paths",
                      result["errors"][-1]["message"])

    def test_path_lengths_and_name_constraints_do_not_use_up_the_budget(self):
        levels = [self.root, *(Party(f"level{number}") for number in range(3))]
        cas = [Cert(subject, issuer) for issuer, subject in zip(levels, levels[1:]) for _ in range(9)]
        low = Cert(Party("low"), self.ca)
        cas += [low, *(Cert(self.ca, levels[-1], path_length=length) for length in (0, 1))]
        leaf = end_entity("leaf", low.subject, more=[host_name("bad.example")])
        self.assertEqual(self.errors(leaf, cas), [])
        self.anchor = Cert(self.root, more=[permits_hosts("good.example")])
        self.assertEqual(self.errors(leaf, cas[:-2] + cas[-1:]), [(0, "other")])
        self.anchor = Cert(self.root, path_length=4)
        self.assertEqual(self.errors(leaf, cas[:-2] + cas[-1:]), [(6, "other")])

    def test_crls_in_a_bundle_and_damaged_ones(self):
        leaf = end_entity("leaf", self.root)
        self.write("new.crl", crl_bundle([self.root.crl([leaf], 2, (22, 49))]))
        self.openssl("crl2pkcs7", "-in", "new.crl", "-outform", "DER", "-out", "new.p7b")
        self.assertEqual(self.errors(leaf, [], [self.root.crl()], "-crl_check", "-CRLfile", "new.p7b"),
                         [(0, "revoked")])
        self.write("crls/old.crl", self.root.crl())
        self.write("crls/new.crl", self.root.crl([leaf], 2, (22, 49))[:-9])
        for where in ["-CRLfile", "crls"], ["crls"]:
            self.assertIn("new.crl", self.rfc3779("verify", "-CAfile", "trusted.pem", "-crl_check", *where,
                                                  "leaf.pem", status=2)[1])

    @for_each([("may", {}, {}, []), ("path_length", {"path_length": 0}, {}, [(2, "other")]),
               ("no_basic_constraints", {}, {"is_ca": None}, [(1, "other")])])
    def test_whether_the_issuer_may_issue(self, roots, cas, expected):
        self.anchor = Cert(self.root, **roots)
        self.write("ca.pem", Cert(Party("ca", "RSA"), self.root, **cas).pem())
        self.write("list", "10.0.0.0/24")
        self.assertEqual(self.errors("list", [], [], "-issuer", "ca.pem"), expected)

    def test_a_request_is_held_to_name_constraints(self):
        self.write("ca.pem", Cert(self.ca, self.root, more=[permits_hosts("good.example")]).pem())
        for subject, host, expected in (("x", "good", []), ("ca", "good", []), ("x", "bad", [(0, "other")])):
            self.openssl("req", "-new", "-key", "key", "-subj", f"/CN={subject}", "-out", "x.csr", "-addext",
                         f"subjectAltName = DNS:{host}.example")
            self.assertEqual(self.errors("x.csr", [], [], "-issuer", "ca.pem"), expected)
        self.openssl("req", "-new", "-key", "key", "-subj", "/CN=x", "-out", "x.csr", "-addext",
                     "2.5.29.17 = DER:0500")
        self.assertEqual(self.errors("x.csr", [], [], "-issuer", "ca.pem"), [(0, "other")])

    def test_crl_check_is_about_the_issuer_alone(self):
        low = Cert(Party("low"), self.ca)
        question = self.write("list", "10.0.0.0/24"), [Cert(self.ca, self.root)]
        issuer = "-issuer", self.write("low.pem", low.pem())
        self.assertEqual(self.errors(*question, [self.ca.crl()], "-crl_check", *issuer), [])
        self.assertEqual(self.errors(*question, [self.ca.crl([low])], "-crl_check", *issuer),
                         [(1, "revoked")])
        self.assertEqual(self.errors(*question, [self.ca.crl()], "-crl_check_all", *issuer)[0], (2, "crl"))
