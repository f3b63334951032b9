"""A guard that is off ends in a refusal or a failing doctor, whose remedy then cures it."""
import json
import os

from authority import EASY_RSA, OWN_CONFIG, REFUSAL, Authority
from harness import BUILD, HAS_BUILTIN, for_each, include, with_builtin, with_system_programs

MODULE = os.environ["RFC3779_MODULE"]
BY_HAND = f"""openssl_conf = openssl_init
[openssl_init]
providers = provider_sect
[provider_sect]
default = default_sect
rfc3779 = rfc3779_sect
[default_sect]
activate = 1
[rfc3779_sect]
module = {MODULE}
activate = 1
"""


class Doctor(Authority):
    def setUp(self):
        super().setUp()
        self.write("empty.cnf", "")

    def doctor(self, config="own.cnf", system="empty.cnf", status=0):
        out, err = self.rfc3779("doctor", "-json", "-config", config, env=self.under(system), status=status)
        self.assertEqual((err, json.loads(out)["status"]), ("", "failed" if status else "ok"))
        return json.loads(out)["checks"]

    def cure(self, says, config="own.cnf", **options):
        """Pastes the remedy of the first failure, after which the doctor must be content."""
        failure = next(check for check in self.doctor(config, status=1, **options)
                       if check["status"] == "failed")
        self.assertIn(says, f"{failure['name']}: {failure['message']}")
        self.write(failure["file"], self.read(config) + f"\n{failure['remedy']}\n".encode())
        self.doctor(config, **options)

    @for_each([("no_setting", "", "issue: more than the CA holds is not refused"),
               ("issuer_check", "issuer-check = yes\n", "issuer-check: yes is not in effect")])
    @with_builtin
    def test_without_replace_builtin(self, lines, says):
        self.make_ca()
        self.sign(self.write("own.cnf", BY_HAND + lines + OWN_CONFIG), "beyond", status=0)
        self.cure(says)
        self.assert_guarded("own.cnf")

    def test_misspelt(self):
        self.make_ca()
        self.write("own.cnf", BY_HAND + "replace_builtin = yes\n" + OWN_CONFIG)
        err = self.sign("own.cnf", "beyond", system="own.cnf", status=1)
        self.assertEqual(err.count('rfc3779: the provider failed to load: unknown setting "replace_b'), 1)
        self.assertEqual(self.doctor(status=1)[0]["remedy"], "rfc3779_sect::replace-builtin = yes")

    @with_builtin
    def test_provider_option(self):
        self.make_ca()
        options = "-provider-path", os.path.dirname(MODULE), "-provider", "default", "-provider", "rfc3779"
        self.sign(self.write("own.cnf", OWN_CONFIG), "beyond", *options, status=0)
        self.cure("provider: it is not loaded")
        self.assertIn(REFUSAL, self.sign("own.cnf", "beyond", *options, status=1))

    @with_system_programs
    def test_easy_rsa_under_our_openssl_conf(self):
        self.make_easy_rsa()
        self.cure("provider: it is not loaded", "pki/openssl-easyrsa.cnf", system=BUILD / "rfc3779.cnf")
        self.assertIn(REFUSAL, self.easyrsa("sign-req", "client", "x", resources="IPv4:10.0.0.0/7", status=1))
        self.doctor(EASY_RSA / "openssl-easyrsa.cnf", status=1)

    @with_builtin
    def test_after_a_system_wide_load(self):
        self.make_ca()
        self.write("system.cnf", BY_HAND)
        self.write("own.cnf", BY_HAND + "replace-builtin = yes\n" + OWN_CONFIG)
        self.sign("own.cnf", "beyond", system="system.cnf", status=0)
        checks = self.doctor(system="system.cnf", status=1)
        self.assertIn("has loaded a provider named rfc3779 before", checks[-2]["message"])
        self.write("own.cnf", self.read("own.cnf") + checks[-2]["remedy"].encode())
        self.assert_guarded("own.cnf", system="system.cnf")

    @for_each([
        ("module", BY_HAND.replace(MODULE, "/nowhere/rfc3779.so"), "/nowhere/rfc3779.so is missing"),
        ("inactive", BY_HAND.removesuffix("activate = 1\n"), "does not activate"),
        ("old_profile", BY_HAND + "profile = default\n", "as the section [default]"),
        ("section", BY_HAND + "profile = strict\n[strict]\n", "as the section [strict]"),
        ("default_provider", BY_HAND.replace("default = default_sect", ""), "default provider: it is lost"),
        ("alone", include("verify") + "openssl_init::providers.rfc3779_verify = rfc3779_verify_alone",
         "default provider: it is lost"),
        ("own_start_first", include("verify") + "openssl_conf = mine\n[mine]\n", "starts from [mine]"),
        ("own_start_last", "openssl_conf = mine\n[mine]\nalg_section = a\n[a]\n" + include("verify"),
         'OpenSSL loses "alg_section = a"'),
        ("nodes_start_last", "nodejs_conf = mine\n[mine]\nalg_section = a\n[a]\n" + include("verify"),
         'Node loses "alg_section = a"'),
    ])
    def test_cures(self, config, says):
        self.write("own.cnf", config)
        self.cure(says)

    @for_each([
        ("any_key", BY_HAND + "colour = blue\n", 'unknown key "colour"'),
        ("value", BY_HAND + "profile = lax\n", 'it failed to load: profile is "lax"'),
        ("astray", include("verify") + "[x]\nreplace-builtin = yes", "[x], which no provider reads"),
        ("other_fragment", include("verify") + "rfc3779_ca::log = stderr", "which no provider reads"),
        ("include", ".include /nowhere/ca.cnf\n", "silently skips"),
        ("dormant", "[openssl_init]\nalg_section = a\n[a]\n" + include("verify"), 'gives OpenSSL "alg_sec'),
        *((f"bare_{line.split()[0]}", include("verify") + line, "[default], which no provider reads")
          for line in ("constraints = /etc", "profile = rpki", "log = stderr", "Peer_Address = yes",
                       "rfc3779_verify.log = x")),
        ("outvoted", include("ca") + include("verify") + "rfc3779_ca::reconsidered = yes", "stricter"),
    ])
    def test_names(self, config, says):
        self.write("own.cnf", config)
        self.assertIn(says, str([check for check in self.doctor(status=1) if check["status"] == "failed"])
                      .replace("\\'", "'"))

    @for_each([(line.replace(" = ", "_"), line) for line in (
        "profile = strict", "profile = rpki", "profile = standard", "reconsidered = yes", "log = stderr",
        "log = syslog", "log = no", "issuer-check = no", "issuer-check = yes")])
    def test_proves(self, line):
        self.write("own.cnf", f"{include('ca')}rfc3779_ca::{line}")
        self.assertIn(f"{line} is in effect",
                      [f"{check['name']} = {check['message']}" for check in self.doctor()])

    @for_each([
        ("node", BY_HAND, "empty.cnf", "Node starts from nodejs_conf"),
        ("borrowed", OWN_CONFIG, BUILD / "ca.cnf", "only through OPENSSL_CONF"),
        ("copying", include("ca") + "[own]\ncopy_extensions = copy", "empty.cnf", "copy_extensions"),
    ])
    def test_warns(self, config, system, says):
        self.write("own.cnf", config)
        self.assertIn(says, str([check for check in self.doctor(system=system)
                                 if check["status"] == "warning"]))

    def test_a_syntax_error_has_its_file_and_line(self):
        self.write("more.cnf", "\nrfc3779_verify:log = stderr\n")
        self.write("own.cnf", f"{include('verify')}.include {self.dir}/more.cnf\n")
        self.assertEqual([check["message"] for check in self.doctor(status=1)],
                         [f"OpenSSL cannot read {self.dir}/more.cnf, line 2: missing equal sign"])

    def test_a_server_is_not_told_to_include_ca_cnf(self):
        stock = "[ca]\ndefault_ca = own\n[own]\ndatabase = ./demoCA/index.txt\n"
        self.assertNotIn("ca.cnf", str(self.doctor(self.write("own.cnf", stock), status=1)))
        self.assertNotIn("ca.cnf", str(self.doctor(self.write("own.cnf", include("verify") + stock))))
        self.write("own.cnf", stock.replace("demo", ""))
        self.assertIn("ca.cnf", str(self.doctor(status=1)))

    def test_says_who_issues_unchecked(self):
        self.make_ca()
        self.write("own.cnf", include("ca") + OWN_CONFIG)
        for system, status in ("empty.cnf", 0 if HAS_BUILTIN else None), ("own.cnf", 1):
            _, err = self.openssl("x509", "-req", "-in", "x.csr", "-CA", "ca.pem", "-CAkey", "key",
                                  "-extfile", "own.cnf", "-extensions", "beyond", system=system,
                                  status=status)
            self.assertEqual("export OPENSSL_CONF=" in str(self.doctor(system=system)), REFUSAL not in err)

    @for_each([("variable", f"folder = {BUILD}\n.include $folder/verify.cnf\n"),
               ("pragma", f".pragma includedir:{BUILD}\n.include = 'verify.cnf' # ours\n"),
               ("byte_order_mark", "\ufeff" + include("verify")),
               ("pasted", (BUILD / "verify.cnf").read_text())])
    def test_an_added_default_provider_is_found_however_the_fragment_comes(self, lines):
        self.write("own.cnf", lines + "openssl_conf = openssl_init\n[openssl_init]\nproviders = all\n"
                   "[all]\nbase = on\n[on]\nactivate = 1")
        self.write("system.cnf", "openssl_conf = a\n[a]\nproviders = b\n[b]\ndefault = c\n[c]\nactivate = 1")
        self.cure("gives OpenSSL the default provider", system="system.cnf")

    def test_a_relative_include(self):
        self.write("verify.cnf", (BUILD / "verify.cnf").read_text())
        self.assertIn("is a relative path", str(self.doctor(self.write("own.cnf", ".include verify.cnf"))))

    def test_a_fragment_in_an_included_folder(self):
        self.write("conf.d/rfc3779.cnf", include("verify"))
        self.write("own.cnf", "nodejs_conf = mine\n[mine]\nalg_section = a\n[a]\n.include conf.d\n")
        self.cure("Node loses")

    def test_for_people(self):
        out, _ = self.rfc3779("doctor", env=self.under("empty.cnf"), status=1)
        self.assertIn(f"provider: it is not loaded; as the first line of {self.dir}/empty.cnf write:\n"
                      f"            {include('verify')}", out)
        self.assertEqual(self.rfc3779("doctor", env=self.under(BUILD / "ca.cnf"))[0].count("ok   "), 5)
        self.assertIn("No such file", self.rfc3779("doctor", "-config", "nowhere", status=2)[1])
