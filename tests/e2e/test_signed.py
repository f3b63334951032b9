"""Signed objects: the signature, what they speak for, and the RPKI's rules for their signers."""
import json

from der import address_family, bits, element, integer, octets, oid, sequence, tagged
from harness import IP, for_each
from rpki import (ASPA, CHECKLIST, GHOSTBUSTERS, INHERIT_ALL, MANIFEST, ROA, aspa_content, checklist_content,
                  damaged, extension, roa_content)
from verdicts import ANCHOR, InRepository

NET, NET6 = "10.1.0.0/16", "2001:db8:1::/48"
ROWS = f"# prefix,country\r\n{NET},NL,,,\r\n\r\n2001:db8:1::1,NL,,, # one host\r\n"
ROUTER = extension("2.5.29.37", sequence(oid("1.3.6.1.5.5.7.3.30")))


def raw_roa(*families, head=integer(1)):
    return sequence(
        head, sequence(*(sequence(afi, sequence(*map(sequence, addresses))) for afi, addresses in families)))


V4 = address_family(4)
TEN = bits(b"\x0a\1")

# Name, type, content, the signer's resources, and what the standard profile and rpki then say.
OBJECTS = [
    ("roa", ROA, roa_content(f"{NET}-32", "10.1.2.0/24-24", f"{NET6}-128"), f"{NET}, {NET6}", None, None),
    ("roa_beyond", ROA, roa_content("10.0.0.0/15",
                                    NET6), NET, f"speaks for: IPv4:10.0.0.0/16, IPv6:{NET6}", ...),
    ("roa_short_maximum", ROA, roa_content(f"{NET}-15"), NET, "maximum length outside 16 to 32", ...),
    ("roa_long_maximum", ROA, roa_content(f"{NET6}-129"), NET6, "maximum length outside 48 to 128", ...),
    ("roa_long_prefix", ROA, raw_roa((V4, [bits(bytes(5), 7)])), NET, "does not fit in 32 bits", ...),
    ("roa_padding", ROA, raw_roa((V4, [bits(b"\x0a\1\x81", 7)])), NET, None,
     "the ROA has padding bits set in 10.1.128.0/17"),
    ("roa_clear_padding", ROA, raw_roa((V4, [bits(b"\x0a\1\x80", 7)])), NET, None, None),
    ("roa_padding_of_a_byte", ROA, raw_roa((V4, [bits(b"\x0a\1\0", 8)])), NET, "does not fit", ...),
    ("roa_only_padding", ROA, raw_roa((V4, [bits(b"", 1)])), NET, "does not fit", ...),
    ("roa_no_bits", ROA, raw_roa((V4, [element(3)])), NET, "does not fit", ...),
    ("roa_octets", ROA, raw_roa((V4, [octets(b"\0\x0a\1")])), NET, "cannot be decoded", ...),
    ("roa_mapped", ROA, roa_content("::ffff:10.1.0.0/112"), NET, "IPv4-mapped", ...),
    ("roa_family_twice", ROA, raw_roa((V4, [TEN]), (V4, [TEN])), NET, "a family twice", ...),
    ("roa_safi", ROA, raw_roa((octets(b"\0\1\1"), [TEN])), NET, "other than IPv4 and IPv6", ...),
    ("roa_empty_family", ROA, raw_roa((V4, [])), NET, "without prefixes", ...),
    ("roa_empty", ROA, raw_roa(), NET, "has no prefixes", ...),
    ("roa_version", ROA, raw_roa((V4, [TEN]), head=tagged(0, integer(1)) + integer(1)), NET, "version", ...),
    ("roa_origin", ROA, roa_content(NET, origin=1 << 32), NET, "no AS number", ...),
    ("roa_trailing", ROA, roa_content(NET) + b"\0\0", NET, "cannot be decoded", ...),
    ("roa_inherits", ROA, roa_content(NET), "IPv4:inherit", None, "must list, and not inherit, its IP"),
    ("roa_inherits_too_little", ROA, roa_content("11.0.0.0/8"), "IPv4:inherit", "IPv4:11.0.0.0/8", ...),
    ("roa_with_numbers", ROA, roa_content(NET), f"{NET}, AS64496", None, "must have no AS numbers"),
    ("aspa", ASPA, aspa_content(64496, 1, 2), "AS64496", None, None),
    ("aspa_beyond", ASPA, aspa_content(64497, 1), "AS64496", "speaks for: AS:64497", ...),
    ("aspa_unsorted", ASPA, aspa_content(64496, 2, 1), "AS64496", "twice or out of order", ...),
    ("aspa_itself", ASPA, aspa_content(64496, 64496), "AS64496", "as a provider", ...),
    ("aspa_zero", ASPA, aspa_content(64496, 0, 1), "AS64496", "AS0 beside", ...),
    ("aspa_none", ASPA, aspa_content(64496), "AS64496", "no providers", ...),
    ("aspa_old", ASPA, aspa_content(64496, 1, version=b""), "AS64496", "version other than 1", ...),
    ("aspa_range", ASPA, aspa_content(64496, 1), "AS64496-64497", None, "exactly one of the AS numbers"),
    ("aspa_with_addresses", ASPA, aspa_content(64496, 1), f"{NET}, AS64496", None, "must have no IP"),
    ("checklist", CHECKLIST, checklist_content(f"{NET}, AS64496"), f"{NET}, AS64496-64500", None, None),
    ("checklist_of_one_kind", CHECKLIST, checklist_content(NET), f"{NET}, AS:inherit", None, None),
    ("checklist_beyond", CHECKLIST, checklist_content(f"{NET}, AS64496"), NET, "speaks for: AS:64496", ...),
    ("checklist_inherit", CHECKLIST, checklist_content("AS:inherit"), "AS64496", '"inherit" among', ...),
    ("checklist_unsorted", CHECKLIST, checklist_content("AS64500, AS64496"), "AS64496-64500", "out of order",
     ...),
    ("checklist_lapse", CHECKLIST, checklist_content("AS64496-64496"), "AS64496", "range of one number", ...),
    ("checklist_empty", CHECKLIST, checklist_content(""), NET, "has no resources", ...),
    ("checklist_no_files", CHECKLIST, checklist_content(NET, files=b""), NET, "lists no files", ...),
    ("checklist_signer_inherits", CHECKLIST, checklist_content(NET), "IPv4:inherit", None, "and not inherit"),
    ("manifest", MANIFEST, b"unread", INHERIT_ALL, None, None),
    ("manifest_lists", MANIFEST, b"unread", "IPv4:inherit, AS64496", None,
     "must inherit, and not list, its AS"),
    ("ghostbusters_lists", GHOSTBUSTERS, b"unread", NET, None, "must inherit, and not list, its IP"), ]


