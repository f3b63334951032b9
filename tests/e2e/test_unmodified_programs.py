"""Unmodified programs accept a good chain, and refuse one that OpenSSL alone accepts."""
import os
import sys

import nginx
from example import check_example, talk
from harness import (EXCESS, HAS_BUILTIN, OPENSSL, Case, for_each, free_port, include, with_curl,
                     with_system_openssl, with_system_programs)

# Name, provider settings, chain, accepted. Without RFC 3779 code, OpenSSL alone accepts nothing.
TRIALS = [("good", "", "good", True), ("bad", "", "bad", False),
          ("bad_without_provider", None, "bad", HAS_BUILTIN)]

PYTHON_HANDSHAKE = """
import ssl, sys
server, client = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER), ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
server.load_cert_chain(sys.argv[1], "key")
client.check_hostname = False
client.load_verify_locations("anchor.pem")
up, down = ssl.MemoryBIO(), ssl.MemoryBIO()
for end in [client.wrap_bio(down, up), server.wrap_bio(up, down, server_side=True)] * 2:
    try:
        end.do_handshake()
        print("connected")
    except ssl.SSLWantReadError:
        pass
"""

NODE_HANDSHAKE = """
const tls = require("tls"), read = require("fs").readFileSync, key = read("key");
const server = tls.createServer({key, cert: read("anchor.pem"), ca: read("anchor.pem"),
                                 requestCert: true, rejectUnauthorized: false}, peer => {
    console.log(peer.authorized ? "admitted" : "refused");
    process.exit();
}).listen(0, "127.0.0.1", () => tls.connect({host: "127.0.0.1", port: server.address().port, key,
                                             cert: read(process.argv[1]), rejectUnauthorized: false}));
"""


class Programs(Case):
    def setUp(self):
        super().setUp()
        self.issue_both_chains()
        self.port = free_port()

    def s_server(self, settings, *options):
        self.start_server(self.port, OPENSSL, "s_server", "-accept", f"127.0.0.1:{self.port}", "-www", "-key",
                          "key", *options, env=self.environment(settings))

    @for_each(TRIALS)
    def test_s_client(self, settings, chain, accepted):
        self.s_server(None, "-cert", f"{chain}.pem", "-cert_chain", f"{chain}.chain")
        _, err = self.openssl("s_client", "-connect", f"127.0.0.1:{self.port}", "-CAfile", "anchor.pem",
                              "-verify_return_error", settings=settings, status=int(not accepted))
        self.assertEqual(EXCESS in err, not accepted and settings is not None, err)

    @for_each(TRIALS)
    def test_s_server(self, settings, chain, accepted):
        self.s_server(settings, "-cert", "anchor.pem", "-CAfile", "anchor.pem", "-Verify", "3",
                      "-verify_return_error")
        answer = talk(self, self.port, f"{chain}.chain", request=b"GET / HTTP/1.0\r\n\r\n")
        self.assertEqual("200 ok" in answer, accepted)
        if not accepted and settings is not None:
            self.assert_logged(EXCESS)

    @for_each(TRIALS)
    def test_cms(self, settings, chain, accepted):
        self.openssl("cms", "-sign", "-nodetach", "-signer", f"{chain}.pem", "-inkey", "key", "-certfile",
                     "ca.pem" if chain == "good" else "greedy.pem", "-out", "signed", stdin=b"hello")
        _, err = self.openssl("cms", "-verify", "-in", "signed", "-CAfile", "anchor.pem", settings=settings,
                              status=0 if accepted else 4)
        self.assertEqual(EXCESS in err, not accepted and settings is not None, err)

    @for_each(TRIALS)
    @with_system_programs
    def test_python(self, settings, chain, accepted):
        out, err = self.run_program(sys.executable, "-c", PYTHON_HANDSHAKE, f"{chain}.chain",
                                    env=self.environment(settings), status=int(not accepted))
        self.assertEqual(out.count("connected"), 2 * accepted)
        self.assertEqual("RFC 3779 resource not subset" in err, not accepted and settings is not None)

    @for_each(TRIALS)
    @with_system_programs
    def test_nginx(self, settings, chain, accepted):
        self.write("nginx.conf",
                   nginx.config(f"listen 127.0.0.1:{self.port} ssl; location / {{ return 204; }}"))
        self.start_server(self.port, "nginx", "-p", self.dir, "-c", "nginx.conf",
                          env=self.environment(settings))
        answer = talk(self, self.port, f"{chain}.chain", request=b"GET / HTTP/1.0\r\n\r\n")
        self.assertIn("HTTP/1.1 204" if accepted else "HTTP/1.1 400", answer)
        if not accepted and settings is not None:
            self.assert_logged("RFC 3779 resource not subset")

    def logging_config(self):
        return self.under(self.write("server.cnf", include("verify") + "rfc3779_verify::log = stderr"))

    @with_system_openssl
    def test_node(self):
        def outcome(chain, env):
            return self.run_program("node", "-e", NODE_HANDSHAKE, chain, env=env)

        self.assertEqual(outcome("good.chain", self.logging_config()), ("admitted\n", ""))
        self.assertEqual(outcome("bad.chain", self.environment(None))[0], "admitted\n")
        out, err = outcome("bad.chain", self.logging_config())
        self.assertEqual(out, "refused\n")
        self.assertRegex(err, f'^rfc3779: bad chain for "CN=bad": .*{EXCESS}.*\n$')

    @for_each([("good", "ca", True), ("bad", "greedy", False)])
    @with_curl
    def test_curl(self, issuer, accepted):
        self.issue("server", issuer, ["subjectAltName = IP:127.0.0.1", "sbgp-ipAddrBlock = 127.0.0.1"])
        self.s_server(None, "-cert", "server.pem", "-cert_chain", f"{issuer}.pem")
        _, err = self.run_program("curl", "-qsS", "--noproxy", "*", "--cacert", "anchor.pem",
                                  f"https://127.0.0.1:{self.port}/", env=self.logging_config(), status=None)
        self.assertEqual((self.status == 0, EXCESS not in err), (accepted, accepted), err)

    def test_example_server(self):
        check_example(self, os.environ["RFC3779_EXAMPLE"])
