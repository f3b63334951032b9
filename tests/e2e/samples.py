"""Lists in the known formats. Each of the accepted ones means RESOURCES. They also seed the fuzzer."""
RESOURCES = "IPv4:192.0.2.0-192.0.2.191, IPv6:2001:db8::/32, AS:64496-64498"

STATISTICS = """\
# a comment
2.3|example|20260101|6|19830705|20260101|+0100
example|*|ipv4|*|3|summary
example|NL|asn|64496|3|20200101|allocated|holder-1
example||asn|64500|10||available
example|NL|ipv4|192.0.2.0|192|20200101|assigned|holder-1
example|ZZ|ipv4|198.51.100.0|256||reserved|
example|NL|ipv6|2001:db8::|32|20200101|allocated|holder-1
"""

WHOIS = """\
% Information related to '203.0.113.0 - 203.0.113.255'

inetnum:        192.0.2.0 - 192.0.2.191
netname:        EXAMPLE
remarks:        formerly 198.51.100.0/24
                and AS64511
+
status:         ASSIGNED PA

route:          10.0.0.0/8
origin:         AS64510

as-block:       AS64000 - AS64999

inet6num:       2001:db8::/32 # ours

aut-num:        AS64496
import:         from AS64509 accept ANY

aut-num:        AS64497

aut-num:        AS64498
"""

ATTRIBUTES = """\
resource_set_as="64496,64497-64498"
resource_set_ipv4="192.0.2.0/25,192.0.2.128-192.0.2.191"
resource_set_ipv6='2001:db8::/32'
"""

UPDOWN = f"""\
<?xml version="1.0" encoding="UTF-8"?>
<message version="1" sender="AS1" recipient="10.0.0.1" type="list_response">
  <!-- resource_set_as="1" -->
  <class class_name="2" {ATTRIBUTES} resource_set_notafter="2030-01-01T00:00:00Z">
    <certificate req_resource_set_as="3">AS4</certificate>
  </class>
</message>
"""

KRILL = '{"asn": "AS64496-AS64498", "ipv4": "192.0.2.0/25, 192.0.2.128/26",\n "ipv6": "2001:db8::/32"}'

LISTING = """\
sbgp-ipAddrBlock: critical
    IPv4:
      192.0.2.0-192.0.2.191
    IPv6:
      2001:db8::/32

X509v3 Subject Alternative Name:
    IP Address:10.0.0.1
sbgp-autonomousSysNum: critical
    Autonomous System Numbers:
      64496-64498
"""

SHOWN = """\
AS1.pem: CN=10.0.0.0/8
  IPv4: 2 entries
    192.0.2.0/25
    192.0.2.128/26
  IPv6: 1 entry
    2001:db8::/32
  AS: 1 entry
    64496-64498
"""

CONFIG = """\
[ extensions ]
subjectAltName = IP:10.0.0.1
# sbgp-autonomousSysNum = AS:1
sbgp-ipAddrBlock = critical, IPv4:192.0.2.0-192.0.2.191, \\
    IPv6:2001:db8::/32  # ours
sbgp-autonomousSysNum = critical, @numbers
[ numbers ]
AS.0 = 64496
AS.1 = 64497-64498
[ unused ]
AS.0 = 2
"""

ACCEPTED = {
    "statistics": STATISTICS,
    "statistics_from_grep": "".join(line for line in STATISTICS.splitlines(True) if "|NL|" in line),
    "whois": WHOIS,
    "whois_from_grep": "".join(line for line in WHOIS.splitlines(True) if line.startswith(("inet", "aut"))),
    "attributes": ATTRIBUTES,
    "updown": UPDOWN,
    "krill": KRILL,
    "krill_commented": f"// exported\n{KRILL}\n# end\n",
    "krill_older": KRILL.replace("ipv", "v"),
    "krill_child": f'{{"state": "active", "resources": {KRILL}}}',
    "listing": LISTING,
    "shown": SHOWN,
    "config": CONFIG,
}

