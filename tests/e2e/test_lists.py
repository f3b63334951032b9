"""Lists as people save them. Every accepted one here means the same three resources."""
import os
import re
from pathlib import Path

from harness import AS, IP, Case, for_each, require
from samples import LINE_ENDS

MANUAL = "".join((Path(__file__).resolve().parents[2] / "docs/man" / page).read_text()
                 for page in ("rfc3779.1", "rfc3779-lists.7"))
EXPECTED = (f"{IP} = critical, IPv4:192.0.2.1-192.0.2.9, IPv6:2001:db8::/32\n"
            f"{AS} = critical, AS:64496-64511\n")
R, P, N = "192.0.2.1-192.0.2.9", "2001:db8::/32", "AS64496-AS64511"
PLAIN = f"{R}\n{P}\n{N}\n"
TABLE = f'Name,Prefix,Size\n"Acme, ""Inc""",{R},9\n"two\nlines","{P}",1\n,,\nNone,,0\nMüller,{N},16\n'
WIREGUARD = """\
[Interface]
Address = 198.51.100.1/24
ListenPort = 51820

[Peer]
Endpoint = 203.0.113.1:51820
AllowedIPs = 192.0.2.0/25, 2001:db8::/32
# AllowedIPs = 10.0.0.0/8

[Peer]
\tAllowedIPs=192.0.2.128/25 # office
"""
CLOUD = ('{"prefixes": [{"ip_prefix": "192.0.2.0/24", "region": "a"}], '
         '"ipv6_prefixes": [{"ipv6_prefix": "2001:db8::/32"}]}')


