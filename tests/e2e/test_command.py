"""Each subcommand of rfc3779, as a user would run it."""
import json

from harness import AS, EXCESS, IP, Case, for_each

UNSORTED = f"{IP} = DER:3010300e0402000130080302048f0302000a"
LAPSE = f"{AS} = critical, DER:300ca00a30083006020105020105"
UNPARSABLE = f"{IP} = critical, DER:30030401ff"


class Usage(Case):
    def test_help_and_version(self):
        self.assertRegex(self.rfc3779("-version")[0], r"^rfc3779 \d+\.\d+\.\d+ \(OpenSSL [34]")
        for command in ([], ["show"], ["verify"], ["lint"], ["encode"], ["diff"], ["doctor"]):
            for flag in ("-help", "--help"):
                self.assertIn("Examples:", self.rfc3779(*command, flag)[0])

    @for_each([
        ("nothing", "", "Usage:"),
        ("command", "frob", "unknown command frob"),
        ("near_command", "verfy x", "did you mean verify?"),
        ("near_option", "verify -cafile a x", "did you mean -CAfile?"),
        ("near_option_with_value", "encode --colum=a", "did you mean -column?"),
        ("config_and_prefixes", "show -config -prefixes x", "exclude each other"),
        ("option", "show -der x", "unknown option -der"),
        ("no_path", "lint", "too few files"),
        ("paths", "diff a b c", "too many files"),
        ("no_value", "lint x -profile", "-profile needs a value"),
        ("twice", "lint -profile rpki --profile=strict x", "given twice"),
        ("profile", "lint -profile lax x", "must be standard, strict or rpki"),
        ("no_anchor", "verify x", "needs -CAfile"),
        ("anchor", "verify -CAfile key x", "key: holds no certificate"),
        ("time", "verify -CAfile x -attime today x", "seconds since 1970"),
        ("holds", "verify -CAfile x -holds 10.0.0.1/8 x", "did you mean 10.0.0.0/8"),
        ("holds_inherit", "verify -CAfile x -holds AS:inherit x", 'no "inherit"'),
        ("formats", "show -json -config x", "exclude each other"),
        ("missing", "show -- -x", "-x: No such file"),
        ("both_stdin", "diff - -", "only one"),
    ])
    def test_bad(self, words, says):
        out, err = self.rfc3779(*words.split(), status=2)
        self.assertIn(says, err)
        self.assertEqual(out, "")


class Show(Case):
    def test_one_file(self):
        self.issue("x", None, "10/8, 192.0.2.1-192.0.2.9, IPv6:inherit, AS7")
        self.assertEqual(self.rfc3779("show", "x.pem")[0],
                         "x.pem: CN=x\n  IPv4: 2 entries\n    10.0.0.0/8\n    192.0.2.1-192.0.2.9\n"
                         "  IPv6: inherit\n  AS: 1 entry\n    7\n")
        self.assertEqual(json.loads(self.rfc3779("show", "--json", "x.pem")[0]), {
            "file": "x.pem", "subject": "CN=x", "status": "ok", "type": "certificate", "count": 4,
            "resources": {"IPv4": ["10.0.0.0/8", "192.0.2.1-192.0.2.9"], "IPv6": ["inherit"],
                          "AS": ["7"]}, "error": None})

    def test_config_recreates_the_extensions(self):
        lines = [f"{IP}v2 = IPv4-SAFI:1:10.0.0.0/8, IPv6:::/0, AFI-3:100::/8",
                 f"{AS}v2 = critical, AS:1-5, RDI:inherit"]
        self.assertEqual(self.rfc3779("show", "-config", self.issue("x", None, lines))[0].splitlines(),
                         lines)

    def test_invalid(self):
        self.issue("x", None, [UNSORTED])
        self.assertIn("INVALID: IPv4 entry 2 (10.0.0.0/8)", self.rfc3779("show", "x.pem", status=1)[0])
        self.assertIn("      128.0.0.0/4\n      10.0.0.0/8\n", self.rfc3779("show", "x.pem", status=1)[0])
        self.assertEqual(self.rfc3779("show", "-config", "x.pem", status=1)[0], "")
        self.assertIsNone(json.loads(self.rfc3779("show", "-json", "x.pem", status=1)[0])["resources"])


