"""The openssl command with the provider."""
from harness import AS, EXCESS, HAS_BUILTIN, IP, Case, for_each, rows, with_builtin

NAMES = {"ip": IP, "as": AS}


class Create(Case):
    def request(self, *options, status=0):
        return self.openssl("req", "-new", "-key", "key", "-subj", "/CN=x", "-outform", "der",
                            "-out", "request", *options, status=status)[1]

    def from_section(self, lines, status=0):
        self.write("x.cnf", f"[req]\ndistinguished_name = dn\n[dn]\n[ext]\n{lines}\n")
        return self.request("-config", "x.cnf", "-reqexts", "ext", status=status)

    @for_each(rows("config.tsv"))
    def test_value(self, kind, value, expected, says):
        line = f"{NAMES[kind]} = critical, {value}"
        if expected == "error":
            ours = [text for text in self.from_section(line, 1).splitlines() if ":rfc3779:" in text]
            self.assertIn(says, ours[0])
            return
        # A lower-case label, which OpenSSL's own handler refuses, proves that ours ran.
        self.from_section(line.replace("IPv", "ipv").replace("AS:", "as:").replace("RDI", "rdi"))
        self.assertIn(f"0101ff04{len(expected) // 2:02x}{expected}", self.read("request").hex())

    def test_addext(self):
        self.request("-addext", f"{IP} = 10.5/16, 2001:db8::/32", "-addext", f"{AS} = AS1.10")
        text, _ = self.openssl("req", "-inform", "der", "-in", "request", "-noout", "-text")
        self.assertRegex(text, r"10.5.0.0/16\s+IPv6:\s+2001:db8::/32(.|\n)*Numbers:\s+65546")

    def test_section(self):
        self.from_section(f"{IP} = @list\n[list]\nIPv4.b = 11/8\nipv4.a = 10/8\n1 = 2001:db8::/32")
        self.assertIn("300a0402000130040302010a300d04020002300703050020010db8",
                      self.read("request").hex())
        self.assertIn("unknown label", self.from_section(f"{IP} = @list\n[list]\nab = ::1", 1))

    def test_without_replace_builtin(self):
        arguments = "req", "-new", "-key", "key", "-subj", "/CN=x", "-addext"
        self.openssl(*arguments, f"{IP} = 10.5/16", settings="", status=int(HAS_BUILTIN))
        self.openssl(*arguments, f"{IP}v2 = 10.5/16", settings="")


class Issuance(Case):
    COMMANDS = {
        "x509": "x509 -req -in x.csr -CA ca.pem -CAkey key -extfile x.cnf -extensions ext",
        "req": "req -new -x509 -key key -subj /CN=x -CA ca.pem -CAkey key -config x.cnf "
               "-extensions ext",
        "ca": "ca -batch -in x.csr -config x.cnf -cert ca.pem -keyfile key -extensions ext",
    }

    def sign(self, command, value, **options):
        self.write("index", "")
        self.write("x.cnf", f"[ext]\n{IP} = critical, {value}\n[req]\ndistinguished_name = dn\n[dn]\n"
                   "[ca]\ndefault_ca = own\n[own]\ndatabase = index\nnew_certs_dir = .\n"
                   "rand_serial = yes\ndefault_md = sha256\ndefault_days = 1\npolicy = policy\n"
                   "[policy]\ncommonName = supplied\n")
        return self.openssl(*command.split(), **options)

    @for_each(COMMANDS.items())
    def test_issuer_is_checked(self, command):
        self.issue("ca", None, "10/8, IPv6:inherit")
        self.openssl("req", "-new", "-key", "key", "-subj", "/CN=x", "-out", "x.csr")
        out, err = self.sign(command, "10/7", status=1)
        self.assertIn('issuer "CN=ca": does not hold: IPv4:11.0.0.0/8', err)
        self.assertEqual((out, self.read("index")), ("", b""))
        self.assertIn("BEGIN CERTIFICATE", self.sign(command, "10.5/16, 2001:db8::/32")[0])
        careless = "replace-builtin = yes\nissuer-check = no"
        self.assertIn("BEGIN CERTIFICATE", self.sign(command, "10/7", settings=careless)[0])

    @for_each(COMMANDS.items())
    def test_a_root_may_be_renewed_with_more(self, command):
        self.issue("ca", None, "10/8", subject="x")
        self.openssl("req", "-new", "-key", "key", "-subj", "/CN=x", "-out", "x.csr")
        self.assertIn("BEGIN CERTIFICATE", self.sign(command, "10/7")[0])
        self.openssl("genpkey", "-algorithm", "ed25519", "-out", "other")
        self.openssl("req", "-new", "-key", "other", "-subj", "/CN=x", "-out", "x.csr")
        self.assertIn("does not hold", self.sign(command.replace("-key key", "-key other"), "10/7",
                                                 status=1)[1])

    def test_self_signing_passes(self):
        self.openssl("req", "-new", "-key", "key", "-subj", "/CN=x", "-out", "x.csr")
        for command in ("x509 -req -in x.csr -signkey key -extfile x.cnf -extensions ext",
                        "req -x509 -key key -subj /CN=x -config x.cnf -extensions ext",
                        "ca -batch -selfsign -in x.csr -config x.cnf -keyfile key -extensions ext"):
            self.assertIn("BEGIN CERTIFICATE", self.sign(command, "10.5/16")[0])


