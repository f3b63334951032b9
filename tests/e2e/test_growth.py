"""The work for one more certificate, CRL or signer does not grow with the size or number of the others."""
import functools
from collections import namedtuple

from der import element, sequence, tagged
from harness import Case, for_each
from pki import Cert, Party, bundle, crl_bundle, delta_of, end_entity, host_name, permits_hosts
from preloading import preloading
from rpki import Repository, extension
from verdicts import UnderRoot

ENTRIES, CHILDREN = 4000, 10
Serial = namedtuple("Serial", "serial")
LISTS = {size: ",".join(f"10.{number >> 8}.{number & 255}.0/25" for number in range(size))
         for size in (1, ENTRIES)}
ALL = ["-crl_check_all"]


class Growth(Case):
    def work(self, size, children, options, status, ca={}, crl={}, has_delta=False, more="", below=False,
             held="10.0.0.0/26"):
        root, big, low = Party("root"), Party("big"), Party("low")
        cas = [Cert(big, root, LISTS[size] + more, **ca), Cert(low, big, "10.0.0.0/25")]
        crls = [big.crl([Serial(10**30 + number) for number in range(size)], **crl), low.crl(),
                *[root.crl()] * (options == ALL), *[big.crl([], 2, (22, 49), [delta_of(1)])] * has_delta]
        leaves = [end_entity("leaf", low if below else big, held) for _ in range(children)]
        self.write("crls.der", b"".join(crls))
        self.rfc3779("verify", "-jobs", "1", *options, "-CAfile",
                     self.write("root.cer", Cert(root, held=LISTS[size]).der), "-untrusted",
                     self.write("cas.pem", bundle(cas)), "crls.der", self.write("leaves.pem", bundle(leaves)),
                     status=status, env=self.counting)
        return int(self.read("work"))

    @for_each([
        ("plain", ALL, 0, {}), ("json", ["-json"], 0, {}), ("crl_check_alone", ["-crl_check"], 0, {}),
        ("stale_crl", ALL, 1, {"crl": {"years": (21, 22)}}), ("delta_crl", ALL, 0, {"has_delta": True}),
        ("path_length", ALL, 0, {"ca": {"path_length": 0}}),
        ("name_constraints", ALL, 0, {"ca": {"more": [permits_hosts("example")]}}),
        ("expired_ca", ALL, 1, {"ca": {"years": (20, 21)}}),
        ("forged_ca", ALL, 1, {"ca": {"is_forged": True}}),
        ("overclaiming_ca", ALL, 1, {"more": ",11.0.0.0/8"}), ("grandchildren", ALL, 0, {"below": True}),
        ("overclaiming_grandchildren", ALL, 1, {"below": True, "held": "11.0.0.0/24"}),
        ("overclaims_at_two_depths", ALL, 1, {"below": True, "held": "11.0.0.0/24", "more": ",11.0.0.0/8"}),
        ("grandchildren_and_path_length", ALL, 0, {"below": True, "ca": {"path_length": 1}})])
    def test_work_for_a_child(self, options, status, world):
        self.counting = preloading(self, "counting_work.c")
        small, large = ((self.work(size, 2 + CHILDREN, options, status, **world) -
                         self.work(size, 2, options, status, **world)) / CHILDREN for size in LISTS)
        self.assertGreater(small, 1000)
        # Going over a list or a CRL once would add at least seven bytes for each entry.
        self.assertLess(large - small, 2 * ENTRIES)


