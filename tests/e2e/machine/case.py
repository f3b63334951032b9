"""A private machine for each test, on which the plugin and Debian's servers are installed.

It is the host seen through mount, process and network namespaces of its own. What is written to its /etc,
/usr and /var is lost with it, its only interface is loopback, and its processes end with the test.
"""
import functools
import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

from debian_servers import PROGRAMS, UNPACKED
from harness import BUILD, LIBDIR, Case, with_plain_build, with_system_openssl
from machine.systemctl import PATH

HERE = Path(__file__).resolve().parent
UNSHARE = ["unshare", "--mount", "--net", "--ipc", "--pid", "--fork", "--kill-child", "--mount-proc"]
PYTHON = [sys.executable, "-IS"]
BUILT_MODULE = Path(os.environ["RFC3779_MODULE"])
MODULE = f"{LIBDIR}/ossl-modules/rfc3779.so"


@functools.cache
def obstacle():
    """Why there can be no private machine here, or None."""
    if not re.search("VERSION_CODENAME=(bookworm|trixie)", Path("/etc/os-release").read_text()):
        return "needs the servers of Debian 12 or 13"
    if os.geteuid() != 0:
        return "needs root, as the servers change their user"
    if not UNPACKED:
        return "needs the programs of Debian's servers"
    with tempfile.TemporaryDirectory() as folder:
        trial = subprocess.run(
            [*UNSHARE, "sh", "-ec", 'mount -t tmpfs tmpfs "$0"; cd "$0"; mkdir new work; cp -a /dev/null .; '
             "mount -t overlay -o lowerdir=/etc,upperdir=new,workdir=work overlay /etc", folder],
            capture_output=True, text=True)
    return f"needs namespaces and overlays: {' '.join(trial.stderr.split())}" if trial.returncode else None


@with_system_openssl
@with_plain_build
class OnMachine(Case):
    """Servers that clear their environment would lose ASan's runtime, and their users cannot write counts."""

    def setUp(self):
        if obstacle():
            self.skipTest(obstacle())
        super().setUp()
        self.boot()
        self.install_plugin()
        self.sh("install /dev/stdin /usr/local/bin/systemctl",
                stdin=f'#!/bin/sh\nexec {" ".join(PYTHON)} {HERE}/systemctl.py "$@"'.encode())

    def boot(self):
        self.init = subprocess.Popen(
            [*UNSHARE, HERE / "boot", self.dir / "changes", PROGRAMS, *PYTHON, HERE / "init.py"],
            stdin=subprocess.PIPE, stdout=subprocess.PIPE, env={"PATH": PATH}, umask=0o022)
        self.addCleanup(self.init.communicate)
        self.assertEqual(self.init.stdout.readline(), b"ready\n")

    def install_plugin(self):
        """It replaces any that the host has. A server's user may be unable to read the build folder."""
        self.sh("rm -f /usr/share/rfc3779/verify.cnf\n"
                "rm -f /usr/local/bin/rfc3779 /usr/local/lib/*/librfc3779.so.1\n"
                "sed -i /rfc3779/d /etc/ssl/openssl.cnf\n"
                f"install -D {BUILT_MODULE} {MODULE}\n"
                f"install {BUILD}/ossl_ext/librfc3779.so.1 {LIBDIR}\n"
                f"install {os.environ['RFC3779_COMMAND']} /usr/bin")
        self.append("/usr/share/rfc3779/verify.cnf",
                    (BUILD / "verify.cnf").read_text().replace(str(BUILT_MODULE), MODULE))

    def sh(self, script, **options):
        """Runs it on the machine as root, in the scratch folder, and returns all that it prints."""
        spaces = f"/proc/{self.init.pid}/ns"
        return self.run_program(
            "nsenter", f"--mount={spaces}/mnt", f"--net={spaces}/net", f"--ipc={spaces}/ipc",
            f"--pid={spaces}/pid_for_children", "sh", "-ec", f"exec 2>&1; cd {self.dir}\n{script}",
            env={"PATH": PATH}, umask=0o022, **options)[0]

    def append(self, path, text):
        self.sh(f"mkdir -p $(dirname {path}); cat >>{path}", stdin=text.encode())

    def flush_syslog(self):
        self.sh("mark=$(cat /proc/sys/kernel/random/uuid); logger $mark\n"
                "until grep -q $mark /var/log/syslog; do sleep 0.02; done")

    def logs_with(self, text):
        return set(self.sh("grep -rlFf - /var/log || true", stdin=text.encode()).split())
