"""Lists in the known formats. Each of the accepted ones means RESOURCES. They also seed the fuzzer."""
import textwrap

# A terminal captures CR LF as CR CR LF, and a second terminal adds one more CR.
LINE_ENDS = {"crlf": "\r\n", "cr": "\r", "crcrlf": "\r\r\n", "crcrcrlf": "\r\r\r\n", "lfcr": "\n\r"}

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

NRO_STATISTICS = """\
2|nro|20260101|6|19821213|20260101|+0000
nro|*|asn|*|2|summary
iana|ZZ|asn|0|1|20140311|ietf|ietf|iana
arin|US|asn|64496|3|20200101|assigned|holder-1|e-stats
iana|ZZ|ipv4|10.0.0.0|16777216|19950601|ietf|ietf|iana
lacnic|UY|ipv4|192.0.2.0|192|20200101|assigned|holder-2|e-stats
apnic|AU|ipv6|2001:db8::|32|20200101|assigned|holder-3|e-stats
iana|ZZ|ipv6|4000::|3|19990701|ianapool|iana|iana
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

ARIN = """\
# start

NetRange:       192.0.2.0 - 192.0.2.191
CIDR:           192.0.2.128/26, 192.0.2.0/25
NetName:        EXAMPLE
Parent:         NET192 (NET-192-0-0-0-0)
NetType:        Direct Allocation
OriginAS:       AS64511

OrgName:        Example
OrgId:          EXAMP-1
ReferralServer: rwhois://rwhois.example.net:4321

NetRange:       2001:DB8:: - 2001:DB8:FFFF:FFFF:FFFF:FFFF:FFFF:FFFF
CIDR:           2001:DB8::/32

ASNumber:       64496 - 64498
ASHandle:       AS64496
"""

LACNIC = """\
inetnum:     192.0.2/25
status:      reallocated
aut-num:     N/A
owner:       Ejemplo
inetrev:     192.0.2/24
inetnum-up:  192.0/16

inetnum:     192.0.2.128/26
aut-num:     AS64511
abuse-c:     EJE
owner:       Exemplo

inetnum:     2001:db8::/32
status:      allocated
aut-num:     AS64510
owner:       Ejemplo

aut-num:     AS64496
owner:       Ejemplo

aut-num:     64497

aut-num:     AS64498
"""

IANA = """\
refer:        whois.arin.net

inetnum:      192.0.0.0 - 192.255.255.255
organisation: Administered by ARIN
status:       LEGACY

whois:        whois.arin.net

source:       IANA

"""

REFERRALS = f"""\
{IANA}NetRange:       192.0.0.0 - 192.0.255.255
CIDR:           192.0.0.0/16
NetType:        Early Registrations, Transferred to RIPE NCC

ASNumber:       64000 - 64999

OrgId:          RIPE

Found a referral to whois.ripe.net.

