"""Checks on the example server, which is also built against installed copies of the library."""
import socket
import ssl

from harness import EXCESS, free_port


def talk(case, port, chain, source="127.0.0.1", request=b""):
    """What a TLS server on loopback says to a client with that chain; "" if it hangs up."""
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
    context.check_hostname = False
    context.verify_mode = ssl.CERT_NONE
    context.load_cert_chain(case.dir / chain, case.dir / "key")
    with socket.create_connection(("127.0.0.1", port), 30, (source, 0)) as plain:
        try:
            with context.wrap_socket(plain) as secure:
                if request:
                    secure.sendall(request)
                return secure.recv(4096).decode()
        except (ssl.SSLError, ConnectionError):
            return ""


def check_example(case, program, **options):
    port = free_port()
    case.start_server(port, program, "anchor.pem", "key", "anchor.pem", str(port), **options)
    case.assertEqual(talk(case, port, "good.chain"), "welcome\n")
    case.assertEqual(talk(case, port, "good.chain", source="127.0.0.2"), "go away\n")
    case.assertEqual(talk(case, port, "bad.chain"), "")
    case.assert_logged(EXCESS)
