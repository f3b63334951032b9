"""peer-address = yes in unmodified TLS servers, with clients at several loopback addresses."""
import re
import socket
import ssl
import sys
import unittest

import nginx
from harness import BUILD, CC, IS_MUSL, OPENSSL, SUITS_SYSTEM, UNSUITED, Case, for_each, free_port, include

NGINX = """
listen 127.0.0.1:{port} ssl; listen unix:{folder}/{port} ssl;
ssl_protocols TLSv1.2 TLSv1.3; ssl_session_cache shared:tls:1m; ssl_session_tickets {tickets};
location / {{ return 200 ok; }}
"""
STUNNEL = """
foreground = yes
pid =
[echo]
accept = 127.0.0.1:{port}
cert = anchor.pem
key = key
CAfile = anchor.pem
verifyChain = yes
exec = /bin/sh
execArgs = sh answer
"""
PYTHON = """
import socket, ssl, sys
context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
context.load_cert_chain("anchor.pem", "key")
context.load_verify_locations("anchor.pem")
context.verify_mode = ssl.CERT_REQUIRED
host, port = sys.argv[2], int(sys.argv[1])
listener = socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET,
                                dualstack_ipv6="ffff" in host)
while True:
    try:
        with context.wrap_socket(listener.accept()[0], server_side=True) as peer:
            peer.recv(99)
            peer.sendall(b"HTTP/1.0 200 ok")
            peer.unwrap()
    except OSError:
        pass
"""
SERVERS = ["s_server", "s_server_cache", "nginx", "nginx_cache", "stunnel", "python"]
VERSIONS = {"tls12": ssl.TLSVersion.TLSv1_2, "tls13": ssl.TLSVersion.TLSv1_3}


def has_ipv6():
    try:
        socket.create_server(("::1", 0), family=socket.AF_INET6).close()
    except OSError:
        return False
    return True


