"""The formats that are recognised by content, and reading back all that we write."""
import ipaddress
import json
import random

import samples
from harness import AS, HAS_BUILTIN, IP, Case, extension_lines, for_each


def random_items(chance, label, width):
    """Resources of one family. A range is seldom a prefix, and its ends often have trailing zeros."""
    if chance.random() < 0.15:
        return [f"{label}:inherit"]
    items = []
    for _ in range(chance.randint(1, 4)):
        spare = chance.randrange(width)
        low = chance.getrandbits(width) >> spare << spare
        high = min(low + chance.choice([0, (1 << spare) - 1, chance.getrandbits(spare + 1)]), 2**width - 1)
        text = int if label in ("AS", "RDI") else ipaddress.IPv4Address if width == 32 else \
            ipaddress.IPv6Address
        items.append(f"{label}:{text(low)}-{text(high)}")
    return items


def random_resources(seed):
    chance = random.Random(seed)
    families = [("IPv4", 32), ("IPv6", 128), ("AS", 32), ("RDI", 32), ("AFI-3", 128),
                (f"IPv4-SAFI:{chance.choice([0, 1, 2, 3, 4, 64, 65, 66, 128, 200])}", 32),
                ("IPv6-SAFI:1", 128)]
    return ", ".join(item for family in chance.sample(families, chance.randint(1, 4))
                     for item in random_items(chance, *family))


class Formats(Case):
    def encode(self, content, *options, status=0):
        return self.rfc3779("encode", *options, self.write("list", content), status=status)

    @for_each((name, text, name.startswith("whois")) for name, text in samples.ACCEPTED.items())
    def test_reads(self, text, is_whois):
        expected = "".join(f"{line}\n" for line in extension_lines(samples.RESOURCES))
        out, err = self.encode(text)
        self.assertEqual(out, expected)
        self.assertRegex(err, r"\A(rfc3779: list: note: line \d+ grants .*\n)+\Z" if is_whois else r"\A\Z")
        for end in samples.LINE_ENDS.values():
            for encoding in "utf-8", "utf-16":
                self.assertEqual(self.encode(text.replace("\n", end).encode(encoding)), (out, err), repr(end))

    @for_each((name, *case) for name, case in samples.REFUSED.items())
    def test_refuses(self, text, says):
        out, err = self.encode(text, status=2)
        self.assertRegex(err, says)
        self.assertEqual(out, "")
        self.assertNotRegex(err, r"line \d+ grants")
        self.assertEqual(self.encode(text.replace("\n", "\r\r\n"), status=2), (out, err))

    @for_each([("arin", "NetRange: 10.0.0.0 - 10.255.255.255\nNetType: Direct Allocation"),
               ("private", "inetnum: 10.0.0.0/8\nnetname: CORP\nstatus: ASSIGNED"),
               ("apnic", "inetnum: 10.0.0.0/8\nnetname: BBTEC\nstatus: ALLOCATED PORTABLE"),
               ("named_like_a_pool", "inetnum: 10.0.0.0/8\nnetname: ACME-CIDR-BLOCK\nstatus: ASSIGNED PA"),
               ("with_a_contact", "inetnum: 10.0.0.0/8\nstatus: LEGACY\n\nnic-hdl: AS12-RIPE"),
               ("ripe", "inetnum: 10.0.0.0 - 10.255.255.255\nstatus: LEGACY\nsource: RIPE")])
    def test_whois_grants_a_slash_8_that_has_a_holder(self, text):
        self.assertEqual(self.encode(text)[0], extension_lines("IPv4:10.0.0.0/8")[0] + "\n")

    def test_a_column_cannot_make_a_known_format_mean_something_else(self):
        self.assertEqual(self.encode(samples.STATISTICS, "-column", "4"), self.encode(samples.STATISTICS))


