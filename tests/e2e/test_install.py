"""Installs outside the checkout in each supported way, and does the main job from there."""
import json
import os
import re
import shutil
import unittest
from fnmatch import fnmatch
from pathlib import Path

from example import check_example, talk
from harness import (CC, EXCESS, IS_MUSL, LIBDIR, OPENSSL, Case, for_each, free_port, require,
                     with_plain_build, with_system_openssl)

SOURCE = Path(__file__).resolve().parents[2]
CONSUMER = """project('consumer', 'c')
{}
executable('tls_server', 'tls_server.c', dependencies: [rfc3779, dependency('libssl')])
"""
with_static_openssl = unittest.skipUnless(os.environ["RFC3779_HAS_STATIC_OPENSSL"] == "true",
                                          "needs a static libcrypto that links")


def in_manual(language):
    return re.search(rf"```{language}\n(.*?)```", (SOURCE / "docs/enforcement.md").read_text(), re.S)[1]


def what_builds_have_left(folder, names):
    patterns = {SOURCE: ["build*", "obj-*", ".git"],
                SOURCE / "debian": ["tmp", "rfc3779", "librfc3779-1", "librfc3779-dev", ".debhelper"]}
    return [name for name in names if any(fnmatch(name, each) for each in patterns.get(Path(folder), []))]