class Verify(Case):
    def setUp(self):
        super().setUp()
        self.issue_both_chains()

    def verify(self, *args, status=0):
        return self.rfc3779("verify", "-CAfile", "anchor.pem", *args, status=status)[0]

    def test_draws_a_good_chain(self):
        self.assertEqual(self.verify("-untrusted", "greedy.pem", "-untrusted", "ca.pem", "good.pem"), """\
good.pem: OK
  CN=anchor (depth 2) in anchor.pem
     holds    IPv4: 127.0.0.0/8
     holds    AS: 64496-64511
  `- CN=ca (depth 1) in ca.pem
        holds    IPv4: 127.0.0.0/24
        inherits AS: 64496-64511
     `- CN=good (depth 0) in good.pem
           holds    IPv4: 127.0.0.1/32
           holds    AS: 64500
""")

    def test_marks_the_excess(self):
        self.assertIn("`- CN=greedy (depth 1) in greedy.pem\n        holds    IPv4: 127.0.0.0/24\n"
                      "        EXCESS   IPv6: 2001:db8::/32\n",
                      self.verify("-untrusted", "greedy.pem", "bad.pem", status=1))
        result = json.loads(self.verify("-json", "-untrusted", "greedy.pem", "bad.pem", status=1))
        self.assertEqual([link["excess"] for link in result["chain"]],
                         [{}, {"IPv6": ["2001:db8::/32"]}, {}])
        self.assertEqual((result["status"], result["held"], result["errors"][0]["depth"]),
                         ("invalid", None, 1))

    def test_shortens_holdings_but_not_excess(self):
        self.issue("x", "anchor", ", ".join(f"AS{n}" for n in range(64496, 64530, 2)))
        self.assertRegex(self.verify("x.pem", status=1), r"64502 and 4 more\n.*EXCESS.*64526, 64528\n")

    def test_holds(self):
        self.issue("heir", "ca", "IPv4:inherit, IPv6:inherit")
        chain = "-untrusted", "ca.pem", "heir.pem"
        self.assertIn("inherits IPv6: nothing", self.verify("-holds", "127.0.0.9", *chain))
        self.assertIn("does not hold IPv4:127.0.1.0/24, AS:64500",
                      self.verify("-holds", "127.0.0.0/23", "-holds", "AS64500", *chain, status=1))
        self.assertIn("inherits IPv6, which", self.verify("-profile", "strict", *chain, status=1))

    def test_holds_names_the_safi(self):
        self.issue("unicast", None, "IPv4-SAFI:1:127.0.0.0/8")
        self.assertIn("does not hold IPv4:127.0.0.1/32; IPv4-SAFI:1 does not count as IPv4, because a SAFI",
                      self.rfc3779("verify", "-CAfile", "unicast.pem", "-holds", "127.0.0.1", "unicast.pem",
                                   status=1)[0])

    def test_as_a_hook(self):
        def hook(address, file="good.chain", status=0):
            self.assertEqual(self.rfc3779("verify", "-quiet", "-leaf", "-CAfile", "anchor.pem", "-holds",
                                          address, file, status=status), ("", ""))

        hook("127.0.0.1")
        hook("::ffff:127.0.0.1")
        hook("::ffff:127.0.0.2", status=1)
        hook("127.0.0.1", "bad.chain", status=1)
        hook("127.0.0.1", "nowhere", status=2)
        self.write("heir.chain", self.read(self.issue("heir", "anchor", "127.9.0.0/16"), "ca.pem"))
        hook("127.9.0.1", "heir.chain")
        self.verify("-holds", "127.9.0.1", "heir.chain", status=1)

    def test_other_errors(self):
        self.assertIn("unable to get local issuer", self.verify("good.pem", status=1))
        self.assertRegex(self.verify("-attime", "4000000000", "greedy.pem", status=1),
                         "EXCESS .*\n.*ERROR +certificate has expired")

    def test_explains_an_unparsable_extension(self):
        self.issue("x", "anchor", [UNPARSABLE])
        self.assertIn("the IP extension has a member", self.verify("x.pem", status=1))
        self.issue("ca", "anchor", [UNPARSABLE])
        self.assertIn("FAILED", self.verify("-untrusted", "ca.pem", "good.pem", status=1))

    def test_reconsidered(self):
        self.issue("x", "anchor", [f"{AS}v2 = critical, AS64511-64512"])
        self.assertIn("unhandled critical", self.verify("x.pem", status=1))
        self.assertIn("not held AS: 64512", self.verify("-reconsidered", "x.pem"))
        self.verify("-reconsidered", "-holds", "AS64512", "x.pem", status=1)

    def test_many_files_and_bundles(self):
        lines = self.verify("good.chain", "greedy.pem", "nowhere", status=2).splitlines()
        self.assertEqual(lines[:2], ["good.chain (CN=good): OK", "good.chain (CN=ca): OK"])
        self.assertRegex(lines[2], f"^greedy.pem: FAILED: .*{EXCESS}")
        self.assertEqual(lines[3:], ["ok by type: 2 certificate", "invalid by cause: 1 excess",
                                     "2 ok, 1 invalid, 1 unreadable, 0 passed over"])


