"""Follows docs/hierarchy.md, and has other programs judge what it makes."""
import os
import re
import shutil

import walkthrough
from harness import for_each, require

# Started as root, rpki-client wants to change to its own user, which only an installed package has.
# So it starts as the user nobody. It gets no environment, which keeps the plugin out of it.
RPKI_CLIENT = """#!/bin/sh
exec {drop_root} env -i bin/rpki-client.real "$@"
"""
DROP_ROOT = "setpriv --reuid=65534 --regid=65534 --clear-groups"
JAVA_VERIFIER = """
import java.io.FileInputStream;
import java.security.KeyStore;
import java.security.cert.*;
import javax.net.ssl.*;

class Verifier {
    static X509Certificate read(String name) throws Exception {
        return (X509Certificate) CertificateFactory.getInstance("X.509")
            .generateCertificate(new FileInputStream(name));
    }

    public static void main(String[] names) throws Exception {
        KeyStore anchors = KeyStore.getInstance("PKCS12");
        anchors.load(null, null);
        anchors.setCertificateEntry("anchor", read("anchor.pem"));
        TrustManagerFactory factory = TrustManagerFactory.getInstance("PKIX");
        factory.init(anchors);
        X509Certificate[] chain = {read("client.pem"), read("ca.pem")};
        ((X509TrustManager) factory.getTrustManagers()[0]).checkClientTrusted(chain, "RSA");
        System.out.println("accepted");
    }
}
"""
VERIFY = "rfc3779 verify -CAfile anchor.pem -untrusted ca.pem"


def unchanged(text):
    return text


def nothing_critical(text):
    return text.replace("critical, ", "")


def only_addresses_critical(text):
    return text.replace("critical, AS", "AS")


def client_inherits(text):
    return nothing_critical(text).replace("192.0.2.0/28", "IPv4:inherit")


def without_our_check(text):
    return text.split("$ rfc3779 verify")[0] + "```"


