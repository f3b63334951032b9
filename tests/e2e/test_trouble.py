"""A damaged file is named, the verdicts are still given, and the status is 2 if it could change one."""
import base64
import json
import os
import threading

from harness import Case, for_each
from pki import REJECTED, Cert, Party, bundle, crl_bundle, end_entity, pem
from rpki import damaged

SOURCES = [("CAfile", ["-CAfile", "cache"]), ("untrusted", ["-untrusted", "cache"]),
           ("CRLfile", ["-CRLfile", "cache"]), ("paths", ["cache"])]
CRL_NAMES = ["new.crl", "new.pem", ".new.crl.Ab12Cd", "0123abcd.r0"]


class Trouble(Case):
    def setUp(self):
        super().setUp()
        self.root = Party("root")
        self.anchor, self.leaf = Cert(self.root), end_entity("leaf", self.root)
        self.other = Cert(Party("other"), self.root)
        self.newest = self.root.crl([self.leaf], 2, (22, 49))
        self.write("root.pem", self.anchor.pem())
        self.write("leaf.pem", self.leaf.pem())
        self.write("cache/root.cer", self.anchor.der)
        self.write("cache/old.crl", self.root.crl())

    def verify(self, *options, status, trust=("-CAfile", "root.pem")):
        """Returns the leaf's cause, and the files that are named."""
        out, err = self.rfc3779("verify", "-json", *trust, *options, "leaf.pem", status=status)
        named = [line.split(": ")[1] for line in err.splitlines() if "revocation was not checked" not in line]
        return json.loads(out.splitlines()[-1])["cause"], named

    @for_each(SOURCES)
    def test_the_newest_crl_cut_anywhere(self, source):
        text = crl_bundle([self.newest]).encode().rstrip()
        cuts = [whole[:size] for whole in (self.newest, text) for size in range(len(whole))] + [bytes(300)]
        names = [self.write(f"cache/{number}/{name}", cut)
                 for number, cut in enumerate(cuts) for name in CRL_NAMES]
        self.assertCountEqual(self.verify("-crl_check", *source, status=2)[1], names)

    @for_each(SOURCES)
    def test_each_kind_of_lost_crl_gives_status_2(self, source):
        self.assertEqual(self.verify("-crl_check", *source, status=0), (None, []))
        text = crl_bundle([self.newest]).encode()
        for name, content in [("new.crl", self.newest[:-20]), ("new.crl", b""), ("new.crl", "<html>"),
                              ("new.crl", damaged(self.newest)), ("download", self.newest[:30]),
                              (".new.crl.Ab12Cd", b""), ("new.cer", self.newest[:-20]),
                              ("both.cer", self.other.der + self.newest[:5]),
                              ("both.crt", self.other.pem() + "-----BEG"),
                              ("new.pem", "<html>"), ("0123abcd.r2", b""), ("0123abcd.r0", text[30:]),
                              ("new.pem", text[:99] + bytes(9) + text[108:]),
                              (".new.pem.Ab12Cd", text[:200] + bytes(200)),
                              ("new.der", bytes(64) + self.newest[64:])]:
            path = self.write(f"cache/{name}", content)
            self.assertEqual(self.verify("-crl_check", *source, status=2), (None, [path]))
            (self.dir / path).unlink()
        (self.dir / "cache/new.crl").symlink_to("gone")
        self.assertEqual(self.verify("-crl_check", *source, status=2), (None, ["cache/new.crl"]))

    def test_a_damaged_crl_that_a_newer_one_has_replaced(self):
        self.write("cache/older.crl", damaged(self.root.crl([self.leaf], 0, (20, 49))))
        self.assertEqual(self.verify("-crl_check", "-CRLfile", "cache", status=0), (None, []))

    def test_a_damaged_crl_without_a_key_identifier(self):
        path = self.write("cache/new.crl", damaged(self.root.crl([self.leaf], 2, (22, 49), has_key_id=False)))
        self.assertEqual(self.verify("-crl_check", "-CRLfile", "cache", status=0), (None, []))
        self.write("cache/old.crl", self.root.crl(has_key_id=False))
        self.assertEqual(self.verify("-crl_check", "-CRLfile", "cache", status=2), (None, [path]))

    def test_a_crl_that_is_whole_by_the_time_of_its_verdict(self):
        self.write("cache/new.crl", self.newest[:-20])
        os.mkfifo(self.dir / "pipe")

        def finish_download():
            with open(self.dir / "pipe", "w") as pipe:
                self.write("cache/new.crl", self.newest)
                pipe.write(self.other.pem())
        threading.Thread(target=finish_download, daemon=True).start()
        self.assertEqual(self.verify("-jobs", "1", "-crl_check", "cache", "pipe", status=2),
                         (None, ["cache/new.crl"]))

    @for_each([("partial_copy", ".other.cer.Ab12Cd", 200), ("empty_cert", "other.cer", 0),
               ("empty_roa", "other.roa", 0)])
    def test_damage_that_cannot_change_the_verdict(self, name, size):
        path = self.write(f"cache/{name}", self.other.der[:size])
        self.assertEqual(self.verify("-crl_check", "-untrusted", "cache", "-CRLfile", "cache", status=0),
                         (None, [path]))

    def test_other_peoples_files_are_passed_over(self):
        for name, content in [("old.crl.sha256", "0123  old.crl\n"), ("key.der", self.root.key.public_info),
                              ("key.pem", pem("PUBLIC KEY", self.root.key.public_info)), ("disk", bytes(99))]:
            self.write(f"cache/{name}", content)
        self.assertEqual(self.verify("-crl_check", "-CAfile", "cache", status=0), (None, []))

    @for_each([("key_as_crl", "new.crl", 2), ("unnamed", "download", 2), ("cert", "other.cer", 0)])
    def test_what_a_file_may_have_been(self, name, status):
        key = pem("PUBLIC KEY", self.root.key.public_info)
        path = self.write(f"cache/{name}", key if name == "new.crl" else self.other.der[:200])
        self.assertEqual(self.verify("-crl_check", "-untrusted", "cache", status=status), (None, [path]))

    def test_a_named_file_counts_even_if_no_verdict_needs_it(self):
        for path in self.write("cut", self.other.der[:200]), self.write("words", "no certificate"):
            self.assertEqual(self.verify("-untrusted", path, status=2), (None, [path]))

    def test_what_follows_a_sound_part(self):
        path = self.write("other.cer", self.other.der + self.other.der[:200])
        self.assertEqual(self.verify("-untrusted", path, status=2), (None, [path]))

    def test_a_ca_among_the_crls_is_not_used_and_not_missed(self):
        self.write("leaf.pem", end_entity("leaf", self.other.subject).pem())
        self.write("cache/other.cer", self.other.der)
        path = self.write("cache/cut.cer", self.other.der[:200])
        self.assertEqual(self.verify("-crl_check", "-CRLfile", "cache", status=1), ("orphan", [path]))

    def test_a_file_too_large_to_read(self):
        with open(self.dir / "cache/new.pem.part", "wb") as file:
            file.write(b"text")
            file.truncate(2**28 + 1)
        self.assertEqual(self.verify("-crl_check", "-CRLfile", "cache", status=2),
                         (None, ["cache/new.pem.part"]))

    def test_a_cut_crl_does_not_matter_unless_revocation_is_checked(self):
        path = self.write("cache/new.crl", self.newest[:-20])
        self.assertEqual(self.verify("-untrusted", "cache", status=0), (None, [path]))

    def test_a_cut_ca_may_be_why_a_verdict_fails(self):
        self.write("leaf.pem", end_entity("leaf", self.other.subject).pem())
        self.write("cache/other.roa", b"")
        self.assertEqual(self.verify("-untrusted", "cache", status=1), ("orphan", ["cache/other.roa"]))
        self.write("cache/other.cer", self.other.der[:200])
        self.assertEqual(self.verify("-untrusted", "cache", status=2)[0], "orphan")

    def test_a_cut_file_of_anchors_may_have_rejected_a_ca(self):
        path = self.write("cache/distrusted.pem", self.other.pem(REJECTED)[:300])
        self.assertEqual(self.verify("-CAfile", "cache", status=2), (None, [path]))

    @for_each([(option[1:], option) for option in ("-CAfile", "-untrusted", "-CRLfile", "-tal")])
    def test_a_named_file_that_is_of_no_use(self, option):
        for path in "absent", self.write("empty", ""), self.write("cut", self.other.der[:200]):
            self.assertEqual(self.verify("-crl_check", "-CRLfile", "cache", option, path, status=2),
                             (None, [path]))

    def test_the_sound_blocks_of_a_damaged_bundle_are_used(self):
        self.write("all.pem", crl_bundle([self.root.crl()])[:150] + "\n" + crl_bundle([self.newest]))
        self.assertEqual(self.verify("-crl_check", "-CRLfile", "all.pem", status=2), ("revoked", ["all.pem"]))

    def test_a_block_with_a_damaged_begin_line(self):
        old, new = crl_bundle([self.root.crl()]), crl_bundle([self.newest])
        for text in old + new[1:], new[40:] + old, old + new.replace("CRL", "CRM", 1):
            self.assertEqual(self.verify("-crl_check", "-CRLfile", self.write("all.pem", text), status=2),
                             (None, ["all.pem"]))

    def test_without_an_anchor_there_are_no_verdicts(self):
        self.write("root.tal", base64.b64encode(self.root.key.public_info))
        self.write("cache/root.cer", self.anchor.der[:200])
        out, err = self.rfc3779("verify", "-tal", "root.tal", "cache", "leaf.pem", status=2)
        self.assertEqual(out, "")
        self.assertRegex(err, "root.cer: is damaged.*\n.*root.tal: no self-signed")

    def test_a_crl_among_the_paths(self):
        self.assertEqual(self.verify("-crl_check", "cache/old.crl", status=0), (None, []))
        self.assertEqual(self.verify("cache/old.crl", "-type", "certificate", status=0), (None, []))
        self.write("new.pem", crl_bundle([self.newest]))
        self.assertEqual(self.verify("-crl_check", "cache/old.crl", "new.pem", status=1), ("revoked", []))
        self.assertEqual(self.verify("new.pem", "-type", "certificate", status=2), (None, ["new.pem"]))
        for name in "x.roa", "x.cer":
            self.assertEqual(self.verify(self.write(name, self.newest), status=2), (None, [name]))
        self.assertIn("is a CRL", self.rfc3779("verify", "-CAfile", "root.pem", "new.pem", status=2)[1])

    def test_the_file_after_issuer_must_mean_one_ca(self):
        middle = Cert(Party("middle"), self.root)
        ca, twin = (Cert(subject, middle.subject, "10.1.0.0/16") for subject in [Party("ca")] * 2)
        question = ["verify", "-CAfile", "root.pem", "-untrusted", self.write("middle.pem", middle.pem()),
                    "-issuer", "chain.pem", self.write("list", "10.9.0.0/16")]
        for certs in [ca], [ca, ca], [ca, middle, self.anchor], [ca, self.anchor, middle], [ca, self.anchor]:
            self.write("chain.pem", bundle(certs))
            self.assertIn("EXCESS   IPv4: 10.9.0.0/16", self.rfc3779(*question, status=1)[0])
        for certs in ([self.anchor, ca], [middle, ca, self.anchor], [self.other, ca], [twin, ca],
                      [self.anchor, Cert(self.root)]):
            self.write("chain.pem", bundle(certs))
            out, err = self.rfc3779(*question, status=2)
            self.assertEqual(out, "")
            self.assertIn("-issuer could mean", err)
        self.write("chain.pem", ca.pem()[:200] + "\n" + self.anchor.pem())
        self.assertEqual(self.rfc3779(*question, status=2)[0], "")
        (self.dir / "empty").mkdir()
        self.assertEqual(self.rfc3779(*question[:-2], "empty", "list", status=2)[0], "")
