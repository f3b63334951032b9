"""Runs real programs in a scratch folder, with and without the provider."""
import os
import shutil
import socket
import subprocess
import sys
import tempfile
import time
import unittest
from pathlib import Path

OPENSSL = os.environ["RFC3779_OPENSSL"]
LIBDIR = os.environ["RFC3779_OPENSSL_LIBDIR"]
HAS_BUILTIN = os.environ["RFC3779_HAS_BUILTIN"] == "true"
READY_CONFIG = Path(os.environ["RFC3779_CONFIG"]).read_text()
BUILD = Path(os.environ["RFC3779_CONFIG"]).parent
IP, AS = "sbgp-ipAddrBlock", "sbgp-autonomousSysNum"
EXCESS = "claims more than its issuer holds: IPv6:2001:db8::/32"
CC = os.environ["RFC3779_CC"]
UNINSTRUMENTED = "needs a build without a sanitizer or coverage"

# A test that runs one of these is skipped where it is missing.
OPTIONAL_PROGRAMS = {"curl", "fort", "nginx", "node", "pki", "stunnel4"}

# The system's programs can be given another libcrypto 3 for their libc, but not 4. Node has its own built in.
IS_MUSL = b"ld-musl" in Path(os.environ["RFC3779_COMMAND"]).read_bytes()[:4096]
IS_SYSTEMS = LIBDIR.startswith("/usr/lib")
SUITS_SYSTEM = os.environ["RFC3779_OPENSSL_VERSION"].startswith("3.") and not IS_MUSL
UNSUITED = "needs an OpenSSL that the system's programs can load"
with_system_programs = unittest.skipUnless(SUITS_SYSTEM, UNSUITED)
with_system_openssl = unittest.skipUnless(IS_SYSTEMS, "needs the system's OpenSSL")
with_builtin = unittest.skipUnless(HAS_BUILTIN, "needs an OpenSSL with RFC 3779 code")

# curl hangs at its start under a preloaded ASan.
with_curl = unittest.skip(UNINSTRUMENTED) if os.environ["RFC3779_PRELOAD"] else with_system_programs
with_plain_build = unittest.skipIf(os.environ["RFC3779_INSTRUMENTED"] == "true", UNINSTRUMENTED)


def require(*programs):
    """Skips the test unless they are there. tests/count.py knows the reason by its first words."""
    for program in programs:
        if not shutil.which(program):
            raise unittest.SkipTest(f"needs the program {os.path.basename(program)}")


def require_if_optional(program):
    if program in OPTIONAL_PROGRAMS:
        require(program)


def include(role):
    return f".include {BUILD}/{role}.cnf\n"


def rows(table):
    lines = Path(os.environ["RFC3779_CASES"], table).read_text().splitlines()
    return [(line.split("\t") + [""])[:5] for line in lines[1:]]


def for_each(cases):
    """Makes a test of the method for each case. A case's first member is its name."""
    class Expander:
        def __init__(self, method):
            self.method = method

        def __set_name__(self, owner, name):
            for label, *case in cases:
                setattr(owner, f"{name}_{label}", lambda test, case=case: self.method(test, *case))
    return Expander


def seeds(usual):
    """Cases for a seeded test. `meson test NAME --test-args N` runs N seeds in place of the usual number."""
    return [(f"seed_{seed}", seed) for seed in range(int(sys.argv[2]) if sys.argv[2:] else usual)]


def extension_lines(resources):
    """Config lines for "IPv4:..., AS:..." or for "-"."""
    items = [item.strip() for item in resources.split(",") if item.strip() != "-"]
    numbers = [item for item in items if item.startswith(("AS", "RDI"))]
    addresses = [item for item in items if item not in numbers]
    return [f"{name} = critical, {', '.join(chosen)}"
            for name, chosen in ((IP, addresses), (AS, numbers)) if chosen]


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


