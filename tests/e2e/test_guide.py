"""Follows docs/guide.md on a root and an intermediate that were made without the plugin."""
import re
import sys

import nginx
import walkthrough
from authority import REFUSAL
from example import talk
from harness import BUILD, HAS_BUILTIN, LIBDIR, for_each, free_port, include, with_system_programs

# It copies extensions from requests, and its certificates name their CA's serial number. Those are
# the two habits under which a recipe can do harm.
EXISTING_CONFIG = """
[req]
distinguished_name = policy
[ca]
default_ca = CA_default
[CA_default]
certificate = ca.pem
private_key = ca.key
database = index
new_certs_dir = .
rand_serial = yes
unique_subject = no
default_md = sha256
default_days = 1
policy = policy
x509_extensions = usr_cert
copy_extensions = copy
[policy]
commonName = supplied
[v3_ca]
basicConstraints = critical, CA:TRUE, pathlen:1
keyUsage = critical, keyCertSign, cRLSign
subjectKeyIdentifier = hash
authorityKeyIdentifier = keyid:always, issuer:always
[usr_cert]
basicConstraints = CA:FALSE
keyUsage = digitalSignature
extendedKeyUsage = clientAuth
authorityKeyIdentifier = keyid, issuer:always
"""
NEW_CA = "openssl req -config openssl.cnf -x509 -extensions v3_ca -noenc"
P256 = "ec -pkeyopt group:P-256"
LOG_TO_STDERR = "rfc3779_verify::log = stderr"
REQUEST = b"GET / HTTP/1.0\r\n\r\n"
ASKS_TO_BE_A_CA = "basicConstraints = critical, CA:TRUE", "keyUsage = keyCertSign"

# A program that has OpenSSL's library make the extension for a certificate that ca.pem issues.
ISSUING_PROGRAM = """
import ctypes, sys
crypto = ctypes.CDLL(sys.argv[1])
for function in crypto.BIO_new_file, crypto.PEM_read_bio_X509, crypto.X509V3_EXT_nconf:
    function.restype = type("Pointer", (ctypes.c_void_p,), {})
issuer = crypto.PEM_read_bio_X509(crypto.BIO_new_file(b"ca.pem", b"r"), None, None, None)
context = ctypes.create_string_buffer(1024)
crypto.X509V3_set_ctx(context, issuer, None, None, None, 0)
made = crypto.X509V3_EXT_nconf(None, context, b"sbgp-ipAddrBlock", sys.argv[2].encode())
crypto.ERR_print_errors_fp(ctypes.c_void_p.in_dll(ctypes.CDLL(None), "stderr"))
sys.exit(0 if made else 1)
"""


def without_set_serial(text):
    return re.sub(r'-set_serial ".*"', "", text)