class Hierarchy(walkthrough.Walkthrough):
    page = "hierarchy.md"

    def make_cas(self, edit=unchanged):
        self.follow("Copy the config")
        self.follow("Make the anchor and the CA", edit)

    def make_client(self, edit=unchanged):
        self.request("mallory", "basicConstraints = CA:TRUE", addresses="10/8", numbers="1", out="laptop.csr")
        self.follow("Issue to a TLS client", edit)

    def make_rpki(self):
        self.make_cas()
        self.follow("Issue to a BGPsec router")
        self.follow("Sign a geofeed")
        self.follow("Make the CRLs")

    def install_rpki_client(self):
        """The program is copied, because the user nobody may be unable to reach it where it is."""
        require("rpki-client")
        self.addCleanup(os.umask, os.umask(0o022))
        self.write("bin/rpki-client", RPKI_CLIENT.format(drop_root=DROP_ROOT if os.getuid() == 0 else ""))
        shutil.copy(shutil.which("rpki-client"), self.dir / "bin/rpki-client.real")
        for name in ".", "bin/rpki-client":
            (self.dir / name).chmod(0o755)

    def test_page_is_covered(self):
        self.assert_page_is_covered()

    def test_examples_in_the_configs_comments(self):
        self.follow("Copy the config")
        command, option = re.findall(r"(?m)(?:^#     .*\n)+", self.read("hierarchy.cnf").decode())
        self.shell(command.replace("#", ""))
        self.shell("openssl req -config hierarchy.cnf -x509 -extensions object_signer -CA anchor.pem "
                   f"-CAkey anchor.key -subj /CN=signer -key key -out signer.pem {option.lstrip('#')}")
        self.assertIn("192.0.2.0/24", self.shell("rfc3779 show anchor.pem"))
        self.assertIn("example.roa", self.x509("signer.pem", "-text"))

    def test_client(self):
        self.make_cas()
        self.make_client()
        self.shell("OPENSSL_CONF=hierarchy.cnf openssl verify -x509_strict -purpose sslclient "
                   "-CAfile anchor.pem -untrusted ca.pem client.pem laptop.pem")

    @for_each([("keyout", "-keyout", False), ("key", "-key", True)])
    def test_key_after_a_refusal_with(self, option, is_kept):
        self.make_cas()
        self.make_client()
        before = self.read("client.key")
        self.assertIn("does not hold", self.shell(
            "openssl req -config hierarchy.cnf -x509 -extensions tls_client -CA ca.pem -CAkey ca.key "
            f"-subj /CN=client {option} client.key -addext 'sbgp-ipAddrBlock = 10/8'", status=1))
        self.assertEqual(self.read("client.key") == before, is_kept)

    def test_request_gives_only_its_key(self):
        self.make_cas()
        self.make_client()
        self.assertEqual(self.shell("rfc3779 show -config laptop.pem | grep -v '^#'"),
                         "sbgp-ipAddrBlock = critical, IPv4:192.0.2.16/28\n")
        self.assertRegex(self.x509("laptop.pem", "-text"), "(?s)Subject: CN ?= ?laptop\n.*CA:FALSE")
        self.assertEqual(self.x509("laptop.pem", "-pubkey"), self.shell("openssl pkey -in key -pubout"))

    def test_geofeed(self):
        self.make_rpki()
        self.assertRegex(self.read("geofeed.csv"), rb"\A([^\r\n]{1,72}\r\n)+\Z")
        self.write("edited.csv", self.read("geofeed.csv").replace(b"Frankfurt", b"Wiesbaden"))
        self.assertIn("signature", self.shell(f"{VERIFY} edited.csv", status=1))

    def test_geofeed_saved_with_crlf(self):
        self.make_cas()
        self.follow("Sign a geofeed", lambda text: text.replace("Amsterdam,", "Amsterdam,\r"))
        self.assertIn(b"Amsterdam,\r\n192", self.read("geofeed.csv"))

    def test_last_command_refuses_a_row_that_is_not_held(self):
        self.make_cas()
        with self.assertRaisesRegex(AssertionError, "(?s)geofeed.csv: FAILED.*198.51.100.0/24"):
            self.follow("Sign a geofeed", lambda text: text.replace("192.0.2.128/25", "198.51.100.0/24"))

    def test_rpki_client(self):
        self.install_rpki_client()
        self.make_rpki()
        self.follow("Check it with rpki-client")
        self.write("edited.csv", self.read("geofeed.csv").replace(b"Frankfurt", b"Wiesbaden"))
        self.assertNotRegex(self.shell("rpki-client -t test.tal -d cache -f edited.csv"), "Validation: +OK")

    def test_both_refuse_a_revoked_signer(self):
        self.install_rpki_client()
        self.make_rpki()
        self.shell("openssl ca -config hierarchy.cnf -name ca_crl -revoke signer.pem && "
                   "openssl ca -config hierarchy.cnf -name ca_crl -gencrl -out ca.crl")
        self.assertIn("revoked", self.shell(f"{VERIFY} -crl_check -CRLfile ca.crl geofeed.csv", status=1))
        with self.assertRaisesRegex(AssertionError, "(?s)geofeed.csv.*revoked"):
            self.follow("Check it with rpki-client")

    def test_rpki_needs_critical(self):
        self.install_rpki_client()
        self.make_cas(nothing_critical)
        self.assertIn("critical", self.shell(f"{VERIFY} -profile rpki ca.pem", status=1))
        self.follow("Issue to a BGPsec router", without_our_check)
        self.follow("Make the CRLs", without_our_check)
        with self.assertRaisesRegex(AssertionError, "not critical"):
            self.follow("Check it with rpki-client")

    @for_each([("critical", unchanged, "nrecognized critical extension"),
               ("not_critical", nothing_critical, "accepted")])
    def test_java(self, ca_edit, verdict):
        """The client's own resources are not critical, so a refusal is due to the CA's."""
        require("javac")
        self.make_cas(ca_edit)
        self.make_client(nothing_critical)
        self.write("Verifier.java", JAVA_VERIFIER)
        self.assertIn(verdict, "".join(self.run_program("java", "Verifier.java", status=None)))

    @for_each([("critical", unchanged, "critical '.*' extension not supported"),
               ("only_addresses_critical", only_addresses_critical, "reached self-signed root ca"),
               ("not_critical", nothing_critical, "reached self-signed root ca"),
               ("inherit", client_inherits, "inherit choice is not supported")])
    def test_strongswan(self, edit, verdict):
        self.make_cas(edit)
        self.make_client(edit)
        command = "pki --verify --in client.pem --cacert ca.pem --cacert anchor.pem"
        self.assertRegex("".join(self.run_program(*command.split(), status=None)), verdict)
