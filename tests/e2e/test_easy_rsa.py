"""Follows docs/easy-rsa.md on a PKI that was made without the plugin and has no resources."""
import re

import walkthrough
from authority import EASY_RSA
from harness import BUILD, require, with_system_programs
from versions import numbers


@with_system_programs
class EasyRsa(walkthrough.Walkthrough):
    page = "easy-rsa.md"

    def setUp(self):
        require(EASY_RSA / "easyrsa")
        super().setUp()
        self.versions = {"easy-rsa": re.search(r"Version: +(\S+)", self.shell("easyrsa --version"))[1]}
        self.is_old = numbers(self.versions["easy-rsa"]) < (3, 1, 1)
        self.shell("easyrsa init-pki && easyrsa build-ca nopass && easyrsa build-client-full printer nopass")
        self.request("laptop", "basicConstraints = CA:TRUE", out="pki/reqs/laptop.req")

    def issue_to_laptop(self, edit=lambda text: text):
        self.follow("Add the plugin")
        self.follow("Give the CA its resources")
        self.follow("Issue a certificate", edit)

    def resources(self, name):
        return self.shell(f"rfc3779 show -config pki/issued/{name}.crt | sed '/^#/d'")

    def test_page_is_covered(self):
        self.assert_page_is_covered()

    def test_earlier_certificates_stay_valid(self):
        self.issue_to_laptop()
        self.shell("openssl verify -CAfile pki/ca.crt pki/issued/printer.crt")
        self.shell("easyrsa revoke printer && easyrsa gen-crl")
        self.assertIn("revoked", self.shell("rfc3779 verify -CAfile pki/ca.crt -crl_check -CRLfile "
                                            "pki/crl.pem pki/revoked/certs_by_serial/*", status=1))

    def test_someone_elses_root(self):
        """Its certificates and its CRL name the root's serial number."""
        for name, addresses in ("inside", "10.1.0.0/16"), ("outside", "11.0.0.0/8"):
            self.shell(f"EASYRSA_EXTRA_EXTS=$(echo {addresses} | rfc3779 encode -der) "
                       f"easyrsa build-client-full {name} nopass")
        self.shell("easyrsa sign-req client laptop && easyrsa revoke laptop && easyrsa gen-crl && "
                   "cp pki/ca.crt root.pem && rm pki/private/ca.key")
        self.assertIn("serial:", self.x509("pki/issued/inside.crt", "-ext", "authorityKeyIdentifier"))
        walkthrough.copy_foreign_root(self)
        verify = (f"OPENSSL_CONF={BUILD}/verify.cnf openssl verify -CAfile anchor.pem "
                  "-crl_check_all -CRLfile pki/crl.pem")
        self.shell(f"{verify} pki/issued/printer.crt pki/issued/inside.crt")
        self.assertIn("its issuer holds: IPv4:11.0.0.0/8", self.shell(f"{verify} pki/issued/outside.crt", 2))
        self.assertIn("certificate revoked", self.shell(f"{verify} pki/revoked/certs_by_serial/*", 2))

    def test_own_config_beside_the_pki_is_kept(self):
        self.shell("rm -f pki/openssl-easyrsa.cnf")
        self.write("openssl-easyrsa.cnf", (EASY_RSA / "openssl-easyrsa.cnf").read_text() + "# mine\n")
        self.follow("Add the plugin")
        self.assertIn(b"# mine", self.read("pki/openssl-easyrsa.cnf"))

    def test_renewed_ca_needs_its_resources_again(self):
        if numbers(self.versions["easy-rsa"]) < (3, 2, 2):
            self.skipTest("needs easy-rsa 3.2.2")
        self.issue_to_laptop()
        self.shell("cp pki/ca.crt before.crt && easyrsa renew-ca")
        self.assertNotIn("sbgp", self.x509("pki/ca.crt", "-text"))
        self.follow("Give the CA its resources",
                    lambda text: text.replace("pki/ca.crt -noout -serial", "before.crt -noout -serial")
                    .replace("ca.ext\n", "ca.ext\nauthorityKeyIdentifier = keyid\n", 1))
        self.shell("rfc3779 verify -CAfile pki/ca.crt -holds 10.1.0.0/16 pki/issued/laptop.crt")

    def test_request_cannot_become_a_ca(self):
        self.issue_to_laptop(lambda text: text.replace("easyrsa sign-req", "easyrsa --copy-ext sign-req"))
        self.assertRegex(self.x509("pki/issued/laptop.crt", "-text"), "(?s)CA:FALSE.*Client Authentication")

    def test_copied_resources_are_not_checked(self):
        self.issue_to_laptop()
        self.request("greedy", addresses="11/8", out="pki/reqs/greedy.req")
        self.shell("easyrsa --copy-ext sign-req client greedy")
        self.assertIn("11.0.0.0/8", self.resources("greedy"))

    def test_renewal_keeps_the_resources(self):
        self.issue_to_laptop()
        self.follow("Renew a certificate")
        self.assertEqual(self.resources("laptop"), "sbgp-ipAddrBlock = IPv4:10.1.0.0/16\n")
        folders = "issued", "renewed/issued"
        new, old = (self.x509(f"pki/{folder}/laptop.crt", "-pubkey") for folder in folders)
        self.assertEqual(new != old, self.is_old)

    def test_early_renewal_needs_the_setting_only_in_the_old_version(self):
        self.issue_to_laptop()
        printed = self.shell("easyrsa renew laptop nopass", status=int(self.is_old))
        self.assertEqual("expires in more than 30 days" in printed, self.is_old)

    def test_plain_renewal_drops_them(self):
        self.issue_to_laptop()
        self.shell("EASYRSA_CERT_RENEW=900 easyrsa renew laptop nopass")
        self.assertIn("10.1.0.0/16", self.shell(
            "rfc3779 diff pki/renewed/issued/laptop.crt pki/issued/laptop.crt", status=1))
        self.assertEqual(self.resources("laptop"), "")