class PeerAddress(Case):
    def setUp(self):
        super().setUp()
        self.issue("anchor", None, "127.0.0.0/8, IPv6:::/0")
        self.issue("ca", "anchor", "127.0.0.4/31, IPv6:::1")
        self.write("heir", self.read(self.issue("heir", "ca", "IPv4:inherit"), "ca.pem"))
        self.write("six", self.read(self.issue("six", "ca", "IPv6:inherit"), "ca.pem"))
        self.issue("plain", "anchor", "-")

    def serve(self, server, setting="yes", host="127.0.0.1", preload=""):
        if not (server.startswith("s_server") or SUITS_SYSTEM):
            self.skipTest(UNSUITED)
        self.port = free_port()
        self.write(
            "nginx.conf",
            nginx.config(
                NGINX.format(port=self.port, folder=self.dir, tickets="off" if "cache" in server else "on")))
        self.write("stunnel.conf", STUNNEL.format(port=self.port))
        self.write("answer", "read request; read end; echo HTTP/1.0 200 ok")
        s_server = [
            OPENSSL, "s_server", "-accept", f"127.0.0.1:{self.port}", "-www", "-cert", "anchor.pem", "-key",
            "key", "-CAfile", "anchor.pem", "-Verify", "3", "-verify_return_error"]
        command = {
            "s_server": s_server,
            "s_server_cache": [*s_server, "-no_ticket"],
            "stunnel": ["stunnel4", "stunnel.conf"],
            "python": [sys.executable, "-c", PYTHON, str(self.port), host],
        }.get(server, ["nginx", "-p", self.dir, "-c", "nginx.conf"])
        self.write(
            "own.cnf", f"{include('verify')}rfc3779_verify::peer-address = {setting}\n"
            "rfc3779_verify::log = stderr\n")
        env = self.under("own.cnf")
        env["LD_PRELOAD"] += f" {preload}"
        return self.start_server(self.port, *command, env=env, host=host.removeprefix("::ffff:"))

    def client(self, chain, version=ssl.TLSVersion.TLSv1_3):
        context = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
        context.check_hostname, context.verify_mode = False, ssl.CERT_NONE
        context.maximum_version = version
        context.load_cert_chain(self.dir / chain, self.dir / "key")
        return context

    def visit(self, context, source, session=None, plain=None):
        """"admitted", "resumed" or "refused". The session is kept in self.session."""
        plain = plain or socket.create_connection((source if ":" in source else "127.0.0.1", self.port), 30,
                                                  (source, 0))
        try:
            with context.wrap_socket(plain, session=session) as secure:
                secure.sendall(b"GET / HTTP/1.0\r\n\r\n")
                answer = secure.recv(4096)
                self.session, resumed = secure.session, secure.session_reused
                while secure.recv(4096):
                    pass
        except OSError:
            return "refused"
        return "refused" if b" 200 " not in answer else "resumed" if resumed else "admitted"

    @for_each([
        (f"{server}_{name}", server, version) for server in SERVERS for name, version in VERSIONS.items()])
    def test_only_from_held_addresses_even_with_a_session(self, server, version):
        client = self.client("heir", version)
        self.serve(server, "no")
        self.assertEqual(self.visit(client, "127.0.0.4"), "admitted")
        self.assertEqual(self.visit(client, "127.0.0.6", self.session), "resumed")
        self.serve(server)
        self.assertEqual(self.visit(client, "127.0.0.4"), "admitted")
        session = self.session
        self.assertEqual(self.visit(client, "127.0.0.6", session), "refused")
        self.assert_logged('"CN=heir" at depth 0: does not hold 127.0.0.6, the address')
        self.assertEqual(self.visit(client, "127.0.0.5", session), "admitted")
        self.assertEqual(self.visit(self.client("plain.pem", version), "127.0.0.4"), "refused")

    def test_ipv6_and_mapped_addresses(self):
        if not has_ipv6():
            self.skipTest("needs IPv6 on loopback")
        self.serve("python", host="::1")
        self.assertEqual(self.visit(self.client("six"), "::1"), "admitted")
        self.assertEqual(self.visit(self.client("heir"), "::1"), "refused")
        self.serve("python", host="::ffff:127.0.0.1")
        self.assertEqual(self.visit(self.client("heir"), "127.0.0.4"), "admitted")
        self.assertEqual(self.visit(self.client("heir"), "127.0.0.6"), "refused")
        self.assert_logged("does not hold ::ffff:127.0.0.6")

    @for_each([("ipv4", "127.0.0.1"), ("mapped", "::ffff:127.0.0.1")])
    def test_an_address_with_a_safi_is_refused_with_the_reason(self, host):
        if ":" in host and not has_ipv6():
            self.skipTest("needs IPv6 on loopback")
        self.issue("anchor", None, "IPv4-SAFI:1:127.0.0.0/8")
        client = self.client(self.issue("unicast", "anchor", "IPv4-SAFI:1:127.0.0.4"))
        self.serve("python", host=host)
        self.assertEqual(self.visit(client, "127.0.0.4"), "refused")
        self.assert_logged("127.0.0.4, the address that the client connects from; "
                           "IPv4-SAFI:1 does not count as IPv4, because a SAFI makes a separate family")
        self.assertEqual(self.visit(client, "127.0.0.6"), "refused")
        self.assert_logged("127.0.0.6, the address that the client connects from\n")

    @for_each([("s_server", "s_server"), ("python", "python")])
    @unittest.skipIf(IS_MUSL, "needs a libc with symbol versions")
    def test_beside_the_libssl_of_another_openssl(self, server):
        """It has each function that we call, under another version."""
        wanted, _ = self.run_program("nm", "-u", BUILD / "tests/libwhole.a")
        self.write("other.c", 'const char *OpenSSL_version(int t) { return "OpenSSL 9"; }\n' + "".join(
            f"long {name}(void) {{ return 0; }}\n" for name in set(re.findall(r" (SSL_\w+)", wanted))))
        self.write("other.map", "OPENSSL_9 { global: *; };")
        self.run_program("sh", "-c", f"{CC} -shared -fPIC -Wl,--version-script=other.map other.c -o 9.so")
        self.serve(server, preload=self.dir / "9.so")
        self.assertEqual(self.visit(self.client("heir"), "127.0.0.4"), "admitted")
        self.assertEqual(self.visit(self.client("heir"), "127.0.0.6"), "refused")
        self.assert_logged("does not hold 127.0.0.6")

    def test_a_unix_socket_is_refused_with_the_reason(self):
        server = self.serve("nginx")
        path = str(self.dir / str(self.port))
        self.wait_for_listener(server, socket.AF_UNIX, path)
        with socket.socket(socket.AF_UNIX) as plain:
            plain.connect(path)
            self.assertEqual(self.visit(self.client("heir"), "", plain=plain), "refused")
        self.assert_logged("cannot check the client's address: the socket is neither IPv4 nor IPv6")

    def test_servers_and_files_are_verified_as_before(self):
        self.serve("s_server")
        self.openssl("s_client", "-connect", f"127.0.0.1:{self.port}", "-bind", "127.0.0.4:0", "-tls1_2",
                     "-cert", "heir.pem", "-cert_chain", "ca.pem", "-key", "key", "-CAfile", "anchor.pem",
                     "-verify_return_error", system="own.cnf")
        self.openssl("verify", "-CAfile", "anchor.pem", "-purpose", "sslclient", "plain.pem",
                     system="own.cnf")
        self.assertIn("ok      peer-address: yes", self.rfc3779("doctor", env=self.under("own.cnf"))[0])