class Lint(Case):
    def test_lists_everything_and_the_canonical_form(self):
        self.issue("x", None, [UNSORTED, LAPSE])
        self.assertEqual(self.rfc3779("lint", "x.pem", status=1)[0], f"""\
x.pem: advice: the IP extension is not critical, and should be (RFC 3779 2.2.2)
x.pem: lapse: IPv4 entry 1 has padding bits set (RFC 3779 2.2.3.8)
x.pem: fault: IPv4 entry 2 (10.0.0.0/8) is out of order: it starts below the entry before it \
(RFC 3779 2.2.3.6)
x.pem: lapse: AS entry 1 (5) is a range of one number (RFC 3779 3.2.3.5)
Canonical form:
  {IP} = critical, IPv4:10.0.0.0/8, IPv4:128.0.0.0/4
  {AS} = critical, AS:5
""")

    def test_profiles(self):
        self.issue("lapse", None, [LAPSE])
        self.issue("rdi", None, "RDI:1")
        self.assertEqual(self.rfc3779("lint", "rdi.pem")[0], "rdi.pem: OK\n")
        self.assertIn("RFC 6487 4.8.11", self.rfc3779("lint", "-profile", "rpki", "rdi.pem", status=1)[0])
        for profile in ("standard", "default"):
            self.rfc3779("lint", "-profile", profile, "lapse.pem")
        self.rfc3779("lint", "lapse.pem")
        result = json.loads(self.rfc3779("lint", "-json", "-profile=strict", "lapse.pem", status=1)[0])
        self.assertEqual(result["canonical"], [f"{AS} = critical, AS:5"])
        self.assertEqual(result["findings"], [{
            "severity": "lapse", "rule": "RFC 3779 3.2.3.5", "entry": "AS entry 1 (5)",
            "message": "AS entry 1 (5) is a range of one number (RFC 3779 3.2.3.5)"}])


class EncodeAndDiff(Case):
    def test_der_needs_no_plugin(self):
        lines = self.rfc3779("encode", "-der", stdin=b"10.5/16 AS64496")[0].splitlines()
        self.assertEqual(lines, [f"{IP} = critical, DER:300d300b0402000130050303000a05",
                                 f"{AS} = critical, DER:3009a0073005020300fbf0"])
        self.openssl("req", "-new", "-key", "key", "-subj", "/CN=x", "-out", "x.csr",
                     "-addext", lines[0], "-addext", lines[1], settings=None)
        self.assertEqual(self.rfc3779("diff", "x.csr", "-", stdin=b"64496\n10.5.0.0/16"), ("", ""))

    def test_diff(self):
        self.issue("old", None, "10/8, IPv6:inherit, AS:inherit, RDI:inherit")
        self.write("new", "10.0.0.0/9\n11.0.0.0/8\nAS1\nRDI:inherit")
        self.assertEqual(self.rfc3779("diff", "old.pem", "new", status=1)[0],
                         "- IPv4:10.128.0.0/9\n- IPv6:inherit\n- AS:inherit\n"
                         "+ IPv4:11.0.0.0/8\n+ AS:1\n")
        self.assertEqual(json.loads(self.rfc3779("diff", "-json", "new", "new")[0]),
                         {"a": "new", "b": "new", "status": "same", "gained": {}, "lost": {}})
        self.write("two", self.read("old.pem", "old.pem"))
        self.assertIn("holds 2 certificates", self.rfc3779("diff", "two", "new", status=2)[1])