{WHOIS}
as-block:       64000-64999
source:         IANA
"""

# Each of these marks 198.18.0.0/15 as a block that has no holder in this registry.
PLACEHOLDERS = {
    "iana": "status: ALLOCATED\n\nchanged: 1993-05\nsource: IANA",
    "ripe": "netname: NON-RIPE-NCC-MANAGED-ADDRESS-BLOCK",
    "ripe_pool": "netname: EU-ZZ-198",
    "unspecified": "netname: EXAMPLE\nstatus: ALLOCATED\u00a0UNSPECIFIED",
    "apnic_pool": "netname: APNIC-AP\nstatus: ALLOCATED PORTABLE",
    "apnic_early": "netname: ERX-NETBLOCK",
    "apnic_foreign": "netname: ARIN-CIDR-BLOCK",
    "apnic_described": "descr: This range is not allocated to APNIC.",
    "apnic_stub": "netname: STUB-198-18SLASH15",
    "japan_early": "netname: JPNIC-NET-JP-ERX\nstatus: ALLOCATED PORTABLE",
    "japan": "netname: JPNIC-NET-JP",
    "brazil": "status: allocated\naut-num: N/A\nowner: Comite\nownerid: BR-CGIN-LACNIC",
    "further_assigned": "remarks: These addresses have been further assigned to Brazilian users.",
    "arin_allocated": "NetType: Allocated to AfriNIC",
    "arin_early": "NetType: Early Registrations, Maintained by ARIN",
    "arin_special": "NetType: IANA Special Use",
    "arin_link": "Comment: x\n\nResourceLink: whois.lacnic.net",
}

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

QUOTED_PEM = r"-----BEGIN CERTIFICATE-----\nMIIB\n-----END CERTIFICATE-----\n"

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

CONFIG_WITH_SECTION_NAMES = """\
numbers::AS.0 = 64496
extensions::sbgp-ipAddrBlock = critical, IPv4:192.0.2.0-192.0.2.191, IPv6:2001:db8::/32
[ numbers ]
unused::AS.0 = 2
AS.1 = 64497-64498
extensions::sbgp-autonomousSysNum = critical, @numbers
"""

ACCEPTED = {
    "statistics": STATISTICS,
    "statistics_from_grep": "".join(line for line in STATISTICS.splitlines(True) if "|NL|" in line),
    "statistics_nro": NRO_STATISTICS,
    "whois": WHOIS,
    "whois_from_grep": "".join(line for line in WHOIS.splitlines(True) if line.startswith(("inet", "aut"))),
    "whois_indented": textwrap.indent(REFERRALS, "    "),
    "whois_twice": f"{WHOIS}\n{ARIN}".replace("64496 - 64498", "64496"),
    "whois_arin": ARIN,
    "whois_arin_from_grep": "".join(line for line in ARIN.splitlines(True) if line.startswith(("CI", "ASN"))),
    "whois_lacnic": LACNIC,
    "whois_referrals": REFERRALS,
    "attributes": ATTRIBUTES,
    "updown": UPDOWN,
    "krill": KRILL,
    "krill_commented": f"// exported\n{KRILL}\n# end\n",
    "krill_older": KRILL.replace("ipv", "v"),
    "krill_child": f'{{"state": "active", "resources": {KRILL}}}',
    "krill_entitled": f'{{"id_cert": {{"pem": "{QUOTED_PEM}"}}, "entitled_resources": {KRILL}}}',
    "whois_quoting_pem": WHOIS + "remarks: -----BEGIN CERTIFICATE-----\nremarks: MIIB\n",
    "listing": LISTING,
    "shown": SHOWN,
    "config": CONFIG,
    "config_with_section_names": CONFIG_WITH_SECTION_NAMES,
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
    "whois_referral_alone": (IANA, "line 3, .*referral"),
    "whois_referral_not_followed": (IANA + "inetnum: 198.51.100.0/24", "line 3, .*referral"),
    "whois_referral_from_grep": ("inetnum: 198.0.0.0 - 198.255.255.255", "referral"),
    "whois_nested_in_a_slash_8": ("inetnum: 10.0.0.0/8\n\ninetnum: 10.1.0.0/16", "line 1"),
    "whois_range_of_slash_8s": ("inetnum: 6.0.0.0 - 13.115.255.255", "placeholder"),
    "whois_ipv6_pool": ("inet6num: 2a00::/12\nstatus: ALLOCATED-BY-RIR", "placeholder"),
    **{f"whois_placeholder_{name}": (f"inetnum: 198.18.0.0/15\n{marks}", "placeholder")
       for name, marks in PLACEHOLDERS.items()},
    "whois_nested": (WHOIS + "\ninetnum: 192.0.2.64/26", "192.0.2.191 and 192.0.2.64/26 overlap"),
    "whois_nested_ipv6": ("inet6num: 2001:db8::/48\n\n" + ARIN, "overlap"),
    "whois_nested_numbers": (ARIN + "\naut-num: AS64498", "overlap"),
    "whois_overlapping": ("inetnum: 10.0.0.0 - 10.0.0.9\ninetnum: 10.0.0.9 - 10.0.0.20", "overlap"),
    "whois_cidr_differs": ("NetRange: 10.0.0.0 - 10.0.0.255\nCIDR: 10.0.0.0/25", "overlap"),
    "whois_wrong_kind": ("inetnum: 64496", "not one valid block of addresses"),
    "whois_networks_of_an_as": ("aut-num: AS1\nowner: x\ninetnum: 10.0.0.0/16", "line 3, .*another object"),
    "whois_rwhois": (ARIN + "\nnetwork:IP-Network:192.0.2.0/29", "not read"),
    "whois_placeholder": ("inetnum: 0.0.0.0 - 255.255.255.255\nnetname: IANA-BLK", "placeholder"),
    "whois_inner": ("inetnum: 10.0.0.0/8\nstatus: allocated\naut-num: AS1", "line 3, .*another object"),
    **{f"whois_then_{name}": (f"inetnum: 192.0.2.0/24\nnetname: A\n{lines}", "item of a plain list")
       for name, lines in {"ipv6": "\nfd00:1::/32", "ipv6_and_a_word": "fd00::/32 office",
                           "as": "\nAS:64500", "label": "IPv4: 198.51.100.0/24", "safi": "IPv4-SAFI:1:10/8",
                           "site": "\nOslo: 198.51.100.0/24", "customer": "\nAcme: AS64500",
                           "site_inside": "Oslo: 198.51.100.0/24", "number": "\nAcme: 64500",
                           "indented": "\nPrefixes:\n  198.51.100.0/24"}.items()},
    "whois_portable_without_a_name": ("inetnum: 10.0.0.0/8\nstatus: ALLOCATED PORTABLE", "may be a registry"),
    "whois_portable_of_a_registry": ("inetnum: 10.0.0.0/8\nnetname: KRNIC-KR\nstatus: ALLOCATED PORTABLE",
                                     "may be a registry"),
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
    "listing_below_a_list": ("customer 10.0.0.0/8\n" + LISTING, "line 1"),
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
    "config_names_two_sections": ("[a]\nsbgp-ipAddrBlock = IPv4:inherit\nb::sbgp-autonomousSysNum = AS:1",
                                  "line 3, .*second"),
    "config_twice_by_section_name": (CONFIG + "extensions::sbgp-ipAddrBlock = IPv4:10.0.0.0/8",
                                     "line 12, .*second"),
    "config_name_twice_by_section_name": (CONFIG + "numbers::AS.0 = 1", "line 12, .*stands twice"),
    **{f"config_variable_{name}": (f"a::b = 1\nsbgp-autonomousSysNum = {value}", "line .*not expanded")
       for name, value in {"bare": "AS:$a::b", "braces": "AS:${a::b}", "brackets": "AS:$(a::b)",
                           "environment": "$ENV::NUMBERS", "section": "@$a::b",
                           "member": "@n\n[n]\nAS.0 = $a::b"}.items()},
    "config_continued_name": (CONFIG + "extensions::\\\nsbgp-ipAddrBlockv2 = 10/8", "line 12, .*no line"),
    "config_item_commented_out": ("sbgp-autonomousSysNum = AS:1, \\\n# AS:2, \\\n AS:3",
                                  "line 2, column 1: .*hides the items"),
    "config_comment_amid_items": ("sbgp-autonomousSysNum = AS:1, # Oslo \\\n AS:3",
                                  "line 1, column 31: .*hides the items"),
    "config_similar_name_above": ("extensions::sbgp-ipAddrBlock.1 = 10.0.0.0/8\n" + CONFIG,
                                  "line 1, .*no extension"),
    "config_semicolon": (CONFIG + ";unused::AS.1 = 3", "line 12, .*no line"),
    "config_only_includes": ("[ext]\n.include nets.cnf", r"line 2 has an \.include.*\n.*lists no resources"),
    "config_section_is_included": ("sbgp-ipAddrBlock = @nets\n.include nets.cnf",
                                   r"line 2 has an \.include.*\n.*no section \[nets\]"),
    "config_line_among_whois": (WHOIS + "ext::sbgp-autonomousSysNum = AS:1", "no attribute of whois"),
    "config_stray": (CONFIG + "10.0.0.0/8", "no line of a config"),
}