class Case(unittest.TestCase):
    maxDiff = None

    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.dir = Path(scratch.name)
        self.openssl("genpkey", "-algorithm", "EC", "-pkeyopt", "group:P-256", "-out", "key")

    def write(self, name, content):
        path = self.dir / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return name

    def read(self, *names):
        return b"".join((self.dir / name).read_bytes() for name in names)

    def config(self, settings):
        """The ready config with these lines in place of its own setting."""
        return READY_CONFIG.replace("replace-builtin = yes", settings)

    def environment(self, settings):
        """For a program that was not built here. With settings of None it has no provider."""
        config = "[req]\ndistinguished_name = dn\n[dn]" if settings is None else self.config(settings)
        return self.under(self.write(f"openssl{hash(config):x}.cnf", config))

    def under(self, config):
        """The same, with this file as the system's config."""
        return dict(os.environ, OPENSSL_CONF=str(self.dir / config),
                    LD_LIBRARY_PATH=LIBDIR if SUITS_SYSTEM and not IS_SYSTEMS else "",
                    LD_PRELOAD=os.environ["RFC3779_PRELOAD"], ASAN_OPTIONS="detect_leaks=0")

    def run_program(self, *command, status=0, stdin=b"", **options):
        """Returns standard output and standard error as text. A status of None allows any."""
        require_if_optional(command[0])
        done = subprocess.run(command, cwd=self.dir, input=stdin, capture_output=True, timeout=400,
                              **options)
        out, err = (text.decode(errors="surrogateescape") for text in (done.stdout, done.stderr))
        self.assertNotRegex(err, "Sanitizer|runtime error")
        self.assertGreaterEqual(done.returncode, 0, err)
        if status is not None:
            self.assertEqual(done.returncode, status, (out + err)[-3000:])
        self.status = done.returncode
        return out, err

    def openssl(self, *args, settings="replace-builtin = yes", system=None, **options):
        env = self.under(system) if system else self.environment(settings)
        return self.run_program(OPENSSL, *args, env=env, **options)

    def x509(self, cert, *options, **settings):
        return self.openssl("x509", "-in", cert, "-noout", *options, **settings)[0]

    def rfc3779(self, *args, **options):
        return self.run_program(os.environ["RFC3779_COMMAND"], *args, **options)

    def issue(self, name, issuer, lines, subject=None):
        """Writes NAME.pem, a CA certificate with these config lines, whatever its issuer holds."""
        if isinstance(lines, str):
            lines = extension_lines(lines)
        self.write("issue.cnf", "\n".join(["[req]\ndistinguished_name = dn\n[dn]\n[ext]",
                                           "basicConstraints = critical, CA:true",
                                           "subjectKeyIdentifier = hash", *lines, ""]))
        signer = ["-CA", f"{issuer}.pem", "-CAkey", "key"] if issuer else []
        self.openssl("req", "-new", "-x509", "-key", "key", "-utf8", "-subj", f"/CN={subject or name}",
                     "-config", "issue.cnf", "-extensions", "ext", "-out", f"{name}.pem", *signer,
                     settings="replace-builtin = yes\nissuer-check = no")
        return f"{name}.pem"

    def issue_both_chains(self):
        """anchor -> ca -> good is valid. anchor -> greedy -> bad passes only OpenSSL's check."""
        self.issue("anchor", None, "127.0.0.0/8, AS64496-64511")
        self.issue("ca", "anchor", "127.0.0.0/24, AS:inherit")
        self.issue("greedy", "anchor", "127.0.0.0/24, 2001:db8::/32")
        self.issue("good", "ca", "127.0.0.1, AS64500")
        self.issue("bad", "greedy", "127.0.0.1")
        self.write("good.chain", self.read("good.pem", "ca.pem"))
        self.write("bad.chain", self.read("bad.pem", "greedy.pem"))

    def start(self, log_name, *command, **options):
        require_if_optional(command[0])
        with open(self.dir / log_name, "ab") as log:
            process = subprocess.Popen(command, cwd=self.dir, stdin=subprocess.DEVNULL, stdout=log,
                                       stderr=log, **options)
        self.addCleanup(process.wait)
        self.addCleanup(process.kill)
        return process

    def start_server(self, port, *command, host="127.0.0.1", **options):
        """Waits for that port alone. The server's messages go to server.log."""
        server = self.start("server.log", *command, **options)
        self.wait_for_listener(server, socket.AF_INET6 if ":" in host else socket.AF_INET, (host, port))
        return server

    def wait_for_listener(self, server, family, address):
        for _ in range(600):
            self.assertIsNone(server.poll(), self.read("server.log"))
            with socket.socket(family) as probe:
                if probe.connect_ex(address) == 0:
                    return
            time.sleep(0.05)
        self.fail("the server does not listen")

    def assert_logged(self, text, log="server.log"):
        for _ in range(200):
            if text.encode() in self.read(log):
                return
            time.sleep(0.05)
        self.fail(f"no {text!r} in {self.read(log)!r}")