class Numbers(UnderRoot):
    """Each test makes so many of a thing, and counts the work for all of them."""
    def work(self, *arguments, status=0):
        self.rfc3779("verify", "-jobs", "1", "-CAfile", self.write("root.cer", self.anchor.der), *arguments,
                     status=status, env=self.counting)
        return int(self.read("work"))

    def assert_linear(self, work_for, most=800):
        self.counting = preloading(self, "counting_work.c")
        few, some, many = (work_for(count) for count in (2, 2 + most // 8, 2 + most))
        self.assertGreater(some - few, 1000 * most // 8)
        self.assertLess((many - few) / (some - few), 8.3)

    @for_each([("with_one_key", True, True), ("with_their_own_keys", False, True),
               ("without_a_path", False, False)])
    def test_cas_of_one_name(self, are_twins, have_path):
        def work_for(count):
            parties = [self.ca if are_twins else Party("ca") for _ in range(count)]
            certs = [Cert(party, self.root if have_path else Party("gone")) for party in parties]
            certs += [Cert(Party("low"), party) for party in parties]
            return self.work(self.write("all.pem", bundle(certs)), status=int(not have_path))
        self.assert_linear(work_for)

    @for_each([("expired", {"years": (20, 21)}, False), ("forged", {"is_forged": True}, False),
               ("revoked", {}, True)])
    def test_former_certificates_of_a_ca_and_as_many_leaves(self, fault, are_revoked):
        def work_for(count):
            former = [Cert(self.ca, self.root, **fault) for _ in range(count)]
            crls = [self.root.crl(former * are_revoked), self.ca.crl()]
            self.write("cas.pem", bundle([*former, Cert(self.ca, self.root)]) + crl_bundle(crls))
            leaves = self.write("leaves.pem", bundle(end_entity("leaf", self.ca) for _ in range(count)))
            return self.work("-crl_check_all", "-untrusted", "cas.pem", leaves)
        self.assert_linear(work_for, 80)

    @for_each([("all_full", 0), ("with_deltas", 1)])
    def test_an_archive_of_crls_and_as_many_leaves(self, deltas):
        def work_for(count):
            crls = [self.root.crl([], number, (21 + 27 * (number > count // 2), 49),
                                  [delta_of(number - 1)] * (deltas * number % 2)) for number in range(count)]
            leaves = [end_entity("leaf", self.root) for _ in range(count)]
            return self.work("-crl_check", self.write("all.pem", bundle(leaves) + crl_bundle(crls)))
        self.assert_linear(work_for)

    def test_cas_of_one_name_with_their_crls(self):
        def work_for(count):
            parties = [Party("ca") for _ in range(count)]
            certs = [cert for ca in parties for cert in (Cert(ca, self.root), end_entity("leaf", ca))]
            crls = [party.crl() for party in [self.root, *parties]]
            return self.work("-crl_check_all", self.write("all.pem", bundle(certs) + crl_bundle(crls)))
        self.assert_linear(work_for)

    def test_the_limit_on_keys_for_a_crl(self):
        cas, leaf = [Cert(self.ca, self.root)], end_entity("leaf", self.ca)
        cas += [Cert(Party("ca"), self.root) for _ in range(100)]
        crls = [self.ca.crl(has_key_id=False)]
        self.assertEqual(self.errors(leaf, cas[:100], crls, "-crl_check"), [])
        self.assertEqual((self.errors(leaf, cas, crls, "-crl_check"), self.status), ([(0, "crl")], 2))
        _, err = self.rfc3779("verify", "-CAfile", "trusted.pem", "-crl_check", "cas.pem", "all.crl",
                              status=2)
        self.assertRegex(err, "all.crl: has a CRL .* more than 100 keys, which is the limit")

    def test_the_limit_on_crls_in_force(self):
        leaf = end_entity("leaf", self.root)
        crls = [self.root.crl([Serial(10**30 + serial)], number=None) for serial in range(1001)]
        self.assertEqual(self.errors(leaf, [], crls[:1000], "-crl_check"), [])
        self.assertEqual((self.errors(leaf, [], crls, "-crl_check"), self.status), ([(0, "crl")], 2))

    def test_name_constraints_are_decoded_once(self):
        self.counting, works = preloading(self, "counting_work.c"), []
        for size in 1, ENTRIES:
            subtrees = [sequence(element(0x82, b"host%d.example" % number)) for number in range(size)]
            self.anchor = Cert(self.root, more=[extension("2.5.29.30", sequence(tagged(0, *subtrees)), True)])
            leaves = [end_entity("leaf", self.root, more=[host_name("host0.example")]) for _ in range(12)]
            works.append(self.work(self.write("all.pem", bundle(leaves))) -
                         self.work(self.write("all.pem", bundle(leaves[:2]))))
        self.assertLess((works[1] - works[0]) / 10, 2 * ENTRIES)

    def test_signers(self):
        self.anchor = Repository(self.dir).anchor("ta", "10.0.0.0/8")
        roa = functools.partial(self.anchor.roa, "x.roa", "10.0.0.0/8")
        self.assert_linear(lambda count: self.work(roa(signers=count)), 160)
        _, err = self.rfc3779("show", roa(signers=10001), status=2)
        self.assertIn("more than the limit of 10000 signers", err)

    def test_roots_of_one_name(self):
        def work_for(count):
            self.write("all.pem", bundle(Cert(Party("root")) for _ in range(count)))
            return self.work("-CAfile", "all.pem", "all.pem")
        self.assert_linear(work_for)

    @for_each([("on_the_leaf", {"has_key_ids": False}, {}), ("on_a_ca", {}, {"has_key_ids": False})])
    def test_the_limit_on_keys_without_an_identifier(self, of_leaf, of_ca):
        cas = [Cert(Party("ca"), self.root) for _ in range(99)] + [Cert(self.ca, self.root, **of_ca)] * 2
        leaf = end_entity("leaf", self.ca, **of_leaf)
        self.assertEqual(self.errors(leaf, [*cas, Cert(cas[0].subject, self.root)]), [])
        cas.append(Cert(Party("ca"), self.root))
        for depth, cert in enumerate([leaf, end_entity("lower", leaf.subject)]):
            [error] = self.result(cert, [*cas, leaf])["errors"]
            self.assertRegex(error["message"], f"depth {depth}: .* more than 100 keys, which is the limit")