class Lists(Case):
    def encode(self, content, *options, status=0):
        return self.rfc3779("encode", *options, self.write("list", content), status=status)

    @for_each([
        ("lines", PLAIN),
        ("separators", f"{R}, {P};{N}\t{R} {P},"),
        ("spaced", f"192.0.2.1 - 192.0.2.9\nIPv6: {P}\nAS 64496 - AS 64511"),
        ("bare_numbers", f"{R}\n{P}\n64496,64497-64510 64511\nAS64496, 64500"),
        ("comments", f"# 10.0.0.0/8\n\n  {R} # AS1\n{P} // AS2\n\n{N}"),
        ("quotes", f"\"{R}\", '{P}', \u201c{N}\u201d"),
        ("netmask", f"192.0.2.1, 192.0.2.2/255.255.255.254, 192.0.2.4/30, 192.0.2.8/31\n{P}\n{N}"),
        ("hosts", " ".join(f"192.0.2.{n}" for n in range(1, 10)) + f"\n{P}\n{N}"),
        *((name, PLAIN.replace("\n", end)) for name, end in LINE_ENDS.items()),
        ("bom", PLAIN.encode("utf-8-sig")),
        ("utf16", PLAIN.encode("utf-16")),
        ("utf16be_without_mark", PLAIN.encode("utf-16-be")),
        ("typographic", PLAIN.replace("-", "\u00a0\u2013\u202f").replace("::", ":\u200b:")),
        ("windows_1252", ("# Müller\n" + PLAIN.replace("-", "\u00a0\u2013 ")).encode("cp1252")),
        ("text_that_triples", ("#" + "\u2022" * 5000 + "\n" + PLAIN).encode("cp1252")),
    ])
    def test_reads(self, content):
        self.assertEqual(self.encode(content), (EXPECTED, ""))

    @for_each([("header", "Prefix"), ("family", "IPv4:"), ("dated", "Allocations 20.12.2026 10:30"),
               ("as_header", "AS Number"), ("underlined", "Our space\n=========")])
    def test_skips_with_a_note(self, title):
        out, err = self.encode(f"{title}\n{PLAIN}")
        self.assertEqual(out, EXPECTED)
        self.assertIn("note: line 1 is skipped", err)

    def test_skips_at_most_20_titles(self):
        self.assertEqual(self.encode("Title\n" * 20 + PLAIN)[1].count("is skipped"), 20)
        self.assertIn("line 21, column 1: too many", self.encode("Title\n" * 21 + PLAIN, status=2)[1])

    @for_each(LINE_ENDS.items())
    def test_counts_lines_that_end_with(self, end):
        pem = self.read(self.issue("cert", None, "AS1")).decode()
        for text, options, status, says in [
            (f"\nTitle\n\nPrefix\n{PLAIN}", [], 0, "line 2 is skipped.*\n.*line 4 is skipped"),
            ("AS1\n\n\n AS2 x\n", [], 2, "line 4, column 6"),
            (f"{TABLE}A,x,1\n", ["-column", "Prefix"], 2, "line 8, column 3"),
            (f"{pem}\nAS2\n", [], 2, f"from line {len(pem.splitlines()) + 2} "),
        ]:
            self.assertRegex(self.encode(text.replace("\n", end), *options, status=status)[1], says)
        self.assertEqual(self.encode(TABLE.replace("\n", end), "-column", "Prefix")[0], EXPECTED)
        self.assertIn(f"{AS} = critical, AS:1\n", self.encode(pem.replace("\n", end))[0])

    def test_line_ends_may_be_mixed(self):
        self.assertIn("line 7,", self.encode("AS1\r\r\nAS2\r\rAS3\n\r\nAS4\rx", status=2)[1])

    @for_each([
        ("name", TABLE, "prefix"),
        ("number", TABLE, "2"),
        ("titled", "Report, 2026\n\n" + TABLE, "Prefix"),
        ("semicolons", f"Name;Präfix\nA, B;{R}\nC;{P}, {N}\n", "Präfix"),
        ("tabs_utf16", f"{R}\t1\r\n{P}\t2\r\n{N}\t3\r\n".encode("utf-16"), "1"),
        ("markdown", f"| n | net |\n|---|---|\n| 1 | {R} |\n| 2 | {P} |\n| 3 | {N} |\n", "net"),
        ("spaces", f"id  net\n1   192.0.2.1 - 192.0.2.9\n2   {P} # x\n3   {N}\n", "net"),
        ("tenant_named_total", f"tenant,net\nTotal,{R}\nSum,{P}\nCount,{N}\n", "net"),
        ("commented_header", f"#net,id\n{R},1\n# 10.0.0.0/8,2\n{P},3\n{N},4\n", "net"),
    ])
    def test_column(self, content, column):
        self.assertEqual(self.encode(content, "-column", column)[0], EXPECTED)

    @for_each([
        ("bare_number", "AS1\n10.0.0.0/8 24", 'line 2, column 12: "24" is a bare number'),
        ("address_and_length", "10.0.0.0,8", 'column 10: "8" is a bare number'),
        ("row_number", "1,AS64496", "may be the number of a row"),
        ("netmask", "10.0.0.0 255.0.0.0", "looks like a netmask"),
        ("start_and_end", "start,end\n10.0.0.0,10.0.0.9", "line 2, column 1: .*may make one range"),
        ("wildcard", "10.0.0.0/0.0.0.255", "no IPv4 netmask"),
        ("holed_mask", "10.0.0.0/255.0.255.0", "no IPv4 netmask"),
        ("as_start_and_end", "first,last\n64496,64511", "-end"),
        ("as_and_count", "AS64496,16", "-count"),
        ("as_pairs", "AS1 AS5\nAS7 AS9", "-single"),
        ("semicolon_comment", "AS1\n; AS2", "line 2, .*may be commented out"),
        ("bang_comment", "!10.0.0.0/8\nAS1", "line 1, .*may be commented out"),
        ("deny", "10.0.0.0/8\ndeny 10.1.0.0/16", "line 2, .*denies"),
        ("deny_first", "deny 64496\n64497", "line 1, .*denies"),
        ("revoked", "Revoked:\n10.0.0.0/8", "line 1, .*denies"),
        ("not_granted", "Do not grant:\n10.0.0.0/8", "line 1, .*denies"),
        ("excluded", "Exclude:\n10.0.0.0/8", "line 1, .*denies"),
        ("next_hop", "network,gateway\n10.0.0.0/24,192.0.2.1", "line 2, .*row of a table"),
        ("data_as_title", "Acme 64496\n64497", "line 1"),
        ("yaml", "prefixes:\n  - 10.0.0.0/8", "line 2, .*YAML"),
        ("thousands", '"64,496"', "may be the rest of the number"),
        ("thousands_no_break", "AS64\u00a0496", "may be the rest of the number"),
        ("thousands_zeros", "65,000", "may be the rest of the number"),
        ("thousands_point", "64.496", "could be part of an address or an asdot"),
        ("thousands_apostrophe", "64'496", "unexpected text"),
        ("word", "10.0.0.0/8 customer", 'column 12: "customer" is not a resource'),
        ("late_title", "AS1\nMore", 'line 2, column 1: "More"'),
        ("mistyped_first", "l0.0.0.0/8\nAS1", "line 1, column 1"),
        ("mistyped_number", "A64496\nAS1", "line 1, column 1"),
        ("title_with_resource", "Not 10.0.0.0/8\nAS1", "line 1, column 1"),
        ("rdi_header", "RDI\n5", "line 1, column 1"),
        ("host_bits", "# é\nAS1, AS2\n\u00a010.0.0.1/8", "line 3, column 2: .*did you mean 10.0.0.0/8"),
        ("open_range", "10.0.0.0 -\n10.0.0.9", "line 1, column 1"),
        ("inherit", "AS1\nAS:inherit", "line 2, column 1: .*cannot be mixed"),
        ("open_quote", '"10.0.0.0/8', "quote is not closed"),
        ("long", "0" * 200 + "1", "line 1, column 1"),
        ("empty", "Prefix\n# none\n", "lists no resources"),
        ("binary", b"AS1\n\0\0", "neither a certificate nor a list"),
    ])
    def test_refuses(self, content, says):
        out, err = self.encode(content, status=2)
        self.assertRegex(err, says)
        self.assertEqual(out, "")

    @for_each([
        ("unknown", TABLE, "Net", 'names a column "Net"'),
        ("ambiguous", "a,a\nAS1,AS2", "a", "two columns are named"),
        ("shifted", "name,as\nA,1\nB,2,3", "as", "line 3, column 1: the table has 2 columns"),
        ("beyond", "AS1,AS2", "3", "there is no column 3"),
        ("zero", "AS1", "0", "a number from 1"),
        ("total", "name,as\nA,1\nB,2\nTotal,3", "as", "line 4, column 7: .*total"),
        ("not_applicable", "name,net\nA,n/a", "net", '"n/a" is not a resource; correct or empty the cell'),
        ("end_beside", "a,b\n10.0.0.0,10.0.0.9", "a", "column 2 may make one range.*-end"),
        ("start_beside", "a,b\n10.0.0.0,10.0.0.9", "b", "column 1 may make one range"),
        ("mask_beside", "a,b\n10.0.0.0,255.0.0.0", "a", "-mask"),
        ("length_beside", "a,b\n10.0.0.0,/8", "a", "-mask"),
        ("count_beside", 'a,b\n10.0.0.0,"2,048"', "a", "-count"),
        ("mask_further_on", "net,site,netmask\n10.0.0.0,x,255.0.0.0", "net", "column 3"),
        ("as_count_beside", "as,n\n64496,16", "as", "-count"),
        ("deny", "action,net\npermit,10.0.0.0/8\nDeny,10.1.0.0/16", "net", "line 3, .*denies"),
        ("prefix_list", "ip prefix-list A permit 10.0.0.0/8\nip prefix-list A deny 10.1.0.0/16", "5",
         "line 2, .*denies"),
        ("drop", 'net,action\n11.0.0.0/8,fibre drop\n10.0.0.0/8,"DROP"', "net", "line 3, .*denies"),
        ("taken_back", "no ip route 10.0.0.0/8", "4", "denies"),
        ("thousands", 'name,as\nA,"64,496"', "as", "may be the rest of the number"),
        ("spreadsheet_error", "name,as\nA,1\nB,#REF!", "as", "line 3, column 3"),
        ("open_quote", 'name,as\nA,1\n"B,2\nC,3', "as", "line 3, column 1: a quote is not closed"),
    ])
    def test_refuses_column(self, content, column, says):
        self.assertRegex(self.encode(content, "-column", column, status=2)[1], says)

    @for_each([
        ("end", f"a,b\n192.0.2.1,192.0.2.9\n{P},\nAS64496,AS64511\n", "-column a -end b"),
        ("end_by_number", f"192.0.2.9;192.0.2.1\n;{P}\n64511;64496\n", "-column 2 -end 1"),
        ("mask", "a,m\n192.0.2.1,32\n192.0.2.2,/31\n192.0.2.4,255.255.255.252\n192.0.2.8,31\n"
         f"2001:db8::,32\n{N},\n", "-column a -mask m"),
        ("count", f"a,n\n192.0.2.1,9\n{P},\nAS64496,16\n", "-column a -count n"),
        ("several", f"v4,site,v6,as\n{R},x,{P},\n,y,,{N}\n", "-column v4 -column v6 -column as"),
        ("several_with_end", f"a,b,more\n192.0.2.1,192.0.2.9,{P}\n,,{N}\n", "-column a -end b -column more"),
        ("single", f"192.0.2.1 192.0.2.9\n192.0.2.2-192.0.2.8\n{P}\n{N}\n", "-single"),
        ("single_column", f"a,vlan\n192.0.2.1,24\n{R},1\n{P},2\n{N},3\n", "-column a -single"),
    ])
    def test_options(self, content, options):
        self.assertEqual(self.encode(content, *options.split())[0], EXPECTED)

    @for_each([
        ("backwards", "10.0.0.9,10.0.0.0", "-end 2", "line 1"),
        ("other_kind", "10.0.0.0,5", "-end 2", '"5" is no end for 10.0.0.0'),
        ("prefix_and_end", "10.0.0.0/8,11.0.0.0", "-end 2", "is not one address"),
        ("lost_mask", "10.0.0.0,8\n11.0.0.0,", "-mask 2", "line 2, .*is no mask"),
        ("host_bits", "10.0.0.1,8", "-mask 2", "did you mean 10.0.0.0/8"),
        ("wildcard", "10.0.0.0,0.0.0.255", "-mask 2", "no wildcard"),
        ("grouped_count", "10.0.0.0,2\u00a0048", "-count 2", '"2 048" is no count'),
        ("zero_count", "10.0.0.0,0", "-count 2", "is no count"),
        ("past_the_end", "AS4294967295,2", "-count 2", "is no count"),
        ("two_bounds", "10.0.0.0,8,1", "-mask 2 -count 3", "one of -end, -mask and -count"),
    ])
    def test_refuses_bound(self, content, options, says):
        self.assertRegex(self.encode(content, "-column", "1", *options.split(), status=2)[1], says)