class Print(Case):
    def test_valid_as_openssl_and_faulty_with_the_fault(self):
        self.issue("x", None, "10/8, 192.0.2.1-192.0.2.9, IPv6-SAFI:1:inherit, AS1-5, RDI:inherit")
        self.issue("y", None, [f"{IP} = DER:3014301204020001300c0306000a000000000302000b"])
        text = self.x509("x.pem", "-text")
        self.assertIn("\n                  192.0.2.1-192.0.2.9\n                IPv6 (Unicast): inherit\n",
                      text)
        if HAS_BUILTIN:
            self.assertEqual(text, self.x509("x.pem", "-text", settings=None))
        self.assertRegex(self.x509("y.pem", "-text"),
                         r"Invalid: IPv4 entry 1 has an address of more .*\n +11.0.0.0/8\n")


class Verify(Case):
    def verify(self, chain, settings=""):
        names = [self.issue(f"c{i}", f"c{i - 1}" if i else None, lines)
                 for i, lines in enumerate(chain)]
        self.write("all", self.read(*names))
        return self.verify_again(names[-1], settings)

    def verify_again(self, leaf, settings):
        _, err = self.openssl("verify", "-no-CApath", "-no-CAstore", "-CAfile", "c0.pem",
                              "-untrusted", "all", leaf, settings=settings, status=None)
        return self.status == 0, err

    @for_each(rows("chains.tsv"))
    def test_chain(self, chain, default, strict, says):
        valid, err = self.verify(chain.split("|"))
        self.assertEqual(valid, default == "valid", err)
        self.assertRegex(err, "^$" if valid else f":rfc3779:.*{says}")
        valid, err = self.verify_again(f"c{chain.count('|')}.pem", "profile = strict")
        self.assertEqual(valid, strict == "valid", err)

    @for_each(rows("der.tsv"))
    def test_encoding(self, kind, value, verdict, _):
        anchor = "0/0, IPv6:::/0, IPv4-SAFI:1:0/0, AS0-4294967295, RDI:0-4294967295"
        line = f"{NAMES[kind]} = critical, DER:{value}"
        valid, err = self.verify([anchor, [line]])
        self.assertEqual(valid, verdict != "bad", err)
        valid, err = self.verify_again("c1.pem", "profile = strict")
        self.assertEqual(valid, verdict == "ok", err)
        # What OpenSSL cannot even parse, it refuses before our check.
        if not valid and not (HAS_BUILTIN and "unable to get local issuer" in err):
            self.assertIn(":rfc3779:", err)

    def test_an_address_among_the_names_is_for_name_constraints(self):
        anchor = f"{IP} = 10/8"
        leaf = [f"{IP} = 10.1/16", "subjectAltName = IP:192.0.2.1"]
        self.assertIn(EXCESS, self.verify([[anchor], [f"{IP} = 2001:db8::/32"]])[1])
        self.assertTrue(self.verify([[anchor], leaf])[0])
        self.assertIn("permitted subtree violation",
                      self.verify([[anchor, "nameConstraints = permitted;IP:10.0.0.0/255.0.0.0"], leaf])[1])

    @with_builtin
    def test_only_openssl_alone_takes_a_trusted_ca_that_inherits_what_the_leaf_lacks(self):
        self.assertTrue(self.verify(["10/8, AS1", "10/8, AS:inherit", "10/8"])[0])
        command = "verify", "-partial_chain", "-CAfile", "c1.pem", "c2.pem"
        self.openssl(*command, settings=None)
        self.assertRegex(self.openssl(*command, status=2)[1], ':rfc3779:.*"CN=c1" at depth 1: .*inherit')

    def test_the_reason_is_printed(self):
        _, err = self.verify(["10/8", "10/8, 2001:db8::/32", "10/8"])
        self.assertIn("error 46 at 1 depth", err)
        self.assertIn(f'certificate "CN=c1" at depth 1: {EXCESS}', err)