@with_plain_build
class Install(Case):
    """These make builds of their own, so an instrumented build would only repeat them."""

    def setUp(self):
        super().setUp()
        self.issue_both_chains()
        shutil.copytree(SOURCE, self.dir / "source", ignore=what_builds_have_left)
        self.env = {name: value for name, value in os.environ.items()
                    if not name.startswith(("GIT_", "LD_", "MESON"))}
        self.env.update(PKG_CONFIG_PATH=f"{LIBDIR}/pkgconfig", CC=CC)

    def commit_source(self):
        require("git")
        self.sh("cd source && git init -q && git add -A && "
                "git -c user.name=test -c user.email=test@example.org commit -qm snapshot")

    def sh(self, script, status=0):
        return "".join(self.run_program("sh", "-ec", script, env=self.env, status=status))

    def check_main_job(self, config, command):
        verify = f"OPENSSL_CONF={config} {OPENSSL} verify -CAfile anchor.pem -untrusted"
        self.sh(f"{verify} ca.pem good.pem")
        self.assertIn(EXCESS, self.sh(f"{verify} greedy.pem bad.pem", status=2))
        self.assertIn("EXCESS", self.sh(f"{command} verify -CAfile anchor.pem bad.chain", status=1))

    def exports(self, path):
        lines = self.sh(f"nm -D --defined-only {path}").splitlines()
        return {line.split()[2] for line in lines if line.split()[1] != "A"}

    def check_interface(self, prefix):
        headers = sorted((prefix / "include/rfc3779").glob("*.h"))
        code = re.sub(r"/\*.*?\*/|typedef void[^;]*;", "", "".join(map(Path.read_text, headers)),
                      flags=re.S)
        declared = set(re.findall(r"\b(rfc3779_\w+)\(", code))
        self.assertEqual({name.split("@@RFC3779_1.")[0]
                          for name in self.exports(prefix / "lib/librfc3779.so.1")}, declared)
        self.assertEqual(self.exports(prefix / "lib/modules/rfc3779.so"), {"OSSL_provider_init"})
        manual = (prefix / "share/man/man3/rfc3779.3").read_text()
        self.assertEqual(set(re.findall(r"^\.SS (rfc3779_\w+)\(\)", manual, re.M)), declared)
        self.check_synopsis(manual, declared)
        self.assertEqual({page.name for page in prefix.glob("share/man/*/*") if page.exists()},
                         {"rfc3779.1", "rfc3779.3", "provider-rfc3779.7", "rfc3779-lists.7",
                          *(f"{f}.3" for f in declared)})
        for header in headers:
            for compiler in ("cc -std=c11 -x c", "c++ -x c++"):
                self.sh(f"{compiler} -Wall -Wextra -pedantic -Werror -fsyntax-only -I{prefix}/include "
                        f"$(pkg-config --cflags libcrypto | sed 's/^-I/-isystem/') "
                        f"-include {header} /dev/null")

    def build_manuals_examples(self, prefix):
        page = (prefix / "share/man/man3/rfc3779_set_from_text.3").read_text()
        for escape, character in (r"\-", "-"), (r"\(aq", "'"), (r"\e", "\\"):
            page = page.replace(escape, character)
        blocks = re.findall(r"^\.EX\n(.*?)\n\.EE", page, re.M | re.S)
        for program, build in zip(blocks[::2], blocks[1::2]):
            self.write(re.search(r"\w+\.c", build)[0], program)
            self.sh(f"{build.replace('cc ', CC + ' ', 1)} -Wl,-rpath,{prefix}/lib:{LIBDIR}")

    def check_manuals_examples(self):
        self.assertEqual(self.sh("./sets").splitlines(),
                         ["IPv4 192.0.2.64/26", "IPv4 192.0.2.128/26", "IPv4 192.0.2.192/29",
                          "IPv6 2001:db8::/32", "AS 64496-64511"])
        verify = "OPENSSL_CONF=/dev/null ./verify_chain"
        self.assertEqual(self.sh(f"{verify} anchor.pem good.chain"), "IPv4:127.0.0.1/32, AS:64500\n")
        self.assertEqual(self.sh(f"{verify} anchor.pem ca.pem"), "IPv4:127.0.0.0/24, AS:64496-64511\n")
        for files, cause in (("anchor.pem bad.chain", EXCESS), ("anchor.pem good.pem", "local issuer"),
                             ("anchor.pem key", "key: no certificate"), ("missing good.chain", "missing: ")):
            self.assertIn(cause, self.sh(f"{verify} {files}", status=1))

    def check_synopsis(self, manual, declared):
        """The compiler holds each prototype against the headers."""
        code = re.search(r"^\.SH SYNOPSIS\n\.nf\n(.*?)^\.fi", manual, re.M | re.S)[1]
        self.assertEqual(set(re.findall(r"\\fB(\w+)\\fP\(", code)), declared)
        self.write("synopsis.c", re.sub(r"(?m)\\f[BP]|^\.B |^\.PP", "", code))
        self.sh("cc -Werror -fsyntax-only $(pkg-config --cflags rfc3779) synopsis.c")

    def check_hierarchy_config(self, prefix):
        """Only the plugin takes an address without a label, so the config has found it."""
        self.sh(f"OPENSSL_CONF=/dev/null {OPENSSL} req -config {prefix}/share/rfc3779/hierarchy.cnf -x509 "
                "-extensions anchor -subj /CN=test -key key -addext 'sbgp-ipAddrBlock = 192.0.2.0/24'")

    def check_doctor_without_the_module(self, prefix):
        """It knows no other module then, and must not offer the missing one as the remedy."""
        self.sh(f"mv {prefix}/lib/modules/rfc3779.so away.so")
        printed = self.sh(f"OPENSSL_CONF={prefix}/share/rfc3779/ca.cnf {prefix}/bin/rfc3779 doctor", status=1)
        self.assertIn("rfc3779.so is missing\n", printed)
        self.sh(f"mv away.so {prefix}/lib/modules/rfc3779.so")

    def check_symbols_file(self, library):
        """A program's package must depend on the release that has all the functions it calls."""
        self.sh("dpkg-deb -e librfc3779-1_*.deb library-control")
        listed = re.findall(r"^ (rfc3779_\w+)@(\S+) (\S+)$", self.read("library-control/symbols").decode(),
                            re.M)
        self.assertEqual({f"{name}@@{node}" for name, node, _ in listed}, self.exports(library))
        for name, node, release in listed:
            self.assertEqual(f"RFC3779_{release}", f"{node}.0", name)

    def check_hardening(self, library):
        dynamic = self.sh(f"readelf -dlW {library}; nm -D {library}")
        for sign in (r"soname: \[librfc3779.so.1\]", "BIND_NOW", "NODELETE", "GNU_RELRO",
                     "GNU_STACK.* RW ", "__stack_chk_fail"):
            self.assertRegex(dynamic, sign)
        self.assertEqual("printf_chk" in dynamic, not IS_MUSL, "only glibc has _FORTIFY_SOURCE")
        self.assertNotRegex(dynamic, r"X509v3_(addr|asid)_| (exit|abort|puts|stdout)@")

    def test_dist_archive(self):
        self.commit_source()
        require("c++", "xz")
        prefix = self.dir / "prefix"
        self.sh("meson setup source/build source -Dtests=disabled && "
                "meson dist -C source/build --no-tests && tar xf source/build/meson-dist/*.tar.xz && "
                f"meson setup built rfc3779-*/ --prefix={prefix} --libdir=lib -Dtests=disabled "
                "-Dmodulesdir=lib/modules && meson install -C built && rm -r built source")
        self.env["PKG_CONFIG_PATH"] += f":{prefix}/lib/pkgconfig"
        self.sh(f"{prefix}/bin/rfc3779 -version")
        self.env["LD_LIBRARY_PATH"] = LIBDIR
        self.check_main_job(prefix / "share/rfc3779/rfc3779.cnf", prefix / "bin/rfc3779")
        for role in ("ca", "verify"):
            self.check_main_job(prefix / f"share/rfc3779/{role}.cnf", prefix / "bin/rfc3779")
        self.assertIn(f".include {prefix}/share/rfc3779/verify.cnf\n",
                      self.sh(f"OPENSSL_CONF=/dev/null {prefix}/bin/rfc3779 doctor", status=1))
        self.check_interface(prefix)
        self.check_doctor_without_the_module(prefix)
        self.check_hardening(prefix / "lib/librfc3779.so.1")
        self.check_hierarchy_config(prefix)
        self.build_manuals_examples(prefix)
        self.check_manuals_examples()
        self.assertIn("complete -F", (prefix / "share/bash-completion/completions/rfc3779").read_text())
        self.sh(f"{CC} rfc3779-*/examples/tls_server.c -o server $(pkg-config --cflags --libs rfc3779 "
                f"libssl) -Wl,-rpath,{prefix}/lib:{LIBDIR}")
        check_example(self, "./server", env=self.env)

    def check_archive(self, archive):
        public = re.findall(r"(rfc3779_\w+);", (SOURCE / "ossl_ext/rfc3779.map").read_text())
        self.assertCountEqual(re.findall(r"(?m)^\w+ \w (\S+)$", self.sh(f"nm -g --defined-only {archive}")),
                              public)

    @with_static_openssl
    def test_static_link(self):
        """Distributions optimise at link time, which would hide the names from objcopy."""
        prefix = self.dir / "prefix"
        self.sh(f"meson setup built source --prefix={prefix} --libdir=lib -Dmodulesdir=lib/modules "
                "-Ddefault_library=both -Db_lto=true -Dtests=disabled -Dcommand=disabled && "
                "meson install -C built")
        self.check_archive(prefix / "lib/librfc3779.a")
        self.check_hardening(prefix / "lib/librfc3779.so.1")
        self.env["PKG_CONFIG_PATH"] += f":{prefix}/lib/pkgconfig"
        self.write("server.c", self.read("source/examples/tls_server.c") + b"int lock, attach, engage;")
        for command, shared in zip(in_manual("sh").splitlines(), ([], ["crypto", "ssl"]), strict=True):
            self.sh(command.replace("cc ", f"{CC} -o server -Wl,-rpath,{LIBDIR} ", 1))
            needed = re.findall(r"\[lib(rfc3779|ssl|crypto)\.", self.sh("readelf -d server"))
            self.assertEqual(sorted(needed), shared)
            check_example(self, "./server", env=self.env)
        if not IS_MUSL:
            self.check_wholly_static(prefix)

    def check_wholly_static(self, prefix):
        """glibc lets such a program load the provider, which then brings a second libcrypto."""
        self.sh(f"{CC} -static server.c -o server $(pkg-config --static --cflags --libs rfc3779)")
        check_example(self, "./server", env=dict(self.env, OPENSSL_CONF=f"{prefix}/share/rfc3779/verify.cnf"))
        self.assert_logged("cannot enforce anything in a private copy of libcrypto")

    @for_each([("shared", "['command=disabled']"), ("static", None)])
    def test_subproject(self, options):
        """The static one has the manual's lines."""
        self.commit_source()
        line = f"rfc3779 = dependency('rfc3779', default_options: {options})"
        self.write("consumer/meson.build", CONSUMER.format(line if options else in_manual("meson")))
        self.write("consumer/tls_server.c", self.read("source/examples/tls_server.c"))
        self.write("consumer/subprojects/rfc3779.wrap",
                   f"[wrap-git]\nurl = file://{self.dir}/source\nrevision = HEAD\n"
                   "[provide]\ndependency_names = rfc3779\n")
        self.sh("meson setup built consumer --prefix=/opt/app --force-fallback-for=rfc3779 && ninja -C built")
        self.assertEqual(json.loads(self.sh("meson introspect --tests built")), [])
        self.assertEqual("librfc3779" in self.sh("readelf -d built/tls_server"), options is not None)
        check_example(self, "built/tls_server", env=self.env)
        if not options:
            self.check_embedded("built/subprojects/rfc3779")

    def check_embedded(self, build):
        """The module then has a copy of the library, which checks beside the program's."""
        installed = json.loads(self.sh("meson introspect --installed built")).values()
        self.assertFalse([path for path in installed if not path.startswith("/opt/app/") or ".so." in path])
        self.check_archive(f"{build}/ossl_ext/librfc3779.a")
        self.write("both.cnf", f".include {self.dir}/{build}/verify.cnf\nrfc3779_verify::peer-address = yes")
        port = free_port()
        self.start_server(port, "built/tls_server", "anchor.pem", "key", "anchor.pem", str(port),
                          env=dict(self.env, OPENSSL_CONF="both.cnf"))
        self.assertEqual([talk(self, port, "good.chain", f"127.0.0.{n}") for n in (1, 2)], ["welcome\n", ""])

    @with_system_openssl
    def test_debian_packages(self):
        require("dh")
        del self.env["PKG_CONFIG_PATH"]
        self.sh("cd source && dpkg-buildpackage -b -us -uc && cd .. && "
                "for deb in *.deb; do dpkg-deb -x $deb root; dpkg-deb -e $deb control; done")
        self.assertEqual([path.name for path in (self.dir / "root").iterdir()], ["usr"])
        self.assertNotIn("postinst", [path.name for path in (self.dir / "control").iterdir()])
        libdir = next(self.dir.glob("root/usr/lib/*/librfc3779.so.1")).parent
        self.write("moved.cnf", self.read("root/usr/share/rfc3779/rfc3779.cnf").decode()
                   .replace('"/usr', f'"{self.dir}/root/usr'))
        self.env["LD_LIBRARY_PATH"] = str(libdir)
        self.check_main_job("moved.cnf", "root/usr/bin/rfc3779")
        self.check_hardening(libdir / "librfc3779.so.1")
        self.check_symbols_file(libdir / "librfc3779.so.1")
        self.assertEqual(self.read("root/usr/share/rfc3779/hierarchy.cnf"),
                         self.read("source/certs/hierarchy.cnf"))
        self.assertTrue((self.dir / "root/usr/share/man/man3/rfc3779_set_from_text.3.gz").exists())
        self.sh(f"cc source/examples/tls_server.c -o server -Iroot/usr/include -L{libdir} "
                "-lrfc3779 -lssl -lcrypto")
        check_example(self, "./server", env=self.env)