class WhoisNotes(Case):
    @for_each([
        ("ripe", samples.WHOIS,
         ['3 grants 192.0.2.0 - 192.0.2.191 (name "EXAMPLE", status "ASSIGNED PA")',
          "15 grants 2001:db8::/32 (no name, no status)", "17 grants AS64496 (no name, no status)",
          "20 grants AS64497 (no name, no status)", "22 grants AS64498 (no name, no status)"]),
        ("arin", "NetRange: 10.0.0.0 - 10.0.0.255\nCIDR: 10.0.0.0/24\nNetName: A\nNetType: Reassigned\n\n"
         "ASNumber: 64496 - 64498\nASName: B",
         ['1 grants 10.0.0.0 - 10.0.0.255 (name "A", status "Reassigned")',
          '6 grants AS64496 - 64498 (name "B", no status)']),
        ("lacnic", "inetnum: 198.51.100/24\nstatus: reallocated\naut-num: AS64500\nowner: Example",
         ['1 grants 198.51.100/24 (name "Example", status "reallocated")']),
        ("aut_num", "aut-num: AS1\nas-name: A\nstatus: ASSIGNED",
         ['1 grants AS1 (name "A", status "ASSIGNED")']),
        ("unknown_pool", "inetnum: 198.18.0.0/15\nnetname: KRNIC-KR\nstatus: ALLOCATED\u00a0PORTABLE",
         ['1 grants 198.18.0.0/15 (name "KRNIC-KR", status "ALLOCATED PORTABLE")']),
        ("not_the_referral", samples.IANA + "inetnum: 192.0.2.0/24",
         ["11 grants 192.0.2.0/24 (no name, no status)"]),
        ("not_the_next_object", "inetnum: 192.0.2.0/24\n\nnic-hdl: A\nowner: B\nstatus: validated",
         ["1 grants 192.0.2.0/24 (no name, no status)"]),
        ("escaped", "aut-num: AS1\nas-name: A\x1b[2K", ['1 grants AS1 (name "A\\x1b[2K", no status)']),
        ("many", "".join(f"aut-num: AS{100 - n}\n" for n in range(1, 100)),
         [f"{n} grants AS{100 - n} (no name, no status)" for n in range(1, 100)]),
    ])
    def test_names_what_is_granted(self, text, notes):
        for end in "\n", "\r\r\n":
            err = self.rfc3779("encode", self.write("list", text.replace("\n", end)))[1]
            self.assertEqual(err.splitlines(), [f"rfc3779: list: note: line {note}" for note in notes])

    def test_every_command_that_reads_a_list(self):
        cert = self.issue("ca", None, "AS1")
        self.write("list", "aut-num: AS1\nas-name: A")
        verify = ["verify", "-CAfile", cert, "-issuer", cert]
        for command in ["diff", cert], verify, [*verify, "-json"]:
            self.assertEqual(self.rfc3779(*command, "list")[1].count('grants AS1 (name "A"'), 1)