class Settings(Case):
    def providers(self, settings):
        return self.openssl("list", "-providers", "-verbose", settings=settings)[0]

    def test_listing(self):
        self.assertRegex(self.providers("replace-builtin = yes\nprofile = strict"),
                         r"rfc3779\n.*\n +version: \d+\.\d+\.\d+\n +status: active\n"
                         r" +build info: handlers: rfc3779; replace-builtin = yes, profile = strict")
        self.assertIn("handlers: OpenSSL built-in" if HAS_BUILTIN else "handlers: rfc3779",
                      self.providers(""))

    def test_listing_says_when_the_issuer_check_is_inactive(self):
        for settings, inactive in [("issuer-check = yes", HAS_BUILTIN), ("replace-builtin = yes", False),
                                   ("replace-builtin = yes\nissuer-check = no", True)]:
            brief, _ = self.openssl("list", "-providers", settings=settings)
            self.assertEqual("issuer check inactive" in brief, inactive)
            self.assertEqual("issuer-check = yes" in self.providers(settings), not inactive)

    @for_each([
        ("value", "profile = lax", 'profile is "lax"'),
        ("near_miss", "issuer_check = no", 'unknown setting "issuer_check"'),
        ("section_name", "profile = rpki\n[rpki]\nkeyUsage = cRLSign", "as the section of that name"),
    ])
    def test_bad(self, lines, says):
        settings = f"replace-builtin = yes\n{lines}"
        self.issue("x", None, "10/8")
        out, err = self.openssl("list", "-providers", settings=settings)
        self.assertNotIn("rfc3779", out)
        self.assertRegex(err, f"^rfc3779: the provider failed to load: .*{says}.*\n$")
        self.assertIn(says, self.openssl("verify", "-CAfile", "x.pem", "x.pem", settings=settings,
                                         status=2)[1])
        self.assertIn(says, self.openssl("req", "-new", "-key", "key", "-subj", "/CN=x", "-addext",
                                         f"{AS} = AS:1", settings=settings, status=1)[1])

    def test_capitals_avoid_section_names(self):
        self.assertIn("profile = rpki", self.providers("profile = RPKI\n[rpki]\nx = 1"))
        self.assertIn("profile = standard", self.providers("profile = DEFAULT"))

    def test_another_sections_keys_are_not_ours(self):
        self.assertIn("profile = standard", self.providers("[other]\nprofil = x\nprofile = req"))
        self.assertIn("profile = standard", self.providers("[app]\nprofile = client\n[client]"))
