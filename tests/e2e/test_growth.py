"""The work for one more certificate does not grow with the list or the CRL of a CA above it."""
from collections import namedtuple

from harness import Case, for_each
from pki import Cert, Party, bundle, delta_of, end_entity, permits_hosts
from preloading import preloading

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