class ConfigsAsOpenSSLReadsThem(Case):
    """OpenSSL makes a certificate from the section [ext], which must hold what we read."""
    NET = f"[ext]\n{IP} = IPv4:192.0.2.0/24\n"
    LIST = f"{NET}{AS} = @n\n"

    def issue_from(self, text, section="ext", status=0):
        self.openssl("x509", "-new", "-key", "key", "-subj", "/CN=x", "-extfile", self.write("list", text),
                     "-extensions", section, "-out", "cert.pem", status=status,
                     settings=None if HAS_BUILTIN else "replace-builtin = yes")

    def resources(self, name):
        out, err = self.rfc3779("encode", name)
        return [line for line in out.splitlines() if not line.startswith("#")], err

    @for_each([
        ("own_section", f"{NET}ext::{AS} = AS:1"),
        ("from_above", f"ext::{AS}=AS:1\n{NET}"),
        ("from_below", f"{NET}[other]\n\text::{AS}\t= critical, AS:1 # ours"),
        ("no_heading", f"ext::{IP} = IPv4:192.0.2.0/24\next::{AS} = AS:1"),
        ("default", f"{IP} = IPv4:192.0.2.0/24\n[other]\ndefault::{AS} = AS:1", "default"),
        ("punctuation", f"[a.b-c/d]\n{IP} = IPv4:192.0.2.0/24\n[other]\na.b-c/d::{AS} = AS:1", "a.b-c/d"),
        ("dollar", f".pragma dollarid:on\na$b::{IP} = IPv4:192.0.2.0/24\n[a$b]\n{AS} = AS:1", "a$b"),
        ("reopened", f"{NET}[other]\na = b\n[ ext ] the rest\n{AS} = AS:1"),
        ("heading_stays", f"{NET}other::a = b\n{AS} = AS:1"),
        ("continued", f"{NET}\\\next::{AS} \\\n = \\\n critical, \\\n AS:1"),
        ("not_continued", f"{NET}other::folder = C:\\\\\n{AS} = AS:1"),
        ("continued_comment", f"{LIST}n::AS.0 = 1\n# old: \\\nn::AS.1 = 2"),
        ("last_items_commented_out", f"{NET}{AS} = AS:1 \\\n# , AS:2 \\\n# , AS:3"),
        ("similar_name_elsewhere", f"{IP}_old = IPv4:10.0.0.0/8\n{NET}{AS} = AS:1\nold::{AS}.1 = AS:2"),
        ("oid", f"{NET}ext::1.3.6.1.5.5.7.1.8 = DER:30:07:a0:05:30:03:02:01:01"),
        ("member", f"{LIST}n::AS.0 = 1"),
        ("member_of_another", f"{LIST}[n]\nAS.0 = 1\nother::AS.1 = 2\nN::AS.2 = 3\n::AS.3 = 4"),
        ("member_of_default", f"AS.0 = 1\n{NET}{AS} = @default"),
        ("members_from_everywhere", f"nets::IPv4.0 = 192.0.2.0/26\n[ext]\n{IP} = @nets\n{AS} = AS:1\n[nets]\n"
         "IPv4.1 = 192.0.2.64/26\nnets::IPv4.2 = 192.0.2.128/26\n[z]\nnets::IPv4.3 = \\\n 192.0.2.192/26"),
        ("words_in_a_heading", f"{NET}{AS} = @our numbers\n[ our numbers ]\nAS.0 = 1"),
        ("named_as_in_whois", f"{NET}{AS} = @aut-num\naut-num::AS.0 = 1"),
        ("named_as_the_extension", f"{NET}{AS} = @{AS}\n{AS}::AS.0 = 1"),
        *((f"in_{name}", f"[ext]\n{IP} = {q}critical, IPv4:192.0.2.0/24{q}\n{AS}={q}AS:1{q} # it's ours")
          for name, q in [("double_quotes", '"'), ("single_quotes", "'"), ("backticks", "`")]),
        ("parts_in_quotes", f"[ext]\n{IP} = 'critical', \"IPv4:192.0.2.0/25, IPv4\":192.0.2.'128'/25\n"
         f'{AS} = ""AS:" 1"'),
        ("quote_left_open", f'{NET}{AS} = "AS:1'),
        ("continued_in_quotes", f'{NET}{AS} = "critical, \\\n A\\\nS:1"'),
        ("escapes", f'[ext]\n{IP} = "c\\ri\\tical"\\,\\ IPv4:192.0.2.0\\/24\n{AS} = AS\\:1'),
        ("quoted_der", f'{NET}{AS} = "critical, DER:30:07:a0:05:30:03:02:01:01"'),
        ("quoted_members", f'{NET}{AS} = "@n"\n[n]\nAS.0 = "1" # "2"'),
        ("quoted_dollar", f'.pragma dollarid:on\n{NET}{AS} = "@a$b"\na$b::AS.0 = 1'),
        ("quote_in_another_line", f"{NET}other::name = O'Brien # x\n{AS} = AS:1"),
        ("pragma_among_members", f"{LIST}[n]\n.pragma = abspath:off\nAS.0 = 1\nn::.pragma abspath:on"),
        ("no_directives", f"{NET}{AS} = AS:1\n# .include a\n[z]\n.INCLUDE = a\nb = .include a\nc.include=a"),
    ])
    def test_agrees(self, text, section="ext"):
        expected = (extension_lines("IPv4:192.0.2.0/24, AS:1"), "")
        for end in "\n", "\r\r\n":
            self.issue_from(f"{text}\n".replace("\n", end), section)
            self.assertEqual([self.resources("cert.pem"), self.resources("list")], [expected] * 2)

    @for_each([
        ("space_before", f"ext ::{AS} = AS:1"), ("space_after", f"ext:: {AS} = AS:1"),
        ("one_colon", f"ext:{AS} = AS:1"), ("three_colons", f"ext:::{AS} = AS:1"),
        ("two_sections", f"a::ext::{AS} = AS:1"), ("quoted_section", f'"ext"::{AS} = AS:1'),
        ("no_value", f"ext::{AS}"), ("suffix", f"ext::{AS}.1 = AS:1"), ("open_heading", "[other"),
        ("include_of_nothing", ".include"), ("include_with_a_colon", ".include: more.cnf"),
        ("include_in_capitals", ".INCLUDE more.cnf"), ("other_directive", ".import more.cnf"),
        ("quoted_name", f'"{AS}" = AS:1'), ("quoted_nothing", f'{AS} = ""'),
        ("quoted_comment", f'{AS} = "AS:1 # ours"'), ("escaped_comment", f"{AS} = AS:1 \\# ours"),
        ("comment_in_an_open_quote", f"{AS} = 'AS:1 # ours"), ("quotes_in_quotes", f"{AS} = \"'AS:1'\""),
        ("escaped_quotes", f'{AS} = \\"AS:1\\"'), ("quotes_without_a_comma", f'{AS} = "AS:1" "AS:2"'),
        ("quoted_variable", f'{AS} = "AS:$n"\nn = 1'),
    ])
    def test_both_refuse(self, line):
        self.issue_from(f"{self.NET}{line}\n", status=1)
        self.assertIn("line 3, column", self.rfc3779("encode", "list", status=2)[1])

    @for_each([
        ("line_feed", "AS:1\\n, AS:2", r"column 29: \\n stands for a control character"),
        ("in_a_member", "@n\n[n]\nAS.0 = 1\\t", r"column 9: \\t stands for a control character"),
        ("variable_after_quotes", '"AS:"$n', "column 30: variables are not expanded"),
        ("hidden_items", '"AS:1," # old \\\n "AS:2"', "column 33: a backslash continues this comment"),
        ("place_of_an_item", '"critical, AS:1", \\\n  "AS:x"', "line 4, column 3: .*AS:x"),
    ])
    def test_says_what_is_not_read(self, value, says):
        self.write("list", f"{self.NET}{AS} = {value}\n")
        self.assertRegex(self.rfc3779("encode", "list", status=2)[1], says)

    @for_each([
        ("plain", ".include more.cnf"), ("equals", ".include = more.cnf"), ("tight", ".include=more.cnf"),
        ("indented", " \t.include\tmore.cnf # ours"), ("quoted", '.include "more.cnf"'),
        ("continued", ".include \\\n more.cnf"), ("folder", ".include folder"),
        ("variable", ".include ${default::name}.cnf"), ("in_a_section", "other::.include more.cnf"),
        ("longer_name", ".include_file = more.cnf"), ("longer_name_without_equals", ".includes more.cnf"),
        ("with_a_pragma", ".include inner.cnf", ".pragma includedir:folder"),
    ])
    def test_notes_an_include(self, line, first_line="name = more"):
        for name in "more.cnf", "folder/inner.cnf":
            self.write(name, "n::AS.1 = 3\n")
        for place in "[other]", "[n]":
            self.issue_from(f"{first_line}\n{self.LIST}n::AS.0 = 1\n{place}\n{line}\n")
            self.assertEqual(self.resources("cert.pem")[0], extension_lines("IPv4:192.0.2.0/24, AS:1, AS:3"))
            lines, err = self.resources("list")
            self.assertEqual(lines, extension_lines("IPv4:192.0.2.0/24, AS:1"))
            self.assertRegex(err, r"\Arfc3779: list: note: line 7 has an \.include, which is not .*\n\Z")