class Signed(InRepository):
    def assert_verdict(self, name, says, *options):
        line = self.line(name, *options)
        self.assertRegex(line, "^FAILED: " if says else "^OK$")
        self.assertIn(says or "", line)

    @for_each(OBJECTS)
    def test_object(self, kind, content, held, standard, rpki):
        self.ta.sign("x", kind, content, held)
        self.assert_verdict("x", standard)
        self.assert_verdict("x", standard if rpki is ... else rpki, "-profile", "rpki")
        self.assert_lint_agrees_with_show("repo/ta/x")

    def assert_lint_agrees_with_show(self, path):
        error = json.loads(self.rfc3779("show", "-json", path, status=None)[0])["error"]
        findings = json.loads(self.rfc3779("lint", "-json", path, status=self.status)[0])["findings"]
        self.assertEqual([finding["message"] for finding in findings if finding["severity"] == "fault"],
                         [error] if error else [])

    def test_lint_refuses_an_object_without_a_signer(self):
        signed_data = sequence(integer(3), element(0x31),
                               sequence(oid(ROA), tagged(0, octets(roa_content(NET)))),
                               tagged(0, self.ta.end_entity("x", NET)), element(0x31))
        self.write("x", sequence(oid("1.2.840.113549.1.7.2"), tagged(0, signed_data)))
        self.assertEqual(self.rfc3779("lint", "x", status=1)[0], "x: fault: the ROA has no signer\n")

    @for_each([("standard", "standard", 0), ("strict", "strict", 1), ("rpki", "rpki", 1)])
    def test_lint_takes_a_lapse_in_a_roa_as_in_a_certificate(self, profile, status):
        padded = bits(b"\x0a\1\x81", 7)
        roa = "repo/" + self.ta.sign("x", ROA, raw_roa((V4, [padded])), NET)
        blocks = sequence(sequence(V4, sequence(padded)))
        cert = self.issue("x", None, [f"{IP} = critical, DER:{blocks.hex()}"])
        for path in roa, cert:
            self.assertRegex(self.rfc3779("lint", "-profile", profile, path, status=status)[0],
                             rf"\A{path}: lapse: .* has padding bits set.*\n(?!{path})")
            self.assertIn("10.1.128.0/17", self.rfc3779("show", path)[0])
        self.assert_verdict("x", "padding bits" if status else None, "-profile", profile)

    def test_lint_escapes_a_row_that_it_quotes(self):
        self.write("x.csv", self.geofeed("\x1b[2J,NL\r\n"))
        self.assertIn('has "\\x1b[2J" in row 1', self.rfc3779("lint", "x.csv", status=1)[0])

    def test_a_roas_signer_could_have_numbers_before_rfc_9582(self):
        self.ta.sign("x", ROA, roa_content(NET), f"{NET}, AS64496", years=(24, 49))
        self.assertRegex(self.line("x", "-profile", "rpki"), r"^OK \(.*RFC 9582 has since forbidden")

    @for_each([("good", "AS64496", None), ("addresses", f"{NET}, AS64496", "must have no IP"),
               ("inherit", "AS:inherit", "and not inherit"), ("none", NET, "must list AS numbers")])
    def test_router(self, held, says):
        self.ta.add("x.cer", self.ta.end_entity("x", held, more=[ROUTER]))
        self.assert_verdict("x.cer", None)
        self.assert_verdict("x.cer", says, "-profile", "rpki")

    @for_each([
        ("signature", damaged, "has a bad signature"),
        ("content", lambda der: der.replace(integer(64496), integer(64497)), "has a bad signature"),
        ("type", lambda der: der.replace(oid(ROA), oid(ROA[:-2] + "99"), 1), "another content type"), ])
    def test_changed(self, change, says):
        self.ta.add("x", change(self.ta.signed("x", ROA, roa_content(NET), NET)))
        self.assert_verdict("x", says)

    def test_what_was_not_checked_is_said(self):
        self.ta.sign("unknown", "1.2.3", b"anything", NET)
        self.assertEqual(self.line("unknown"),
                         "OK (only the signature and the signer were checked, as the type 1.2.3 is unknown)")
        self.ta.sign("detached", ROA, roa_content(NET), NET, detached=True)
        self.assert_verdict("detached", "its signature cannot be checked")

    def geofeed(self, rows=ROWS, held=f"{NET}, {NET6}", **options):
        return self.ta.geofeed(rows, held, **options)

    @for_each([
        ("good", {}, str, None),
        ("saved_with_lf", {}, lambda text: text.replace("\r", ""), None),
        ("changed", {}, lambda text: text.replace(",NL,", ",BE,"), "bad signature"),
        ("beyond", {"held": NET}, str, "speaks for: IPv6:2001:db8:1::1/128"),
        ("hidden_behind_cr", {"rows": "# x\r11.0.0.0/8,NL\r\n"}, str, "speaks for: IPv4:11.0.0.0/8"),
        ("host_bits", {"rows": "10.1.0.1/16,NL\r\n"}, str, '"10.1.0.1/16" in row 1, which is no prefix'),
        ("other_type", {"kind": MANIFEST}, str, "signature of something else"),
        ("own_content", {"detached": False}, str, "signature of something else"),
        ("inherits", {"held": "IPv4:inherit, IPv6:inherit"}, str, "and not inherit"), ])
    def test_geofeed(self, options, change, says):
        self.write("repo/x.csv", change(self.geofeed(**options)))
        self.assert_verdict("x.csv", says, "-profile", "rpki")
        self.assert_lint_agrees_with_show("repo/x.csv")

    @for_each([("after", lambda text: text + "11.0.0.0/8,NL\r\n", "text after its signature"),
               ("on_the_last_line", lambda text: text[:-1] + "11.0.0.0/8,NL\r\n", "not base64 in comments"),
               ("after_a_nul", lambda text: text[:-1] + "\0 11.0.0.0/8,NL\r\n", "not base64 in comments"),
               ("padding_inside", lambda text: text.replace("# MII", "# M=I", 1), "not base64 in comments"),
               ("cut", lambda text: text[:-99], "no End line")])
    def test_geofeed_with_unsigned_rows(self, change, says):
        self.assertIn(
            says,
            self.rfc3779("verify", "-CAfile", ANCHOR, self.write("x.csv", change(self.geofeed())),
                         status=2)[1])

    def test_a_signed_geofeed_is_still_a_list(self):
        self.assertIn(
            f"IPv4:{NET}\n",
            self.rfc3779("encode", "-column", "1",
                         self.write("x.csv", self.geofeed(f"{NET},NL\r\n", "10.0.0.0/8")))[0])

    def test_show_and_the_drawing_say_what_it_speaks_for(self):
        path = "repo/" + self.ta.sign("x.roa", ROA, roa_content("10.1.2.0/24-26"), NET)
        said = "ROA (origin AS64496, 10.1.2.0/24 up to /26) speaks for IPv4:10.1.2.0/24\n"
        self.assertEqual(
            self.rfc3779("show", path)[0], f"{path}: CN=x-roa\n  IPv4: 1 entry\n    {NET}\n  signs: {said}")
        self.assertIn(f"{path}: 1 IPv4; {said}", self.rfc3779("show", "repo")[0])
        self.assertIn(f"signs    {said}", self.rfc3779("verify", "-CAfile", ANCHOR, path)[0])
        self.assertEqual(
            json.loads(self.rfc3779("show", "-json", path)[0])["signed"], {
                "type": "roa", "content_type": ROA, "speaks_for": {"IPv4": ["10.1.2.0/24"]}, "detail":
                "origin AS64496, 10.1.2.0/24 up to /26"})
        self.ta.sign("x.roa", ROA, b"junk", NET)
        self.assertIn("INVALID: the ROA has content that cannot", self.rfc3779("show", path, status=1)[0])

    def test_who_holds_this_prefix(self):
        self.ta.child("heir", "IPv4:inherit").sign("x.roa", ROA, roa_content("10.1.2.0/24"), "IPv4:inherit")
        self.ta.child("other", "10.2.0.0/16")
        self.write("repo/unsorted.pem",
                   self.read(self.issue("u", None, [f"{IP} = DER:3010300e0402000130080302000c0302000b"])))
        self.assertEqual(
            self.rfc3779("show", "-overlapping", "10.1.2.128/25", "repo")[0].splitlines(), [
                "repo/heir/x.roa: claims IPv4:10.1.2.128/25; "
                "ROA (origin AS64496) speaks for IPv4:10.1.2.0/24",
                "repo/ta/ta.cer: claims IPv4:10.1.2.128/25", "2 ok, 0 invalid, 0 unreadable, 3 passed over"])
        self.assertIn("unsorted.pem: INVALID",
                      self.rfc3779("show", "-overlapping", "11.0.0.1", "repo", status=1)[0])
        self.assertEqual(self.rfc3779("show", "-json", "-overlapping", "AS1", "repo", status=1), ("", ""))