class OtherFormats(Case):
    @for_each([
        ("csv", TABLE, "2"),
        ("remarks", f"{R} Acme Inc\n{P} spare\n{N}\n", "1"),
        ("aligned", f"site  net\nAms   {R}\nFra   {P}\nall   {N}\n", "2"),
        ("numbered", f"1,{R}\n2,{P}\n3,{N}\n", "2"),
    ])
    def test_offers_a_column_that_gives_the_whole_list(self, content, column):
        self.assertIn("with -column", self.rfc3779("encode", self.write("list", content), status=2)[1])
        self.assertEqual(self.rfc3779("encode", "-column", column, "list")[0], EXPECTED)

    @for_each([
        ("wireguard", WIREGUARD),
        ("wireguard_from_grep", "AllowedIPs = 10.0.0.0/24, 10.0.1.0/24\n"),
        ("wg_show", "peer: abc=\n  allowed ips: 10.0.0.0/24, 10.0.1.0/24\n"),
        ("settings", "networks = 10.0.0.0/24, 10.0.1.0/24\n"),
        ("ragged", "a 10.0.0.0/24\nb 10.0.1.0/24 10.0.2.0/24\n"),
        ("cisco", "no ip prefix-list A\nip prefix-list A permit 10.0.0.0/8\n"),
        ("running", "! Last change at 10:30 by 1\nrouter bgp 64496\n network 10.0.0.0 mask 255.0.0.0\n"),
        ("ios_xr", "prefix-set A\n 10.0.0.0/8,\n 11.0.0.0/8\nend-set\n"),
        ("junos", "policy-options {\n prefix-list A {\n  10.0.0.0/8;\n }\n}\n"),
        ("junos_set", "set policy-options prefix-list A 10.0.0.0/8\n"),
        ("bird", "define A = [\n 10.0.0.0/8,\n 11.0.0.0/8\n];\n"),
        ("routeros", "/ip firewall address-list\nadd address=10.0.0.0/8 list=A\n"),
        ("json", CLOUD),
        ("json_array", '["10.0.0.0/8"]'),
        ("json_other_resources", '{"resources": [{"cidr": "10.0.0.0/8"}]}'),
    ])
    def test_says_that_it_does_not_read(self, content):
        err = self.rfc3779("encode", self.write("list", content), status=2)[1]
        self.assertEqual(err.count("a format that is not read"), 1, err)
        self.assertNotIn("-column", err)

    def test_no_column_of_a_wireguard_config_is_read(self):
        for content in WIREGUARD, "AllowedIPs = 10.0.0.0/24, 10.0.1.0/24\n":
            for column in "123":
                self.assertIn("WireGuard", self.rfc3779("encode", "-column", column,
                                                        self.write("list", content), status=2)[1])


