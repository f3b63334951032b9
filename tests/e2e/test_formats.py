"""The formats that are recognised by content, and reading back all that we write."""
import ipaddress
import json
import random

import samples
from harness import HAS_BUILTIN, Case, extension_lines, for_each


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
