"""The example daemon, with clients that resume sessions, change the server's name, and outlast a reload."""
import os
import signal
import socket
import ssl

from harness import EXCESS, OPENSSL, Case, for_each, free_port

WAYS = [("tls12_ticket", ssl.TLSVersion.TLSv1_2, 0), ("tls12_id", ssl.TLSVersion.TLSv1_2, ssl.OP_NO_TICKET),
        ("tls13", ssl.TLSVersion.TLSv1_3, 0)]
REVOKING = "[ca]\ndefault_ca = own\n[own]\ndatabase = index\ndefault_md = sha256\ndefault_crl_days = 9\n"


def every_other_number(count):
    return ", ".join(f"AS{100000 + 2 * step}" for step in range(count))


class Daemon(Case):
    def setUp(self):
        super().setUp()
        self.issue_both_chains()
        self.issue("other", None, "127.0.0.0/8, AS0-4294967295")
        for site, anchor in ("east", "anchor.pem"), ("west", "other.pem"):
            self.write(f"{site}/server.pem", self.read(anchor, "key"))
            self.write(f"{site}/anchor.pem", self.read(anchor))
            self.write(f"{site}/anchor.constraints", "")
        self.port = free_port()
        self.start_server(self.port, os.environ["RFC3779_DAEMON"], str(self.port), "east", "west")

    def start(self, *args, **options):
        self.daemon = super().start(*args, **options)
        return self.daemon

    def reload(self):
        self.daemon.send_signal(signal.SIGHUP)

    def become(self, chain, version, options):
        self.context = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
        self.context.check_hostname, self.context.verify_mode = False, ssl.CERT_NONE
        self.context.maximum_version = version
        self.context.options |= options
        self.context.load_cert_chain(self.dir / chain, self.dir / "key")

    def visit(self, session=None, site="east", source="127.0.0.1", number=64500):
        """Returns the answer, and whether the session was resumed. It is kept in self.session."""
        with socket.create_connection(("127.0.0.1", self.port), 60, (source, 0)) as plain:
            try:
                with self.context.wrap_socket(plain, server_hostname=site, session=session) as secure:
                    secure.sendall(b"%d\n" % number)
                    answer = secure.recv(99).decode().strip()
                    self.session = secure.session
                    return (answer or "refused") + ", resumed" * secure.session_reused
            except (ssl.SSLError, ConnectionError):
                return "refused"

    def first_session(self, version, options):
        self.become("good.chain", version, options)
        self.assertEqual(self.visit(), "welcome")
        session = self.session
        self.assertEqual(session.has_ticket, options != ssl.OP_NO_TICKET)
        self.assertEqual(self.visit(session), "welcome, resumed")
        return session

    def publish_crl(self, *revoked):
        self.write("revoking.cnf", REVOKING)
        self.write("index", "")
        authority = "ca", "-config", "revoking.cnf", "-cert", "ca.pem", "-keyfile", "key"
        for cert in revoked:
            self.openssl(*authority, "-revoke", cert)
        self.openssl(*authority, "-gencrl", "-out", "east/crls.pem")
        self.reload()

    @for_each(WAYS)
    def test_authorises_by_address_and_number(self, *way):
        for session, resumed in (None, ""), (self.first_session(*way), ", resumed"):
            self.assertEqual(self.visit(session, source="127.0.0.2"), "go away" + resumed)
            self.assertEqual(self.visit(session, number=64501), "go away" + resumed)
            self.assertEqual(self.visit(session, number=64500 + 2**32), "go away" + resumed)
            self.assertEqual(self.visit(session, site="EAST"), "welcome" + resumed)
        self.become("bad.chain", *way)
        self.assertEqual(self.visit(), "refused")
        self.assert_logged(EXCESS)

    @for_each(WAYS)
    def test_a_session_gains_nothing_under_another_name(self, *way):
        session = self.first_session(*way)
        for site in "west", "eas", "eastern", None:
            self.assertEqual(self.visit(session, site), "refused")
        self.become(self.issue("westerner", "other", "127.0.0.1, AS64500"), *way)
        self.assertEqual(self.visit(site="west"), "welcome")
        self.assertEqual(self.visit(self.session, site="west"), "welcome, resumed")
        self.assertEqual(self.visit(self.session), "refused")

    @for_each(WAYS)
    def test_a_set_that_is_too_large_takes_a_full_handshake(self, *way):
        """The heir's set would not fit in any ticket."""
        self.issue("rich", "other", f"127.0.0.1, {every_other_number(9000)}")
        self.issue("heir", "rich", "IPv4:inherit, AS:inherit")
        self.write("heir.chain", self.read("heir.pem", "rich.pem"))
        for chain in "heir.chain", self.issue("lister", "other", f"127.0.0.1, {every_other_number(500)}"):
            self.become(chain, *way)
            self.assertEqual(self.visit(site="west", number=100002), "welcome")
            self.assertEqual(self.visit(self.session, "west", number=100002), "welcome")
            self.assertEqual(self.visit(self.session, "west", number=100001), "go away")

    @for_each(WAYS)
    def test_libssl_makes_no_ticket_for_a_certificate_of_over_64_kib(self, version, options):
        self.become(self.issue("giant", "other", f"127.0.0.1, {every_other_number(14000)}"), version, options)
        self.assertEqual(self.visit(site="west", number=100002), "welcome" if options else "refused")

    @for_each(WAYS)
    def test_a_session_does_not_outlast_a_revocation(self, *way):
        self.publish_crl()
        session = self.first_session(*way)
        self.publish_crl("good.pem")
        self.assertEqual(self.visit(session), "refused")
        self.assert_logged("refused: certificate revoked")

    @for_each(WAYS)
    def test_a_session_does_not_outlast_a_new_constraint(self, *way):
        session = self.first_session(*way)
        self.write("east/anchor.constraints", "deny 64500")
        self.reload()
        self.assertEqual(self.visit(session), "refused")
        self.assert_logged("lists what anchor.constraints rules out: AS:64500")

    def test_a_certificate_among_the_crls_is_no_anchor(self):
        self.publish_crl()
        self.write("east/crls.pem", self.read("east/crls.pem", "other.pem"))
        self.reload()
        self.first_session(*WAYS[2][1:])
        self.become(self.issue("westerner", "other", "127.0.0.1, AS64500"), *WAYS[2][1:])
        self.assertEqual(self.visit(), "refused")

    @for_each([("constraints", "anchor.constraints", "is not allow"), ("crls", "crls.pem", "cannot load")])
    def test_a_bad_reload_closes_the_site_until_a_good_one(self, file, cause):
        session = self.first_session(*WAYS[2][1:])
        self.write(f"east/{file}", "junk")
        self.reload()
        self.assertEqual(self.visit(session), "refused")
        self.assertRegex(self.read("server.log").decode(), f"east is closed: .*{cause}")
        self.write("east/anchor.constraints", "")
        self.publish_crl()
        self.assertEqual(self.visit(session), "welcome")

    @for_each([("tls12", "-tls1_2"), ("tls13", "-tls1_3")])
    def test_s_client_resumes_and_gets_no_new_ticket(self, version):
        def visit(*options):
            return self.run_program(
                OPENSSL, "s_client", "-connect", f"127.0.0.1:{self.port}", "-servername", "east", version,
                "-ign_eof", "-msg", *options, stdin=b"64500\n", env=self.environment(None))[0]

        first = visit("-cert", "good.pem", "-cert_chain", "ca.pem", "-key", "key", "-sess_out", "session")
        self.assertRegex(first, "(?s)NewSessionTicket.*welcome")
        second = visit("-sess_in", "session")
        self.assertRegex(second, "(?s)Reused, .*welcome")
        self.assertNotIn("NewSessionTicket", second)