class Manual(Case):
    """Runs the examples as they stand in the manual."""

    def examples(self, section):
        text = re.search(rf"^\.Ss {section}\n(.*?)^\.S[sh] ", MANUAL, re.M | re.S)[1]
        found = re.findall(r"^\.Bd [^\n]*\n(.*?)^\.Ed|^\.(?:Dl|It Li) ([^\n]*)", text, re.M | re.S)
        return [(block or line).replace("\\&", "").replace("\\(dq", '"').replace("\\e", "\\")
                for block, line in found]

    def shell(self, command):
        path = os.path.dirname(os.environ["RFC3779_COMMAND"]) + ":" + os.environ["PATH"]
        return self.run_program("sh", "-c", command, env=dict(os.environ, PATH=path))[0]

    @for_each([("jq", "jq", "ranges.json", CLOUD), ("grep", "grep", "wg0.conf", WIREGUARD)])
    def test_pipeline(self, program, name, content):
        require(program)
        [pipeline] = [each for each in self.examples("Other formats") if each.startswith(program)]
        self.write(name, content)
        self.assertEqual(self.shell(pipeline), f"{IP} = critical, IPv4:192.0.2.0/24, IPv6:{P}\n")

    def test_encode(self):
        command, printed = self.examples("encode")[0].split("\n", 1)
        self.assertEqual(self.shell(command.removeprefix("$ ")), printed)

    def test_plain_list(self):
        self.assertEqual(
            self.rfc3779("encode", self.write("list", self.examples("Plain lists")[0]))[0],
            f"{IP} = critical, IPv4:192.0.2.0/24, IPv4:198.51.100.1-198.51.100.9, IPv4:203.0.113.0/24, "
            f"IPv6:{P}\n{AS} = critical, AS:64496, AS:64500\n")

    def test_table(self):
        table, command = self.examples("Tables")
        self.write("sites.csv", table)
        self.assertEqual(self.shell(command), f"{IP} = critical, IPv4:192.0.2.0/24, IPv4:198.51.100.0/25\n")

    def test_whois_note(self):
        self.write("whois.txt", "inetnum: 192.0.2.0/24\nnetname: EXAMPLE\nstatus: ASSIGNED PA\n")
        self.assertIn(self.examples("Known formats")[0], self.rfc3779("encode", "whois.txt")[1])

    def test_refused_lines(self):
        lines = self.examples("What is refused")
        self.assertEqual(len(lines), 6)
        for line in lines:
            self.assertIn("line 1", self.rfc3779("encode", self.write("list", line), status=2)[1])
