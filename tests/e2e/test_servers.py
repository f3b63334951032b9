"""Follows docs/servers.md with each of Debian's servers, and holds the page's table against them."""
import re
import time
import unittest

import servers_page as page
from debian_servers import PREPARATION
from harness import IP, for_each
from machine.case import OnMachine
from walkthrough import copy_foreign_root

TABLE = page.table()
SERVERS = [(name.lower(), name) for name in TABLE]
SYSTEM_WIDE, PROOF = "Turn the plugin on", "Prove it from outside"
OWN_CONFIG, HOOK = "Give one server a config of its own", "Hold OpenVPN's clients to their address"
OVERCLAIM = ('rfc3779: bad chain for "CN=probe": certificate "CN=bad" at depth 1: '
             "claims more than its issuer holds: RDI:1")
LOGS = {"the journal": {"/var/log/journal"}, "syslog": {"/var/log/syslog"}, "works": {"/var/log/syslog"},
        "is lost": set(), "nowhere": set()}

# These servers' clients do not print the server's name. One process accepts all of their connections, so a
# connection just before tells as much.
NAME_QUERIES = {"PostgreSQL": "-starttls postgres -connect 127.0.0.1:5432",
                "mosquitto": "-connect 127.0.0.1:8883"}


class Operator(OnMachine):
    """Does what the page says, on a machine with one server."""

    def fail(self, message=None):
        """The logs are lost with the machine, and they usually have the cause."""
        logs = self.sh("find /var/log -type f -size +0 -exec tail -v -n 15 {} +")
        super().fail(f"{message}\n{logs}")

    def expect(self, found, expected, context=""):
        if found != expected:
            self.fail(f"{found!r} is not {expected!r}\n{context}")

    def follow(self, steps):
        self.assertTrue(steps)
        for step in steps:
            if isinstance(step, page.File):
                self.append(step.path, step.text)
                continue
            printed = self.sh(step.line, status=None)
            if "# refused" in step.line:
                self.assertFalse(self.recipe.good.is_shown_in(printed), printed)
            else:
                self.expect(self.status != 0, "# fails" in step.line, printed)
            self.expect(step.is_shown_in(printed), True, printed)

    def follow_section(self, title):
        self.follow(page.steps(page.SECTIONS[title]))

    def set_up(self, server):
        """Leaves it configured, but not started and without the plugin."""
        if server == "OpenVPN" and not self.sh("ls /dev/net"):
            self.skipTest("needs /dev/net/tun")
        self.server, self.recipe, self.row = server, page.Recipe(server), TABLE[server]
        self.issue("anchor", None, "127.0.0.0/8, AS64496-64511")
        self.issue("ca", "anchor", "127.0.0.0/24")
        self.issue("server-ca", None, "-")
        self.sh("cp key ca.key; install -D -m 644 -t /etc/ssl/server anchor.pem\n"
                "install -m 600 key /etc/ssl/server/key.pem")
        self.generation = 0
        self.renew_certificate()
        self.follow_section(PROOF)
        self.sh(PREPARATION[server])
        self.follow(self.recipe.setup)

    def issue_client(self, name, issuer, resources=None):
        extension = f"{IP} = {resources}" if resources else "keyUsage = digitalSignature"
        self.sh(f"openssl req -x509 -config /dev/null -subj /CN=probe -key probe.key -CA {issuer}.pem "
                f"-CAkey key -addext '{extension}' | cat - {issuer}.pem >{name}.pem")

    def renew_certificate(self):
        """By its new name a client can tell that the server has finished starting or reloading."""
        self.generation += 1
        self.sh(f"openssl req -x509 -config /dev/null -subj /CN=server-{self.generation}. -key key "
                "-CA server-ca.pem -CAkey key -addext subjectAltName=IP:127.0.0.1 "
                "-out /etc/ssl/server/chain.pem")

    def control(self, command):
        self.renew_certificate()
        printed = self.sh(command, status=None)
        self.expect(self.status, 0, printed)

    def restart(self):
        self.control(self.recipe.restart.line)

    def reload(self):
        self.control(f"systemctl reload {self.recipe.unit}")

    def upgrade_nginx(self):
        """This is what the package's postinst does."""
        self.control("service nginx upgrade")

    def admits(self, chain):
        return self.admits_by(self.recipe.good.line.replace("good.pem", f"{chain}.pem"))

    def admits_by(self, command):
        if self.server in NAME_QUERIES:
            command = f"openssl s_client {NAME_QUERIES[self.server]} </dev/null || true\n{command}"
        for _ in range(300):
            printed = self.sh(command, status=None)
            if f"server-{self.generation}." in printed:
                return self.recipe.good.is_shown_in(printed)
            time.sleep(0.1)
        self.fail(f"the server does not answer with its new certificate:\n{printed}")

    def assert_enforces(self, expected=True):
        self.expect((self.admits("good"), self.admits("bad")), (True, not expected))

    def assert_logged_in(self, place, text):
        """The place is a cell of the table. Some servers pass the line on through another process."""
        expected = LOGS.get(place, {place})
        self.flush_syslog()
        for _ in range(200):
            if self.logs_with(text) >= expected:
                break
            time.sleep(0.05)
        self.expect(self.logs_with(text), expected)