class ReadingBack(Case):
    def printed_forms(self, cert):
        for options in [], ["-json"], ["-config"], ["-prefixes"], ["-json", "-prefixes"], ["-verbose"]:
            yield self.rfc3779("show", *options, cert)[0]
        yield self.rfc3779("encode", cert)[0]
        yield self.rfc3779("encode", "-der", cert)[0]
        yield self.x509(cert, "-ext", "sbgp-ipAddrBlock,sbgp-autonomousSysNum")
        for settings in ["replace-builtin = yes"] + [None] * HAS_BUILTIN:
            yield self.x509(cert, "-text", settings=settings)

    @for_each((seed, seed) for seed in range(30))
    def test_seed(self, seed):
        cert = self.issue("cert", None, random_resources(seed))
        for text in self.printed_forms(cert):
            printed = self.write("printed", text)
            self.assertEqual(self.rfc3779("diff", cert, printed, status=None), ("", ""), text)

    @for_each([("text",), ("json", "-json"), ("config", "-config"), ("verbose", "-verbose")])
    def test_several_certificates_are_not_merged(self, *options):
        certs = self.issue("a", None, "10.0.0.0/8"), self.issue("b", None, "AS1")
        printed = self.write("printed", self.rfc3779("show", *options, *certs)[0])
        self.assertRegex(self.rfc3779("encode", printed, status=2)[1], "second certificate|many files")

    def test_a_certificate_without_resources(self):
        cert = self.issue("cert", None, "-")
        for options in [], ["-json"]:
            printed = self.write("printed", self.rfc3779("show", *options, cert)[0])
            self.assertEqual(self.rfc3779("diff", cert, printed), ("", ""))


class Prefixes(Case):
    @for_each([("ipv4", "IPv4", "192.0.2.1", "192.0.3.9"), ("ipv6", "IPv6", "::1", "2001:db8::ffff")])
    def test_are_those_of_python(self, family, low, high):
        expected = [str(net) for net in
                    ipaddress.summarize_address_range(ipaddress.ip_address(low), ipaddress.ip_address(high))]
        cert = self.issue("cert", None, f"{family}:{low}-{high}, AS1-5")
        other = self.write("other", "AS1-5")

        def networks(texts):
            return [str(ipaddress.ip_network(text)) for text in texts]

        shown = json.loads(self.rfc3779("show", "-json", "-prefixes", cert)[0])
        self.assertEqual(networks(shown["resources"][family]), expected)
        self.assertEqual((shown["resources"]["AS"], shown["count"]), (["1-5"], len(expected) + 1))
        self.assertEqual(networks(self.rfc3779("show", "-prefixes", cert)[0].split()[5:-4]), expected)
        lost = json.loads(self.rfc3779("diff", "-json", "-prefixes", cert, other, status=1)[0])["lost"]
        self.assertEqual(networks(lost[family]), expected)
        lines = self.rfc3779("diff", "-prefixes", other, cert, status=1)[0].splitlines()
        self.assertEqual(networks(line.removeprefix(f"+ {family}:") for line in lines), expected)
