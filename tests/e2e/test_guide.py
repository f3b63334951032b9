"""Runs each section of docs/guide.md on the files that it speaks of.

A block with a name after its language is a file. In a console block, a command must succeed unless it
says "# fails", and must print each line shown, in which "..." stands for any text.
"""
import os
import re
from pathlib import Path

from authority import EASY_RSA, OWN_CONFIG, Authority
from harness import BUILD, IP, OPENSSL, for_each, free_port, with_system_programs

GUIDE = (Path(__file__).resolve().parents[2] / "docs/guide.md").read_text()
SECTIONS = dict(re.findall(r"^## (.*?)\n(.*?)(?=^## |\Z)", GUIDE, re.M | re.S))
PATH = ":".join([*(os.path.dirname(program) for program in (os.environ["RFC3779_COMMAND"], OPENSSL)),
                 str(EASY_RSA), os.environ["PATH"]])
VPN = "openvpn --dev null --key key --ca anchor.pem --verb 3".split()


class Guide(Authority):
    def follow(self, title):
        text = SECTIONS[title].replace("/usr/share/rfc3779", str(BUILD))
        blocks = re.findall(r"^```\w+ ?(\S*)\n(.*?)^```", text, re.M | re.S)
        self.assertTrue(blocks)
        for name, block in blocks:
            if name:
                self.write(name, block)
            for command, shown in re.findall(r"^\$ (.*)\n((?:[^$].*\n)*)", block, re.M):
                self.check_command(command, shown)

    def check_command(self, command, shown):
        env = dict(self.under(self.write("empty.cnf", "")), PATH=PATH, EASYRSA_BATCH="1")
        printed = "".join(self.run_program("sh", "-c", command, env=env, status=int("# fails" in command)))
        for line in shown.splitlines():
            self.assertRegex(printed, "(?m)^" + re.escape(line).replace(r"\.\.\.", ".*") + "$")

    def request(self, name, resources):
        self.openssl("req", "-new", "-key", "key", "-subj", f"/CN={name}", "-out", f"{name}.csr",
                     "-addext", f"{IP} = {resources}")

    def test_every_section_is_run(self):
        self.assertEqual(set(SECTIONS), set(re.findall(r'follow\("(.*)"\)', Path(__file__).read_text())))

    def test_existing_ca(self):
        self.make_ca()
        self.request("router", "10.1/16")
        self.write("openssl.cnf", OWN_CONFIG)
        self.follow("Add the plugin to an existing CA")
        self.assertIn("10.1.0.0-10.1.2.255", self.rfc3779("show", "router.pem")[0])

    @with_system_programs
    def test_easy_rsa(self):
        self.make_easy_rsa()
        self.easyrsa("gen-req", "laptop", "nopass")
        self.follow("Add it to easy-rsa")

    def test_request(self):
        self.issue("anchor", None, "10/8")
        self.issue("ca", "anchor", "IPv4:inherit")
        self.request("greedy", "10/7")
        self.request("router", "10.1/16")
        self.follow("Sign a request safely")

    def test_renewal(self):
        self.issue("anchor", None, "10/8")
        self.issue("ca", "anchor", "10/8")
        self.issue("renewed", "anchor", "10.0/9", subject="ca")
        for name, resources in ("north", "10.1/16"), ("south", "10.200/16"):
            self.write(f"issued/{name}.pem", self.read(self.issue(name, "ca", resources)))
        self.follow("See which children break if a CA is renewed with less")

    def test_server(self):
        if not Path("/etc/ssl/openssl.cnf").exists():
            self.skipTest("needs Debian's openssl.cnf")
        self.follow("Enforce in a server")

    @for_each([("held", "127.0.0.1", "good", True), ("elsewhere", "127.0.0.2", "good", False),
               ("bad_chain", "127.0.0.1", "bad", False)])
    def test_openvpn(self, source, chain, admitted):
        self.issue_both_chains()
        self.follow("Hold OpenVPN's clients to their address")
        (self.dir / "holds-address").chmod(0o755)
        port = str(free_port())
        server = [*VPN, "--config", "holds-address.conf", "--setenv", "PATH", PATH, "--proto", "tcp4-server",
                  "--local", "127.0.0.1", "--lport", port, "--tls-server", "--dh", "none", "--cert",
                  "anchor.pem"]
        client = [*VPN, "--proto", "tcp4-client", "--remote", "127.0.0.1", port, "--local", source, "--lport",
                  "0", "--tls-client", "--cert", f"{chain}.chain"]
        self.start("server.log", *server)
        self.assert_logged("Listening for incoming")
        self.start("client.log", *client)
        self.assert_logged("Peer Connection Initiated" if admitted else "VERIFY SCRIPT ERROR: depth=0")
        self.assertEqual(b"VERIFY SCRIPT OK: depth=0" in self.read("server.log"), admitted)