class Guide(walkthrough.Walkthrough):
    page = "guide.md"

    def make_existing_cas(self, config=EXISTING_CONFIG, root_key=P256):
        self.write("openssl.cnf", config)
        self.write("index", "")
        self.request("printer")
        self.shell(f"{NEW_CA} -newkey {root_key} -days 900 -subj /CN=root -keyout root.key -out root.pem && "
                   f"{NEW_CA} -newkey {P256} -days 90 -subj /CN=ca -keyout ca.key -out ca.pem "
                   "-CA root.pem -CAkey root.key && mkdir issued && "
                   "openssl ca -batch -config openssl.cnf -in printer.csr -out issued/printer.pem")

    def give_resources(self, edit=lambda text: text):
        self.follow("Add the plugin to an existing CA")
        self.follow("Give the root and the intermediate their resources", edit)

    def issue_to_router(self, edit=lambda text: text, *asked):
        """The router's request asks to be a CA, and for the extensions in `asked`."""
        self.make_existing_cas()
        self.give_resources()
        self.request("router", *ASKS_TO_BE_A_CA, "subjectAltName = DNS:router.example", *asked)
        self.follow("Issue a certificate", edit)

    def assert_profile_is_kept(self):
        text = self.x509("router.pem", "-text")
        for expected in "CA:FALSE", "Digital Signature", "Client Authentication", "10.1.0.0-10.1.2.255":
            self.assertIn(expected, text)
        self.assertNotRegex(text, "CA:TRUE|Certificate Sign|10.0.0.0/8")

    def fields(self, name, *options):
        """What is printed of a certificate before its resources, which come last."""
        text = self.x509(name, "-text", "-certopt", "no_sigdump", *options)
        return re.sub(r"(?s)\s*sbgp-ipAddrBlock.*", "", text).strip()

    def test_page_is_covered(self):
        self.assert_page_is_covered()

    def test_resources_that_are_not_critical_are_checked(self):
        self.follow("Decide whether resources are critical")
        self.issue("root", None, ["sbgp-ipAddrBlock = 10/8"])
        self.issue("ca", "root", ["sbgp-ipAddrBlock = 10/7"])
        self.assertIn("claims more than its issuer holds: IPv4:11.0.0.0/8",
                      self.openssl("verify", "-CAfile", "root.pem", "ca.pem", status=2)[1])

    def test_reissuing_adds_only_resources(self):
        self.make_existing_cas()
        self.give_resources()
        self.assertEqual(self.fields("root.pem"), self.fields("old-root.pem"))
        # The intermediate has new dates, and now names the root by its key alone.
        old, new = (re.sub(r"\n *X509v3 \w+ Key Identifier:.*(\n {16}.*)*", "",
                           self.fields(name, "-certopt", "no_validity")) for name in ("old-ca.pem", "ca.pem"))
        self.assertIn("CA:TRUE, pathlen:1", old)
        self.assertEqual(new, old)
        self.assertEqual(*(self.x509(name, "-ext", "subjectKeyIdentifier")
                           for name in ("old-ca.pem", "ca.pem")))
        self.shell("rfc3779 verify -CAfile root.pem -holds 10.0.0.0/8,AS64500 ca.pem")

    @for_each([("another_method", "01:02:03:04:05:06:07:08"), ("none", "none")])
    def test_key_identifiers_stay(self, identifier):
        config = EXISTING_CONFIG.replace("Identifier = hash", f"Identifier = {identifier}")
        self.make_existing_cas(config.replace("keyid:always", "keyid"))
        self.give_resources()
        self.shell("openssl verify -CAfile root.pem -untrusted ca.pem issued/printer.pem")
        for name in ("root.pem", "ca.pem") if identifier != "none" else ():
            self.assertIn(identifier, self.x509(name, "-ext", "subjectKeyIdentifier"))

    @for_each([("default", "", "SHA256"), ("chosen", "-sha384", "SHA384")])
    def test_digest(self, option, digest):
        self.make_existing_cas(EXISTING_CONFIG.replace("[req]", "[req]\ndefault_md = sha512"))
        self.give_resources(lambda text: text.replace("-extfile", f"{option} -extfile"))
        for name in "root.pem", "ca.pem":
            self.assertIn("ecdsa-with-SHA512", self.x509(f"old-{name}", "-text"))
            self.assertIn(f"ecdsa-with-{digest}", self.x509(name, "-text"))

    def test_earlier_certificates_and_crls_verify_at_each_step(self):
        self.make_existing_cas()
        self.shell("openssl ca -config openssl.cnf -gencrl -crldays 1 -out earlier.crl")
        self.give_resources()
        for root, ca in ("old-root", "old-ca"), ("root", "old-ca"), ("root", "ca"):
            chain = f"-crl_check -CRLfile earlier.crl -CAfile {root}.pem -untrusted {ca}.pem"
            for verifier in "rfc3779 verify", "openssl verify":
                self.shell(f"{verifier} {chain} issued/printer.pem")

    def test_root_must_be_distributed_first(self):
        self.make_existing_cas()
        self.give_resources()
        self.assertIn("EXCESS", self.shell(
            "rfc3779 verify -CAfile old-root.pem -untrusted ca.pem issued/printer.pem", status=1))

    def test_new_certificates_need_both_new_cas(self):
        self.issue_to_router()
        for root, ca in ("old-root", "ca"), ("root", "old-ca"):
            self.assertIn("EXCESS", self.shell(
                f"rfc3779 verify -CAfile {root}.pem -untrusted {ca}.pem router.pem", status=1))

    @for_each([("root", "keyid:always, issuer:always", "new-root.pem"),
               ("intermediate", "keyid:always", "issued/printer.pem")])
    def test_check_notices_a_new_serial_number_of_the(self, identifier_in_cas, refused):
        self.make_existing_cas(EXISTING_CONFIG.replace("keyid:always, issuer:always", identifier_in_cas))
        with self.assertRaisesRegex(AssertionError, f"{refused}: FAILED"):
            self.give_resources(without_set_serial)

    def test_serial_numbers_may_change_if_nothing_names_them(self):
        self.make_existing_cas(EXISTING_CONFIG.replace(", issuer:always", ""))
        self.give_resources(without_set_serial)
        self.assertNotEqual(self.x509("ca.pem", "-serial"), self.x509("old-ca.pem", "-serial"))

    def test_intermediate_cannot_get_more_than_the_root(self):
        self.make_existing_cas()
        with self.assertRaisesRegex(AssertionError, "does not hold: AS:64512"):
            self.give_resources(lambda text: text.replace("= AS64500", "= AS64512"))

    def test_issuer_check_does_not_see_what_a_certificate_keeps(self):
        """The same resources are refused in a config, which proves that the check is on."""
        self.issue("ca", None, "10/8")
        self.issue("old", None, "10/7")
        self.write("same.ext", "sbgp-ipAddrBlock = 10/7")
        sign = f"OPENSSL_CONF={BUILD}/ca.cnf openssl x509 -in old.pem -CA ca.pem -CAkey key -out new.pem"
        self.assertIn(REFUSAL, self.shell(f"{sign} -extfile same.ext", status=1))
        self.shell(f"{sign} -extfile {self.write('other.ext', 'keyUsage = keyCertSign')}")
        self.assertRegex(self.shell("rfc3779 verify -CAfile ca.pem new.pem", status=1),
                         "EXCESS +IPv4: 11.0.0.0/8")

    def test_verification_catches_what_the_intermediate_keeps(self):
        self.make_existing_cas()
        self.write("kept.ext", "sbgp-autonomousSysNum = AS64512")
        self.shell("openssl x509 -x509toreq -in ca.pem -key ca.key -copy_extensions copy -out ca.csr")
        self.openssl("x509", "-req", "-in", "ca.csr", "-copy_extensions", "copy", "-CA", "root.pem", "-CAkey",
                     "root.key", "-extfile", "kept.ext", "-out", "ca.pem",
                     settings="replace-builtin = yes\nissuer-check = no")
        with self.assertRaisesRegex(AssertionError, "(?s)new-ca.pem: FAILED.*EXCESS +AS: 64512"):
            self.give_resources(lambda text: text.replace("sbgp-autonomousSysNum = AS64500\n", ""))

    def test_issuing_keeps_the_profile(self):
        self.issue_to_router()
        self.assert_profile_is_kept()
        self.assertIn("DNS:router.example", self.x509("router.pem", "-text"))

    @for_each([("numbers", "sbgp-autonomousSysNum = AS64500"), ("addresses", "sbgp-ipAddrBlock = 10/8"),
               ("inherit", "sbgp-autonomousSysNum = AS:inherit"),
               ("version_2", "1.3.6.1.5.5.7.1.29 = DER:3009a0073005020300fbf4"),
               ("malformed", "sbgp-autonomousSysNum = DER:0500")])
    def test_request_with_resources_is_not_signed(self, asked):
        with self.assertRaisesRegex(AssertionError, "sbgp-.* = critical|router.csr: the AS extension"):
            self.issue_to_router(lambda text: text, asked)
        self.assertFalse((self.dir / "router.pem").exists())

    def test_resources_of_a_request_can_be_ignored(self):
        def ignoring(text):
            line = re.search("`(CA_default::.*?)`", text)[1]
            return re.sub(r"rfc3779 encode .*\n", "", text).replace("2.255\n", f"2.255\n{line}\n", 1)

        self.issue_to_router(ignoring, "sbgp-autonomousSysNum = AS64500")
        self.assert_profile_is_kept()
        self.assertNotRegex(self.x509("router.pem", "-text"), "autonomousSysNum|router.example")

    def test_wrong_section_still_makes_no_ca(self):
        self.issue_to_router(lambda text: text.replace("usr_cert", "misspelt"))
        self.assertNotIn("CA:TRUE", self.x509("router.pem", "-text"))

    @for_each([("extfile", "sbgp-ipAddrBlock = 10.1/16", "-config openssl.cnf -extfile unsafe.cnf"),
               ("copyall", ".include router.cnf\nCA_default::copy_extensions = copyall",
                "-config unsafe.cnf")])
    def test_warning_about(self, config, options):
        self.issue_to_router()
        self.write("unsafe.cnf", config + "\n")
        self.shell(f"openssl ca -batch {options} -in router.csr -out unsafe.pem")
        self.assertIn("CA:TRUE", self.x509("unsafe.pem", "-text"))

    def test_copied_resources_are_caught_only_by_verify(self):
        self.issue_to_router()
        self.request("greedy", numbers="64501")
        self.shell("openssl ca -batch -config router.cnf -in greedy.csr -out greedy.pem")
        self.assertIn("64501", self.shell("rfc3779 show greedy.pem"))
        self.assertRegex(self.shell("rfc3779 verify -CAfile root.pem -issuer ca.pem greedy.csr", status=1),
                         "EXCESS +AS: 64501")

    def test_request(self):
        self.issue("root", None, "10/8")
        self.issue("ca", "root", "IPv4:inherit")
        self.request("greedy", addresses="10/7")
        self.request("router", addresses="10.1/16")
        self.request("branch", *ASKS_TO_BE_A_CA, addresses="10.2/16")
        self.follow("Sign a request safely")

    @for_each([("as_shown", "-req"), ("copying_extensions", "-req -copy_extensions copy")])
    def test_x509(self, options):
        self.issue_to_router()
        (self.dir / "router.pem").unlink()
        self.follow("Issue with openssl x509 or with a program", lambda text: text.replace("-req", options))
        self.assert_profile_is_kept()

    def test_x509_is_not_guarded_by_its_extfile(self):
        """An OpenSSL that was built without RFC 3779 cannot write the extension at all."""
        self.issue_to_router()
        self.write("labelled.cnf", self.read("too-much.cnf").replace(b"= 10.", b"= IPv4:10."))
        self.assertNotIn(REFUSAL, self.shell(
            "openssl x509 -req -CA ca.pem -CAkey ca.key -extfile labelled.cnf -extensions usr_cert "
            "-in router.csr -out unguarded.pem", status=0 if HAS_BUILTIN else 1))

    @with_system_programs
    def test_program_is_guarded_by_openssl_conf(self):
        self.issue("ca", None, "10/8")
        self.write("issuer.py", ISSUING_PROGRAM)
        program = f"{sys.executable} issuer.py {LIBDIR}/libcrypto.so"
        self.assertIn(REFUSAL, self.shell(f"OPENSSL_CONF={BUILD}/ca.cnf {program} IPv4:10.0.0.0/7", status=1))
        self.shell(f"OPENSSL_CONF={BUILD}/ca.cnf {program} IPv4:10.1.0.0/16")
        self.shell(f"{program} IPv4:10.0.0.0/7", status=0 if HAS_BUILTIN else 1)

    def test_renewal(self):
        self.issue("root", None, "10/8")
        self.issue("ca", "root", "10/8")
        self.issue("renewed", "root", "10.0/9", subject="ca")
        for name, resources in ("north", "10.1/16"), ("south", "10.200/16"):
            self.write(f"issued/{name}.pem", self.read(self.issue(name, "ca", resources)))
        self.follow("See which children break if a CA is renewed with less")
        self.assertRegex(self.shell("rfc3779 verify -partial_chain -CAfile renewed.pem issued/", status=1),
                         "north.pem: OK\n.*south.pem: FAILED.*IPv4:10.200.0.0/16")

    def under_foreign_root(self, name, *extensions, issuer="root"):
        """Writes NAME.pem and NAME.key, whatever the issuer holds."""
        self.write("foreign.ext", "\n".join(["authorityKeyIdentifier = keyid, issuer:always", *extensions]))
        self.openssl("req", "-new", "-newkey", "ec", "-pkeyopt", "group:P-256", "-noenc", "-keyout",
                     f"{name}.key", "-subj", f"/CN={name}", "-out", f"{name}.csr")
        self.openssl("x509", "-req", "-in", f"{name}.csr", "-CA", f"{issuer}.pem", "-CAkey", f"{issuer}.key",
                     "-extfile", "foreign.ext", "-out", f"{name}.pem",
                     settings="replace-builtin = yes\nissuer-check = no")

    def copy_foreign_root(self):
        self.make_existing_cas()
        walkthrough.copy_foreign_root(self)

    def verify_under_copy(self, *args, status=0, settings=""):
        return self.openssl("verify", "-CAfile", "anchor.pem", *args, status=status, settings=settings)[1]

    @for_each([("p256", P256), ("p384", "ec -pkeyopt group:P-384"), ("rsa", "rsa"), ("ed25519", "ed25519")])
    def test_foreign_root(self, key):
        self.make_existing_cas(root_key=key)
        self.under_foreign_root("inside", "keyUsage = digitalSignature", "sbgp-ipAddrBlock = 10.1/16")
        self.under_foreign_root("outside", "sbgp-ipAddrBlock = 192.0.2.0/24")
        self.under_foreign_root("plain")
        self.request("client")
        self.follow("Give resources to a root whose key you do not have")
        self.verify_under_copy("-untrusted", "root.pem", "inside.pem", "plain.pem", "client.pem")
        self.verify_under_copy("-x509_strict", "inside.pem")
        self.assertIn("its issuer holds: IPv4:192.0.2.0/24", self.verify_under_copy("outside.pem", status=2))
        self.assertIn("signature failure", self.verify_under_copy("-check_ss_sig", "inside.pem", status=2))
        self.assertIn("its issuer holds: IPv4:10.1.0.0/16",
                      self.openssl("verify", "-CAfile", "root.pem", "client.pem", status=2)[1])
        self.assertIn("does not hold", self.openssl("x509", "-req", "-in", "client.csr", "-CA", "root.pem",
                                                    "-CAkey", "root.key", "-extfile", "client.ext",
                                                    status=1)[1])

    def test_foreign_root_keeps_its_fields(self):
        self.make_existing_cas(EXISTING_CONFIG.replace("Identifier = hash", "Identifier = 01:02:03:04"))
        walkthrough.copy_foreign_root(self)
        self.assertEqual(self.fields("anchor.pem"),
                         re.sub(r"\n *X509v3 Authority Key.*(\n {16}.*)*", "", self.fields("root.pem")))
        self.assertEqual(list(self.dir.glob("throwaway*")), [])

    def test_foreign_root_without_extensions(self):
        self.write("bare.ext", "subjectKeyIdentifier = none\nauthorityKeyIdentifier = none")
        self.openssl("x509", "-new", "-subj", "/CN=root", "-key", "key", "-extfile", "bare.ext",
                     "-out", "root.pem")
        self.assertNotIn("X509v3", self.x509("root.pem", "-text"))
        self.request("client")
        self.openssl("x509", "-req", "-in", "client.csr", "-CA", "root.pem", "-CAkey", "key",
                     "-extfile", "bare.ext", "-out", "old.pem")
        walkthrough.copy_foreign_root(self)
        self.assertIn("invalid CA certificate", self.verify_under_copy("old.pem", status=2))
        walkthrough.copy_foreign_root(self, lambda text: text.replace(
            "= none\n", "= none\nbasicConstraints = critical, CA:TRUE\n"))
        self.verify_under_copy("old.pem")

    def test_foreign_root_with_an_intermediate(self):
        self.copy_foreign_root()
        for inherits in False, True:
            self.under_foreign_root("middle", "basicConstraints = CA:TRUE",
                                    *["sbgp-ipAddrBlock = IPv4:inherit"] * inherits)
            self.under_foreign_root("low", "sbgp-ipAddrBlock = 10.1/16", issuer="middle")
            err = self.verify_under_copy("-untrusted", "middle.pem", "low.pem", status=0 if inherits else 2)
            self.assertEqual("its issuer holds: IPv4:10.1.0.0/16" in err, not inherits)

    def test_foreign_root_needs_only_its_own_crl(self):
        """The CRL names the root's serial number."""
        self.copy_foreign_root()
        self.under_foreign_root("inside", "sbgp-ipAddrBlock = 10.1/16")
        self.under_foreign_root("plain")
        ca = "openssl ca -config openssl.cnf -cert root.pem -keyfile root.key"
        self.shell("printf '[numbered]\\nauthorityKeyIdentifier = keyid, issuer:always\\n' >>openssl.cnf && "
                   f"{ca} -revoke plain.pem && {ca} -gencrl -crldays 1 -crlexts numbered -out root.crl")
        every = "-crl_check_all -CRLfile root.crl -CAfile anchor.pem"
        for verifier, status in (f"OPENSSL_CONF={BUILD}/verify.cnf openssl", 2), ("rfc3779", 1):
            self.shell(f"{verifier} verify {every} inside.pem")
            self.assertIn("revoked", self.shell(f"{verifier} verify {every} plain.pem", status=status))

    @for_each([("root", "root.pem"), ("copy", "anchor.pem")])
    def test_foreign_root_is_constrained_by_a_file_beside_the(self, certificate):
        self.copy_foreign_root()
        self.under_foreign_root("allowed", "sbgp-ipAddrBlock = 10.1/16")
        self.under_foreign_root("denied", "sbgp-ipAddrBlock = 10.2/16")
        self.write("limits/partner.pem", self.read(certificate))
        self.write("limits/partner.constraints", "deny 10.2.0.0/16\n")
        settings = f"constraints = {self.dir}/limits"
        refusal = "partner.constraints rules out: IPv4:10.2.0.0/16"
        self.verify_under_copy("allowed.pem", settings=settings)
        self.assertIn(refusal, self.verify_under_copy("denied.pem", settings=settings, status=2))
        self.assertRegex(
            self.shell("rfc3779 verify -CAfile anchor.pem -constraints limits allowed.pem denied.pem", 1),
            f"(?s)allowed.pem: OK.*denied.pem: FAILED.*{refusal}")

    @with_system_programs
    def test_foreign_root_at_nginxs_default_depth(self):
        """That depth has room for one intermediate, so a chain may get no longer."""
        self.copy_foreign_root()
        self.under_foreign_root("outside", "sbgp-ipAddrBlock = 192.0.2.0/24")
        self.write("printer.chain", self.read("issued/printer.pem", "ca.pem", "root.pem"))
        port = free_port()
        config = nginx.config(f"listen 127.0.0.1:{port} ssl; location / {{ return 204; }}")
        config = config.replace("ssl_certificate anchor.pem", "ssl_certificate issued/printer.pem")
        self.write("nginx.conf", re.sub(r"ssl_verify_depth \d+;", "", config))
        self.start_server(port, "nginx", "-p", self.dir, "-c", "nginx.conf",
                          env=self.under(self.write("server.cnf", include("verify") + LOG_TO_STDERR)))
        self.assertIn("HTTP/1.1 204", talk(self, port, "printer.chain", request=REQUEST))
        self.write("key", self.read("outside.key"))
        self.assertIn("HTTP/1.1 400", talk(self, port, "outside.pem", request=REQUEST))
        self.assert_logged("its issuer holds: IPv4:192.0.2.0/24")