class Servers(Operator):
    def assert_enforces_after_reloads(self):
        self.reload()
        self.assert_enforces()
        if self.server == "nginx":
            self.upgrade_nginx()
            self.assert_enforces()

    def assert_needs_a_certificate(self):
        command = re.sub(r"sh try good.pem", "openssl s_client -quiet -crlf -connect", self.recipe.good.line)
        command = re.sub(r"sslcert=good.pem|--cert good.pem --key probe.key", "", command)
        if self.server == "OpenVPN":
            self.sh("grep -v ^key probe.conf >anonymous.conf; printf 'probe\\nsecret\\n' >login")
            command = "openvpn --config anonymous.conf --auth-user-pass login"
        self.assertNotIn("good.pem", command)
        self.assertFalse(self.admits_by(command))
        if self.server == "PostgreSQL":
            self.assertRegex(self.sh("psql -w 'host=127.0.0.1 user=probe sslmode=disable'", status=2),
                             "pg_hba.conf rejects connection .* no encryption")

    def assert_change_refuses(self, chain, change):
        """A reload is enough exactly if the table says so."""
        self.assertTrue(self.admits(chain))
        self.sh(change)
        self.reload()
        self.assertEqual(self.admits(chain), {"reload": False, "restart": True}[self.row.change_takes])
        if self.row.change_takes == "restart":
            self.restart()
            self.assertFalse(self.admits(chain))

    def trust_a_copy_of_the_anchor(self):
        """The guide makes it from a root without resources. Its own signature does not verify."""
        self.issue("root", None, "-", subject="anchor")
        copy_foreign_root(self, lambda text: text.replace("10.0.0.0/8", "127.0.0.0/8"))
        self.sh("install -m 644 anchor.pem /etc/ssl/server")

    def uncomment(self, setting):
        return f"sed -i 's/^#\\(rfc3779_verify::{setting}\\)/\\1/' /etc/ssl/server.cnf"

    def use_own_config(self):
        self.follow(self.recipe.own_config)
        self.follow_section(OWN_CONFIG)

    @for_each(SERVERS)
    def test_system_wide(self, server):
        self.set_up(server)
        self.restart()
        self.assert_enforces(False)
        self.assertEqual(self.sh("ss -Hltun | awk '$5 !~ /^127.0.0.1:/'"), "")
        self.follow_section(SYSTEM_WIDE)
        self.restart()
        self.assert_enforces()
        self.follow([self.recipe.good, self.recipe.bad])
        self.assert_logged_in(self.row.syslog, OVERCLAIM)
        self.assert_needs_a_certificate()
        self.issue_client("ordinary", "ca")
        self.assertTrue(self.admits("ordinary"))
        self.assert_enforces_after_reloads()

    @for_each(SERVERS)
    def test_own_config(self, server):
        """It also tries the guide's copy of a root, which would otherwise take another nine machines."""
        self.set_up(server)
        self.trust_a_copy_of_the_anchor()
        self.use_own_config()
        self.issue_client("listed", "ca", "IPv4:127.0.0.0/30")
        self.sh("install -D -m 644 -t /etc/ssl/constraints anchor.pem\n" + self.uncomment("constraints"))
        self.append("/etc/ssl/constraints/anchor.constraints", "deny 127.0.0.9\n")
        self.restart()
        self.assert_enforces()
        self.assert_logged_in(self.row.stderr, OVERCLAIM)
        self.assert_enforces_after_reloads()
        self.assert_change_refuses("listed", "echo deny 127.0.0.2 >>/etc/ssl/constraints/anchor.constraints")
        self.assertTrue(self.admits("good"))

    @for_each(SERVERS)
    def test_peer_address(self, server):
        self.set_up(server)
        self.follow_section(SYSTEM_WIDE)
        self.use_own_config()
        place = self.row.stderr
        if place == "nowhere":
            self.sh("sed -i 's/= stderr/= syslog/' /etc/ssl/server.cnf")
            place = "syslog"
        self.issue_client("elsewhere", "ca", "IPv4:127.0.0.2")
        self.restart()
        self.assert_change_refuses("elsewhere", self.uncomment("peer-address"))
        works = {"works": True, "refuses everyone": False}[self.row.peer_address]
        self.assertEqual(self.admits("good"), works)
        cause = ("does not hold 127.0.0.1, the address that the client connects from" if works
                 else "peer-address = yes cannot check the client's address")
        self.assert_logged_in(place, f'bad chain for "CN=probe": certificate "CN=probe" at depth 0: {cause}')

    @for_each(SERVERS)
    def test_the_variable_alone(self, server):
        self.set_up(server)
        self.follow_section(OWN_CONFIG)
        self.append(f"/etc/systemd/system/{self.recipe.unit}.service.d/alone.conf",
                    "[Service]\nEnvironment=OPENSSL_CONF=/etc/ssl/server.cnf\n")
        self.restart()
        self.assert_enforces({"yes": True, "until an upgrade": True, "no": False}[self.row.keeps_variable])
        if server == "nginx":
            self.upgrade_nginx()
            self.assert_enforces(self.row.keeps_variable == "yes")

    @for_each([("everything", "0.0.0.0/0, IPv6:::/0, AS0-4294967295"), ("ipv6", "2001:db8::/32"),
               ("numbers", "AS64496")])
    def test_proof_with_an_anchor_that_holds(self, resources):
        self.issue("anchor", None, resources)
        self.sh("cp anchor.pem ca.pem; cp key ca.key")
        self.follow_section(SYSTEM_WIDE)
        self.follow_section(PROOF)
        verify = "openssl verify -purpose sslclient -CAfile anchor.pem -untrusted {0} {0}".format
        self.sh(verify("good.pem"))
        self.assertIn("holds: RDI:1", self.sh(verify("bad.pem"), status=2))
        self.sh("openssl x509 -in good.pem -noout -checkend 86401", status=1)
        self.assertFalse((self.dir / "probe-ca.key").exists())
        self.assertEqual(self.sh("sh make-probes"), "")

    def test_system_config_behind_a_link(self):
        """As on Fedora, OpenSSL reads the file by its other name."""
        self.sh("mv /etc/ssl/openssl.cnf /etc/real.cnf\n"
                "ln -sf /etc/real.cnf /etc/ssl/openssl.cnf; ln -sf /etc/real.cnf /usr/lib/ssl/openssl.cnf")
        self.follow_section(SYSTEM_WIDE)

    def test_proof_needs_a_ca_that_may_issue_cas(self):
        self.issue("anchor", None, "10/8")
        self.sh("cp key ca.key; openssl req -x509 -config /dev/null -subj /CN=ca -key key -CA anchor.pem "
                f"-CAkey key -addext basicConstraints=CA:true,pathlen:0 -addext {IP}=IPv4:10.0.0.0/8 "
                "-out ca.pem")
        with self.assertRaisesRegex(AssertionError, "path length constraint exceeded"):
            self.follow_section(PROOF)
        self.sh("cp anchor.pem ca.pem")
        self.follow_section(PROOF)

    def test_postfix_can_ignore_the_systems_config(self):
        self.set_up("Postfix")
        self.follow_section(SYSTEM_WIDE)
        self.sh("postconf tls_config_file=none")
        self.restart()
        self.assert_enforces(False)

    def test_openvpn_hook(self):
        self.set_up("OpenVPN")
        self.issue("greedy", "anchor", "127.0.0.0/24, 2001:db8::/32")
        self.issue_client("held", "ca", "IPv4:127.0.0.1")
        self.issue_client("elsewhere", "ca", "IPv4:127.0.0.2")
        self.issue_client("overclaimed", "greedy", "IPv4:127.0.0.1")
        self.sh("cat ca.pem greedy.pem >/etc/ssl/server/cas.pem")
        chains = ["held", "elsewhere", "overclaimed", "good", "bad"]
        self.restart()
        self.assertEqual([chain for chain in chains if self.admits(chain)], chains)
        self.follow_section(HOOK)
        self.assertEqual([chain for chain in chains if self.admits(chain)], ["held"])
        self.assert_logged_in("the journal", "Failed running command (--tls-verify script)")


class Page(unittest.TestCase):
    def test_every_section_is_followed(self):
        self.assertEqual({title for title, text in page.SECTIONS.items() if "```" in text},
                         {SYSTEM_WIDE, PROOF, OWN_CONFIG, HOOK, *TABLE})
        self.assertEqual(set(TABLE), set(PREPARATION))