# The list, and what its refusal says.
REFUSED = {
    "statistics_status": (STATISTICS.replace("assigned", "pending"), 'line 6, .*status "pending"'),
    "statistics_overflow": ("x|NL|ipv4|255.255.255.0|257|1|assigned", "make no block"),
    "statistics_zero": ("x|NL|ipv4|10.0.0.0|0|1|assigned", "make no block"),
    "statistics_wrong_type": ("x|NL|ipv4|2001:db8::|32|1|assigned", "line 1"),
    "statistics_stray": (STATISTICS + "10.0.0.0/8", "line 9, .*no record"),
    "statistics_all_unused": ("x||ipv4|10.0.0.0|256||available", "lists no resources"),
    "whois_route": ("route: 10.0.0.0/8\norigin: AS1", "without an inetnum"),
    "whois_arin": ("NetRange: 10.0.0.0 - 10.0.0.255\nCIDR: 10.0.0.0/24", "without an inetnum"),
    "whois_placeholder": ("inetnum: 0.0.0.0 - 255.255.255.255\nnetname: IANA-BLK", "placeholder"),
    "whois_inner": ("inetnum: 10.0.0.0/8\nstatus: allocated\naut-num: AS1", "line 3, .*another object"),
    "whois_stray": (WHOIS + "10.0.0.0/8", "no attribute of whois"),
    "updown_cut_off": (UPDOWN[:200], "not a whole RFC 6492 message"),
    "updown_open_quote": ('resource_set_as="1', "quote is not closed"),
    "updown_no_quotes": ("resource_set_as=1", "needs quotes"),
    "updown_wrong_family": ('resource_set_ipv4="2001:db8::/32"', "line 1, column 20"),
    "updown_empty": ('resource_set_as="" req_resource_set_ipv4="10.0.0.0/8"', "grants nothing"),
    "other_xml": ("<nets><net>10.0.0.0/8</net></nets>", "is XML"),
    "vrps": ('{"roas": [{"asn": "AS1", "prefix": "10.0.0.0/8", "maxLength": 8}]}', "VRPs"),
    "fenced": (f"```json\n{KRILL}\n```", "Markdown fence"),
    "json_array": ('["10.0.0.0/8"]', "an array"),
    "json_other_key": ('{"asn": "AS1", "blocked": "AS2"}', '"blocked" is no family'),
    "json_key_twice": ('{"asn": "AS1", "asn": "AS2"}', "not valid JSON: duplicate"),
    "json_cut_off": (KRILL[:-5], "not valid JSON"),
    "json_twice": (f"{KRILL}\n{KRILL}", "line 3, .*second certificate"),
    "listing_twice": (LISTING * 2, "line 12, .*second certificate"),
    "listing_stray": (LISTING + "10.0.0.0/8", "line 12"),
    "shown_cut_off": (SHOWN.rsplit("\n", 2)[0], "fewer entries"),
    "shown_edited": (SHOWN + "    64500", "one more entry"),
    "shown_twice": (SHOWN * 2, "line 9, .*second certificate"),
    "config_twice": ("sbgp-autonomousSysNum = AS:1\n" * 2, "line 2, .*second certificate or section"),
    "config_two_sections": ("[a]\nsbgp-ipAddrBlock = IPv4:inherit\n[b]\nsbgp-autonomousSysNum = AS:1",
                            "line 4, .*second"),
    "config_name_twice": (CONFIG.replace("AS.1", "AS.0"), "stands twice"),
    "config_no_section": ("sbgp-ipAddrBlock = @nets", r"no section \[nets\]"),
    "config_wrong_kind": ("sbgp-ipAddrBlock = AS:1", "belongs in the AS extension"),
    "config_bad_der": ("sbgp-ipAddrBlock = DER:30:0", "pairs of hexadecimal"),
    "config_stray": (CONFIG + "10.0.0.0/8", "no line of a config"),
}
