"""What the command reads, how it copes with many files, and what reaches a terminal."""
import base64
import json
import os
import pty
import resource
import shlex
import stat
import subprocess
import unittest

from der import element, integer, octets, oid, sequence, tagged
from harness import IP, READY_CONFIG, UNINSTRUMENTED, Case, for_each
from pki import Cert, Party, end_entity
from rpki import Repository, extension, name_of

COMMAND = os.environ["RFC3779_COMMAND"]
SANITIZED = os.environ["RFC3779_PRELOAD"] != ""


class Inputs(Case):
    def setUp(self):
        super().setUp()
        self.issue("x", None, "10/8")
        self.openssl("x509", "-in", "x.pem", "-outform", "der", "-out", "x.der")

    def assert_shows(self, *args, **options):
        lines = self.rfc3779("show", "-json", *args, **options)[0].splitlines()
        self.assertEqual([json.loads(line)["resources"] for line in lines], [{"IPv4": ["10.0.0.0/8"]}])

    def test_standard_input(self):
        self.assert_shows("-", stdin=self.read("x.der"))
        self.assert_shows("-", stdin=self.read("key", "x.pem"))

    def in_shell(self, line, **options):
        """The line calls the command as `run`, which ends with status 124 if it waits."""
        run = f'run() {{ timeout 60 {shlex.quote(COMMAND)} "$@"; }}'
        return self.run_program("bash", "-c", f"{run}; {line}", **options)

    @for_each([("standard_input", "stream | run verify -CAfile x.pem -"),
               ("named_pipe", "mkfifo pipe; stream >pipe 2>&- & run verify -CAfile x.pem pipe"),
               ("under_two_names", "stream | run verify -CAfile x.pem -untrusted /dev/stdin -"),
               ("given_twice", "stream | run lint - -")])
    def test_no_part_of_a_stream_over_the_limit_is_judged(self, line):
        out, err = self.in_shell(f"stream() {{ yes text | head -c 257M; cat x.pem; }}; {line}", status=2)
        self.assertIn("is larger than the limit", err)
        self.assertNotIn("OK", out)

    @for_each([("show", "show -jobs 4 - /dev/stdin - /dev/fd/0", "\n1200 ok, 0 invalid, 0 unreadable"),
               ("verify", "verify -CAfile /dev/stdin - x.pem", "\n301 ok, 0 invalid, 0 unreadable")])
    def test_each_name_of_a_stream_gives_all_of_it(self, arguments, says):
        self.assertIn(says, self.rfc3779(*arguments.split(), stdin=self.read("x.pem") * 300)[0])

    def test_a_named_pipe_is_opened_once(self):
        self.assertEqual(self.in_shell("mkfifo pipe; cat x.pem >pipe & run diff pipe ./pipe"), ("", ""))
        self.in_shell("mkfifo gone; { rm gone; cat x.pem; } >gone & run verify -CAfile x.pem gone")

    def test_doctor_judges_the_config_in_a_pipe(self):
        doctor = "doctor", "-config", "/dev/stdin"
        env = self.under(self.write("empty.cnf", ""))
        self.rfc3779(*doctor, stdin=READY_CONFIG.encode(), env=env)
        out, _ = self.rfc3779(*doctor, stdin=b"a = b\n[c\n", env=env, status=1)
        self.assertIn("cannot read /dev/stdin, line 2", out)

    @for_each([
        ("crlf_bom", lambda pem: pem.replace("\n", "\r\n").encode("utf-8-sig")),
        ("utf16", lambda pem: pem.encode("utf-16")),
        ("in_a_letter", lambda pem: f"Dear Zoë,\nhere: {pem.strip()} Regards".encode("cp1252")),
        ("indented", lambda pem: "cert: |\n  " + pem.replace("\n", "\n  ")),
    ])
    def test_pem(self, change):
        self.assert_shows(self.write("changed", change(self.read("x.pem").decode())))

    @for_each([
        ("request", f"req -new -key key -subj /CN=x -addext {IP}=10/8"),
        ("request_der", f"req -new -key key -subj /CN=x -addext {IP}=10/8 -outform der"),
        ("trusted", "x509 -in x.pem -addtrust serverAuth"),
        ("cms_pem", "cms -sign -signer x.pem -inkey key -in key -outform pem"),
        ("cms_ber", "cms -sign -stream -nodetach -keyid -signer x.pem -inkey key -in key -outform der "
                    "-certfile other.pem"),
        ("certs_only", "crl2pkcs7 -nocrl -certfile x.pem"),
    ])
    def test_kind(self, command):
        self.openssl("req", "-x509", "-newkey", "ed25519", "-nodes", "-keyout", "other.key",
                     "-subj", "/CN=other", "-out", "other.pem")
        self.openssl(*command.split(), "-out", "made")
        self.assert_shows("made")

    @for_each([
        ("cut_der", lambda der, pem: der[:100], "damaged or cut short"),
        ("trailing_der", lambda der, pem: der + b"junk", "damaged or cut short"),
        ("cut_pem", lambda der, pem: pem + pem[:200], "PEM block 2 (CERTIFICATE) has no END line"),
        ("not_base64", lambda der, pem: pem.replace(b"MII", b"M*I", 1), "is not base64"),
        ("empty", lambda der, pem: b"", "is empty"),
    ])
    def test_damaged(self, change, says):
        self.write("damaged", change(self.read("x.der"), self.read("x.pem")))
        self.assertIn(says, self.rfc3779("show", "damaged", status=2)[1])

    def test_pkcs12(self):
        self.openssl("pkcs12", "-export", "-in", "x.pem", "-inkey", "key", "-passout", "pass:x",
                     "-out", "x.p12")
        for command in ("show", "encode"):
            self.assertIn("is a PKCS #12 file", self.rfc3779(command, "x.p12", status=2)[1])

    def test_folder(self):
        self.write("index", "")
        self.write("ca.cnf", "[ca]\ndefault_ca = own\n[own]\ndatabase = index\ndefault_md = sha256")
        self.openssl("ca", "-gencrl", "-config", "ca.cnf", "-cert", "x.pem", "-keyfile", "key",
                     "-crldays", "1", "-out", "crl")
        crl = base64.b64decode(b"".join(self.read("crl").splitlines()[1:-1]))
        for name, content in {"a.cer": b"<html>", "b/c": self.read("x.der"), "b/d.crl": crl,
                              "e.pem": self.read("key"), "f.txt": b"hello", "g": self.read("x.pem")
                              }.items():
            self.write(f"tree/{name}", content)
        os.symlink("..", self.dir / "tree/b/loop")
        os.mkfifo(self.dir / "tree/pipe")
        out, err = self.rfc3779("show", "tree/", status=2)
        self.assertEqual(out, "tree/b/c: 1 IPv4\ntree/g: 1 IPv4\n"
                              "2 ok, 0 invalid, 1 unreadable, 3 passed over\n")
        self.assertRegex(err, "^rfc3779: tree/a.cer: holds no certificate.*\n$")
        lines = self.rfc3779("lint", "-json", "tree", status=2)[0].splitlines()
        self.assertEqual([json.loads(line)["status"] for line in lines], ["unreadable", "ok", "ok"])
        (self.dir / "void").mkdir()
        self.assertIn("no certificate was found", self.rfc3779("show", "void", status=2)[1])

    @for_each([
        ("pipe", os.mkfifo, "is not a regular file"),
        ("socket", lambda path: os.mknod(path, stat.S_IFSOCK | 0o600), "is not a regular file"),
        ("device", lambda path: path.symlink_to("/dev/null"), "is not a regular file"),
        ("folder", os.mkdir, "is not a regular file"),
        ("link_to_a_folder", lambda path: path.symlink_to("."), "is not a regular file"),
        ("dangling_link", lambda path: path.symlink_to("gone"), "No such file or directory"),
        ("link_loop", lambda path: path.symlink_to(path.name), "ymbolic link"),
    ])
    def test_no_regular_file_under_an_objects_name(self, make, says):
        self.write("tree/x.cer", self.read("x.der"))
        verify = "verify -CAfile x.pem"
        for name in "a.cer", "a.crl", "a.ROA", "a.pem", "0123abcd.r0":
            make(self.dir / "tree" / name)
            for line, status in [("show tree", 2), ("lint tree", 2), (f"{verify} tree", 2),
                                 (f"{verify} -untrusted tree x.pem", 0),
                                 ("verify -CAfile tree x.pem", 2 if name != "a.ROA" else None)]:
                err = self.in_shell(f"run {line}", status=status)[1]
                self.assertRegex(err, rf"\Arfc3779: tree/{name}: .*{says}.*\n\Z")
            os.renames(self.dir / "tree" / name, self.dir / "done" / name)

    def test_a_folder_is_entered_whatever_its_name(self):
        for folder in "a.cer", "www.crl.example":
            self.write(f"tree/{folder}/x", self.read("x.der"))
        self.assertEqual(self.rfc3779("show", "tree", status=2), (
            "tree/a.cer/x: 1 IPv4\ntree/www.crl.example/x: 1 IPv4\n"
            "2 ok, 0 invalid, 1 unreadable, 0 passed over\n", "rfc3779: tree/a.cer: is not a regular file\n"))
        self.assert_shows("tree/a.cer")

    def test_names_stay_text(self):
        self.issue("y", None, "10/8", subject="Zoë\x1b[2J\u009b\u202e")
        name = os.fsdecode(b"a\n\x1b\x7f\xff\xc3\xa9.pem")
        self.write(name, self.read("y.pem"))
        for command in (["show"], ["show", "-config", "x.pem"], ["lint"], ["show", "-json"],
                        ["verify", "-CAfile", "x.pem"], ["show", name + "?"]):
            for line in "".join(self.rfc3779(*command, name, status=None)).split("\n"):
                self.assertTrue(line.isprintable(), repr(line))
        result = json.loads(self.rfc3779("show", "-json", name)[0])
        self.assertEqual(result["file"], "a\n\x1b\x7f\\xffé.pem")
        self.assertIn("Zoë", result["subject"])

    def on_terminal(self, *args, **variables):
        near, far = pty.openpty()
        subprocess.run([COMMAND, *args], cwd=self.dir, stdout=far, stderr=far, check=True,
                       env={**os.environ, "TERM": "xterm", "NO_COLOR": "", **variables})
        os.close(far)
        seen = b""
        with open(near, "rb", buffering=0) as screen, self.assertRaises(OSError):
            while chunk := screen.read(4096):
                seen += chunk
            raise OSError("end of output")
        return seen.decode()

    def test_colour_and_progress_only_on_a_terminal(self):
        self.assertRegex(self.on_terminal("lint", "x.pem", "x.der"), r"\x1b\[32mOK(.|\n)*\] 1/2 files")
        self.assertNotIn("\x1b", self.on_terminal("lint", "x.pem", NO_COLOR="1"))
        self.assertNotRegex("".join(self.rfc3779("lint", "x.pem", "x.der")), "[\x1b\r]")

    def test_a_full_disk_is_an_error(self):
        with open("/dev/full", "w") as full:
            done = subprocess.run([COMMAND, "show", self.dir / "x.pem"], stdout=full,
                                  stderr=subprocess.PIPE)
        self.assertEqual(done.returncode, 2)
        self.assertIn(b"cannot write", done.stderr)

    def capped(self, mebibytes, *args, **options):
        if SANITIZED:
            raise unittest.SkipTest(UNINSTRUMENTED)  # A sanitizer needs more address space.
        cap = (mebibytes << 20,) * 2
        return self.rfc3779(*args, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_DATA, cap),
                            **options)

    def test_many_files_in_little_memory(self):
        (self.dir / "many").mkdir()
        for number in range(20000):
            os.link(self.dir / "x.der", self.dir / f"many/{number}")
        out, _ = self.capped(4, "verify", "-jobs", "2", "-CAfile", "x.pem", "many")
        self.assertTrue(out.endswith("\n20000 ok, 0 invalid, 0 unreadable, 0 passed over\n"))
        names = [line.split(":")[0] for line in out.splitlines()[:20000]]
        self.assertTrue(names == sorted(names))

    def test_limits_under_a_memory_cap(self):
        numbers = "\n".join(map(str, range(0, 2000000, 2)))
        self.assertEqual(self.capped(256, "encode", self.write("million", numbers))[0].count("AS:"),
                         1000000)
        self.assertIn("line 2000001, column 1: the list has more than the limit",
                      self.capped(128, "encode", self.write("more", "1\n" * 3000000), status=2)[1])
        with open(self.dir / "huge", "wb") as huge:
            huge.truncate(1 << 32)
        self.assertIn("larger than the limit", self.capped(16, "encode", "huge", status=2)[1])
        self.assertIn("out of memory", self.capped(16, "encode", "million", status=2)[1])

    def test_too_many_entries_under_a_memory_cap(self):
        der = b"".join(b"\2\3" + (0x10000 + 2 * n).to_bytes(3, "big") for n in range(2000001))
        for tag in b"\x30\xa0\x30":
            der = bytes([tag, 0x83]) + len(der).to_bytes(3, "big") + der
        self.issue("big", None, [f"sbgp-autonomousSysNumv2 = DER:{der.hex()}"])
        self.assertIn("limit of 2000000 entries", self.capped(160, "show", "big.pem", status=1)[0])

    @for_each([("ca", "ca"), ("signer", "signer"), ("request", "request")])
    def test_an_extension_over_the_limit_is_not_decoded(self, kind):
        """libcrypto would take more than 2 GB for these 22 million prefixes."""
        blocks = sequence(sequence(octets(b"\0\1"), sequence(b"\3\1\0" * (2**26 // 3))))
        root, more = Party("root"), [extension("1.3.6.1.5.5.7.1.7", blocks, True)]
        if kind == "ca":
            der = Cert(Party("big"), root, "", more=more).der
        elif kind == "signer":
            der = Repository(self.dir).anchor("ta", "AS1").signed("x", "1.2.3", b"x", "", more=more)
        else:
            asked = sequence(oid("1.2.840.113549.1.9.14"), element(0x31, sequence(*more)))
            der = root.seal(integer(0), name_of("big"), root.key.public_info, tagged(0, asked))
        big = self.write("cas/big", der)
        verify = ["verify", "-CAfile", self.write("cas/root", Cert(root).der)]
        for command in ["show"], ["lint"], verify, [*verify, "-issuer", "cas/root"]:
            self.assertIn("has an extension that is larger than the limit of 67108864 bytes",
                          self.capped(700, *command, big, status=2)[1])
        self.capped(700, *verify, "-untrusted", "cas", self.write("leaf", end_entity("leaf", root).der))
