"""When an allocation fails, the command ends with status 2, or else it gives the same answer.

`meson test test_memory --test-args 1` fails every allocation, and not just a sample of libcrypto's.
"""
import os
import sys
import unittest

from harness import BUILD, UNINSTRUMENTED, for_each
from preloading import preloading
from rpki import ASPA, CHECKLIST, ROA, aspa_content, checklist_content, roa_content
from verdicts import ANCHOR, InRepository

VERIFY = ["verify", "-jobs", "1", "-profile", "rpki"]


# gcov allocates while it has its files locked, so a child forked there would wait for its parent for ever.
@unittest.skipIf(any(BUILD.glob("ossl_ext/cli/*/*.gcno")), UNINSTRUMENTED)
class Memory(InRepository):
    def setUp(self):
        super().setUp()
        ca = self.ta.child("ca", "10.1.0.0/16, AS64496")
        self.write("old.crl", ca.crl())
        ca.roa("revoked.roa", "10.1.0.0/24", fault="revoked")
        ca.sign("heir.roa", ROA, roa_content("10.1.0.0/24-25"), "IPv4:inherit")
        ca.sign("good.asa", ASPA, aspa_content(64496, 64497), "AS64496")
        ca.sign("good.sig", CHECKLIST, checklist_content("AS64496"), "AS64496")
        ca.add("good.csv", ca.geofeed("10.1.0.0/24,NO,,,\r\n", "10.1.0.0/24").encode())
        ca.child("greedy", "10.0.0.0/15")
        self.repository.publish()
        self.write("ta.tal", self.ta.tal())
        self.write("ends.txt", "192.0.2.128 192.0.2.255\n")

    @for_each([
        ("revoked", 1, 50, [*VERIFY, "-CAfile", ANCHOR, "-untrusted", "repo", "-crl_check", "-CRLfile",
                            "old.crl", "repo/ca/revoked.roa"]),
        ("repository", 1, 50, [*VERIFY, "-tal", "ta.tal", "-crl_check_all", "-reconsidered", "-json",
                               "repo"]),
        ("ambiguous_list", 2, 20, ["encode", "ends.txt"]),
        ("lint", 1, 50, ["lint", "-profile", "rpki", "repo/ca/heir.roa"])])
    def test_each_allocation_fails_in_turn(self, status, fewest_failures, arguments):
        usual = "1009" if os.environ["RFC3779_PRELOAD"] else "101"
        failing = dict(preloading(self, "failing_allocator.c"),
                       FAIL_EVERY=sys.argv[2] if sys.argv[2:] else usual)
        whole = self.rfc3779(*arguments, status=status, env=failing)[0]
        statuses = dict(line.split() for line in self.read("statuses").decode().splitlines())
        self.assertGreater(list(statuses.values()).count("2"), fewest_failures)
        for number, ending in statuses.items():
            if ending != "2":
                self.assertEqual(int(ending), status, f"allocation {number}")
                # What the parent had written before the fork is not in the child's file.
                self.assertTrue(whole.endswith(self.read(f"out.{number}").decode()), f"allocation {number}")
