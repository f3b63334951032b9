"""Lists as people save them. Every accepted one here means the same three resources."""
from harness import AS, IP, Case, for_each

EXPECTED = (f"{IP} = critical, IPv4:192.0.2.1-192.0.2.9, IPv6:2001:db8::/32\n"
            f"{AS} = critical, AS:64496-64511\n")
R, P, N = "192.0.2.1-192.0.2.9", "2001:db8::/32", "AS64496-AS64511"
PLAIN = f"{R}\n{P}\n{N}\n"
TABLE = f'Name,Prefix,Size\n"Acme, ""Inc""",{R},9\n"two\nlines","{P}",1\n,,\nNone,,0\nMüller,{N},16\n'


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
        ("crlf", PLAIN.replace("\n", "\r\n")),
        ("cr", PLAIN.replace("\n", "\r")),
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

    @for_each([
        ("name", TABLE, "prefix"),
        ("number", TABLE, "2"),
        ("titled", "Report, 2026\n\n" + TABLE, "Prefix"),
        ("semicolons", f"Name;Präfix\nA, B;{R}\nC;{P}, {N}\n", "Präfix"),
        ("tabs_utf16", f"{R}\t1\r\n{P}\t2\r\n{N}\t3\r\n".encode("utf-16"), "1"),
        ("markdown", f"| n | net |\n|---|---|\n| 1 | {R} |\n| 2 | {P} |\n| 3 | {N} |\n", "net"),
        ("spaces", f"id  net\n1   192.0.2.1 - 192.0.2.9\n2   {P} # x\n3   {N}\n", "net"),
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
        ("thousands", 'name,as\nA,"64,496"', "as", "may be the rest of the number"),
        ("spreadsheet_error", "name,as\nA,1\nB,#REF!", "as", "line 3, column 3"),
        ("open_quote", 'name,as\nA,1\n"B,2\nC,3', "as", "line 3, column 1: a quote is not closed"),
    ])
    def test_refuses_column(self, content, column, says):
        self.assertRegex(self.encode(content, "-column", column, status=2)[1], says)
