"""Verifying whole repositories."""
import re

from der import sequence
from harness import for_each
from rpki import extension
from verdicts import ANCHOR, InRepository


class Folders(InRepository):
    def test_cas_serve_in_any_order_and_on_any_number_of_threads(self):
        ca = self.ta
        for level in range(12, 0, -1):
            ca = ca.child(f"ca{level}", "IPv4:inherit")
            for number in range(8):
                ca.roa(f"{level}-{number}.roa", f"{10 + (number == level)}.{number}.0.0/16")
        self.write("repo/ca3/bad.roa", "junk")
        outputs = {
            self.rfc3779("verify", "-CAfile", ANCHOR, "-jobs", jobs, "repo", status=2)
            for jobs in "1259"}
        self.assertEqual(len(outputs), 1)
        self.assertTrue(outputs.pop()[0].endswith(
            "\ninvalid by cause: 7 excess\n102 ok, 7 invalid, 1 unreadable, 0 passed over\n"))

    def test_folders_as_options_and_a_chain_on_standard_input(self):
        ca = self.ta.child("ca", "10.1.0.0/16")
        ca.roa("x.roa", "10.1.2.0/24")
        self.write("anchors/ta.cer", self.ta.der)
        self.write("anchors/README", "not a certificate")
        self.rfc3779("verify", "-CAfile", "anchors", "-untrusted", "repo/ta", "repo/ca/x.roa")
        self.rfc3779("verify", "-CAfile", "anchors", "-", stdin=self.read("repo/ca/x.roa") + ca.der)
        self.assertIn(
            "holds no certificate",
            self.rfc3779("verify", "-CAfile", "repo/ca", "-partial_chain", "repo/ca/x.roa", status=2)[1])
        self.write("anchors/cut.cer", self.ta.der[:99])
        self.assertIn("cut.cer: is damaged",
                      self.rfc3779("verify", "-CAfile", "anchors", "repo", status=2)[1])

    def test_a_signer_in_a_folder_of_anchors_is_not_trusted(self):
        stranger = self.repository.anchor("stranger", "10.0.0.0/8")
        roa = stranger.roa("x.roa", "10.1.0.0/24", more=[extension("2.5.29.19", sequence())])
        self.write("repo/stranger/ta.cer", self.ta.der)
        for trusted, causes in ("repo/stranger", {"x.roa": "issuer"}), (f"repo/{roa}", {}):
            self.assertEqual(self.causes("-partial_chain", "-untrusted", "repo", trust=("-CAfile", trusted),
                                         paths=[f"repo/{roa}"]), causes)

    def test_an_anchor_with_trust_settings(self):
        self.ta.roa("x.roa", "10.1.2.0/24")
        for setting, causes in (("-addtrust", {}), ("-addreject", {"x.roa": "issuer"})):
            self.openssl("x509", "-in", ANCHOR, setting, "anyExtendedKeyUsage", "-out", "trusted.pem")
            self.assertEqual(self.causes(trust=("-CAfile", "trusted.pem"), paths=["repo/ta/x.roa"]), causes)

    def test_any_candidate_may_serve(self):
        old = self.ta.child("a-old", "10.1.0.0/16", fault="expired")
        self.ta.child("b-less", "10.1.0.0/17", like=old)
        self.ta.child("c-other", "10.2.0.0/16", like=old)
        heir = old.child("heir", "IPv4:inherit")
        for name, network in (("1", "10.1.0.0/24"), ("2", "10.2.0.0/24"), ("3", "10.3.0.0/24")):
            heir.roa(f"{name}.roa", network)
        heir.roa("lost.roa", "10.1.200.0/24")
        self.assertEqual(self.causes(), {"a-old.cer": "expired", "3.roa": "excess", "lost.roa": "excess"})

    def test_an_impostor_with_the_same_name_and_key_identifier_does_no_harm(self):
        ca = self.ta.child("ca", "10.1.0.0/16")
        self.ta.child("a-forged", "10.0.0.0/8", like=ca, fault="signature")
        ca.roa("good.roa", "10.1.0.0/24")
        ca.roa("bad.roa", "10.2.0.0/24")
        self.assertEqual(self.causes(), {"a-forged.cer": "signature", "bad.roa": "excess"})

    def test_loops_and_orphans(self):
        gone = self.repository.anchor("gone", "10.0.0.0/8")
        first = gone.child("first", "10.1.0.0/16")
        first.child("second", "10.1.0.0/16").child("back", "10.1.0.0/16", like=first)
        first.roa("x.roa", "10.1.0.0/24")
        self.assertRegex(self.line("gone.cer"),
                         "^FAILED: .*self-signed certificate that is not a trust anchor")
        (self.dir / "repo/ta/gone.cer").unlink()
        self.assertRegex(self.line("first.cer"),
                         '^FAILED: certificate "CN=first" .*"CN=gone" with the key .* is missing; '
                         "look for it at rsync://rpki.invalid/ta/gone.cer$")
        (self.dir / "repo/gone/first.cer").unlink()
        self.assertRegex(self.line("x.roa"), "^FAILED: through its issuer: .*closes a loop")
        self.ta.child("way-in", "10.1.0.0/16", like=first)
        self.assertEqual(self.causes(), {})

    def test_a_chain_may_not_be_endless(self):
        ca = self.ta
        for level in range(1, 103):
            ca = ca.child(f"ca{level}", "IPv4:inherit")
        self.assertEqual(self.causes(), {"ca102.cer": "issuer"})
        self.assertIn("chain too long", self.line("ca102.cer"))

    def test_each_fault_once_with_its_certificate(self):
        self.ta.child("old", "10.1.0.0/16", fault="expired").roa("a.roa", "10.1.0.0/24")
        self.ta.child("greedy", "10.0.0.0/7").child("below", "11.0.0.0/8").roa("b.roa", "11.1.0.0/16")
        expiry = "certificate has expired (2021-01-01T00:00:00Z)"
        self.assertEqual(self.line("old.cer"), f'FAILED: certificate "CN=old" at depth 0: {expiry}')
        self.assertEqual(self.line("a.roa"), 'FAILED: through its issuer: certificate "CN=old" at depth 1: '
                         f"{expiry} (the CA is in repo/ta/old.cer)")
        self.assertEqual(
            self.line("b.roa"), 'FAILED: through its issuer: certificate "CN=greedy" at depth 2: '
            "claims more than its issuer holds: IPv4:11.0.0.0/8 (RFC 3779 2.3) "
            "(the CA is in repo/ta/greedy.cer)")
        self.assertIn("invalid by cause: 3 issuer, 1 excess, 1 expired\n",
                      self.rfc3779("verify", "-CAfile", ANCHOR, "repo", status=1)[0])

    def test_each_link_names_its_file(self):
        self.ta.child("ca\x1b", "10.1.0.0/16").child("low", "10.1.0.0/16").roa("x.roa", "10.1.0.0/24")
        files = [ANCHOR, "repo/ta/ca\x1b.cer", "repo/ca\x1b/low.cer", "repo/low/x.roa"]
        self.assertEqual([link["file"] for link in self.results()["x.roa"]["chain"]], files)
        out, _ = self.rfc3779("verify", "-CAfile", ANCHOR, "-untrusted", "repo", files[-1])
        self.assertEqual(re.findall(r"\(depth \d\) in (.*)", out),
                         [file.replace("\x1b", "\\x1b") for file in files])
        (self.dir / files[1]).unlink()
        self.assertEqual([link["file"] for link in self.results()["x.roa"]["chain"]], files[2:])

    def test_reconsidered_stays_visible(self):
        self.ta.child("ca", "10.0.0.0/7", reconsidered=True).roa("x.roa", "11.0.0.0/8", reconsidered=True)
        self.assertRegex(self.line("ca.cer"), "^FAILED.*only with -reconsidered")
        self.assertRegex(self.line("ca.cer", "-reconsidered"), r"^OK \(.*not held: IPv4:11.0.0.0/8\)")
        self.assertEqual(self.causes("-reconsidered"), {"x.roa": "content"})

    def test_crls(self):
        ca = self.ta.child("ca", "10.1.0.0/16", fault="revoked")
        ca.roa("good.roa", "10.1.0.0/24")
        ca.roa("revoked.roa", "10.1.1.0/24", fault="revoked")
        self.assertEqual(self.causes(), {})
        self.assertEqual(set(self.causes("-crl_check").values()), {"crl"})
        self.write("repo/ta.crl", self.ta.crl())
        self.write("own.crl", ca.crl())
        own = {"ca.cer": "revoked", "revoked.roa": "revoked"}
        self.assertEqual(self.causes("-crl_check", "-CRLfile", "own.crl"), own)
        self.assertEqual(self.causes("-crl_check_all", "-CRLfile", "own.crl"), {**own, "good.roa": "issuer"})
        self.write("own.crl", ca.crl(last_year=26))
        self.assertIn("CRL has expired (2026-01-01", self.line("good.roa", "-crl_check", "-CRLfile",
                                                               "own.crl"))
        self.assertIn("does nothing without",
                      self.rfc3779("verify", "-CAfile", ANCHOR, "-CRLfile", "own.crl", "repo", status=2)[1])
        self.assertIn(
            "holds no CRL",
            self.rfc3779("verify", "-CAfile", ANCHOR, "-crl_check", "-CRLfile", ANCHOR, "repo", status=2)[1])

    def test_crls_that_are_not_used_are_mentioned_once(self):
        roa = "repo/" + self.ta.child("ca", "10.1.0.0/16").roa("x.roa", "10.1.0.0/24")
        verify = "verify", "-CAfile", ANCHOR
        self.assertEqual(self.rfc3779(*verify, "repo")[1], "")
        self.repository.publish()
        self.write("repo/README", "words")
        for files in ["repo"], ["-json", "repo"], ["-untrusted", "repo", roa], ["-CAfile", "repo", roa]:
            self.assertRegex(self.rfc3779(*verify, *files)[1], r"\A.*not checked; add -crl_check.*\n\Z")
            for option in "-crl_check", "-crl_check_all", "-quiet":
                self.assertEqual(self.rfc3779(*verify, option, *files)[1], "")
        for options, count in ([], 3), (["-crl_check"], 1):
            self.assertIn(f"5 ok, 0 invalid, 0 unreadable, {count} passed over",
                          self.rfc3779(*verify, *options, "repo")[0])

    def test_which_children_break_if_the_ca_is_renewed_with_less(self):
        ca = self.ta.child("ca", "10.1.0.0/16")
        ca.roa("stays.roa", "10.1.0.0/24")
        ca.child("breaks", "10.1.128.0/24").roa("too.roa", "10.1.128.0/24")
        self.write("new.cer", self.ta.child("new", "10.1.0.0/17", like=ca).der)
        where = {"trust": ("-CAfile", "new.cer"), "paths": ("repo/ca", "repo/breaks")}
        self.assertEqual(self.causes("-partial_chain", **where),
                         {"breaks.cer": "excess", "too.roa": "issuer"})
        self.assertIn("-partial_chain", self.results(**where)["stays.roa"]["errors"][0]["message"])

    def test_a_trusted_leaf_gains_nothing_from_a_stranger(self):
        ca = self.repository.anchor("stranger", "0.0.0.0/0")
        ca.add("heir.cer", ca.end_entity("heir", "IPv4:inherit"))
        result = self.results("-partial_chain", trust=("-CAfile", "repo/stranger/heir.cer"))["heir.cer"]
        self.assertIn("a trust anchor has no issuer", result["errors"][0]["message"])

    def test_tal(self):
        self.ta.roa("x.roa", "10.1.0.0/24")
        self.repository.anchor("forged", "0.0.0.0/0", like=self.ta, fault="signature")
        self.repository.anchor("stranger", "10.0.0.0/8")
        self.ta.roa("beyond.roa", "11.0.0.0/8")
        for text in (self.ta.tal(), self.ta.tal().replace("\n", "\r\n")):
            self.assertEqual(self.causes(trust=("-tal", self.write("ta.tal", text))),
                             {"beyond.roa": "excess", "forged.cer": "orphan", "stranger.cer": "orphan"})
        self.assertIn("nothing is fetched",
                      self.rfc3779("verify", "-tal", "ta.tal", "repo/ta/x.roa", status=2)[1])
        self.assertIn(
            "neither a trust anchor locator",
            self.rfc3779("verify", "-tal", self.write("bad.tal",
                                                      self.ta.tal()[:-30]), "repo", status=2)[1])

    @for_each([("date", "2025-01-02", 0), ("day_before", "2024-12-31", 1),
               ("time", "2025-01-01T00:00:01Z", 0), ("east", "2025-01-01T00:30+01:00", 1),
               ("west", "2024-12-31 23:30:00.5-0100", 0), ("seconds", "1735689601", 0),
               ("no_such_day", "2025-02-30", 2), ("no_such_hour", "2025-02-03T25:00", 2),
               ("american", "01/02/2025", 2), ("milliseconds", "1798000000000", 2),
               ("before_the_year_0", "-70000000000", 2), ("beyond_9999", "9999-12-31T23:30-01:00", 2)])
    def test_attime(self, text, status):
        self.rfc3779("verify", "-CAfile", ANCHOR, "-attime", text, ANCHOR, status=status)
