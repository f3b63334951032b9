"""Constraints on an anchor, in the command, the doctor and an unmodified validator."""
import json
import shutil
import ssl

from harness import include, with_system_programs
from rpki import ROA, roa_content
from verdicts import ANCHOR, InRepository

RULES = "allow 10.0.0.0/8\ndeny 10.2.0.0/16\n"


class Constraints(InRepository):
    def setUp(self):
        super().setUp()
        self.ca = self.ta.child("ca", "10.0.0.0/8, 2001:db8::/32, AS64496")
        for name, network in (("kept", "10.1.0.0/16"), ("denied", "10.2.3.0/24"),
                              ("partly", "10.2.0.0/15"), ("unlisted", "2001:db8::/32")):
            self.ca.roa(f"{name}.roa", network)
        self.write("tals/ta.constraints", RULES)
        self.write("tals/ta.tal", self.ta.tal())
        self.write("own.cnf", f"{include('verify')}rfc3779_verify::constraints = {self.dir}/tals\n"
                   "rfc3779_verify::log = stderr\n")

    def test_command(self):
        self.ca.sign("heir.roa", ROA, roa_content("10.2.0.0/16"), "IPv4:inherit")
        expected = {"heir.roa": "content",
                    **dict.fromkeys(("denied.roa", "partly.roa", "unlisted.roa"), "constraints")}
        pem = ssl.DER_cert_to_PEM_cert(self.ta.der)
        for ending, anchor in (("tal", self.ta.tal()), ("cer", self.ta.der), ("pem", pem)):
            self.write(f"{ending}/x.constraints", RULES)
            self.write(f"{ending}/x.{ending}", anchor)
            self.assertEqual(self.causes("-constraints", ending), expected)
        self.assertIn("lists what ta.constraints rules out: IPv4:10.2.0.0/16",
                      self.line("partly.roa", "-constraints", "tals"))
        self.rfc3779("verify", "-CAfile", ANCHOR, "repo", env=self.under("own.cnf"))
        self.write("pem/x.pem", pem * 2)
        self.write("tals/ta.constraints", RULES + "deny everything")
        for folder, says in (("tals", "tals/ta.constraints: line 3"), ("pem", "nor one certificate"),
                             ("nowhere", "nowhere: No such file")):
            self.assertIn(says, self.rfc3779("verify", "-CAfile", ANCHOR, "-constraints", folder, "repo",
                                             status=2)[1])

    def test_doctor(self):
        def doctor(status):
            return self.rfc3779("doctor", env=self.under("own.cnf"), status=status)[0]

        self.write("tals/ec.constraints", "deny 1")
        self.write("tals/ec.pem", self.read(self.issue("ec", None, "AS1")))
        self.assertIn(f"ok      constraints: {self.dir}/tals is in effect", doctor(0))
        shutil.copytree(self.dir / "tals", self.dir / "other")
        self.write("second.cnf", self.read("own.cnf").replace(b"/tals", b"/other"))
        self.assertIn("other is not in effect", self.rfc3779("doctor", "-config", "second.cnf",
                                                             env=self.under("own.cnf"), status=1)[0])
        self.write("tals/ec.constraints", "# nothing yet")
        self.assertIn(f"warning constraints: {self.dir}/tals/ec.constraints has no rules", doctor(0))
        self.assertIn("tals/ec.constraints: warning: has no rules",
                      self.rfc3779("verify", "-CAfile", ANCHOR, "-constraints", "tals", ANCHOR)[1])
        self.write("tals/ec.constraints", "allow 0 - 4294967295")
        self.assertIn("rules out nothing", doctor(1))
        self.write("tals/ec.constraints", "# one\rdeny 1")
        self.write("own.cnf", self.read("own.cnf").replace(f"{self.dir}/tals".encode(), b"tals"))
        self.assertRegex(doctor(0), f'warning constraints: tals is a relative.*\n.*"{self.dir}/tals"')
        (self.dir / "tals/ta.tal").unlink()
        self.assertIn("ta.constraints: has no anchor", doctor(1))

    def fill_forts_cache(self):
        """FORT 1.5 reads the first folder. FORT 1.6 reads the second, if the cache is of its own version."""
        for folder in "cache", "cache/ta.tal/rsync":
            shutil.copytree(self.dir / "repo", self.dir / folder / "rpki.invalid")
        version = self.run_program("fort", "--version")[0].split()[1]
        self.write("cache/cache.json", json.dumps({"fort-version": version}))

    @with_system_programs
    def test_fort_drops_exactly_the_denied_roas(self):
        def validated(config):
            _, err = self.run_program(
                "fort", "--mode=standalone", "--work-offline=true", "--tal=tals/ta.tal",
                "--local-repository=cache", "--output.roa=out.csv", env=config)
            return {line.split(",")[1] for line in self.read("out.csv").decode().splitlines()[1:]}, err

        self.repository.publish()
        self.fill_forts_cache()
        self.assertEqual(validated(self.environment(""))[0],
                         {"10.1.0.0/16", "10.2.3.0/24", "10.2.0.0/15", "2001:db8::/32"})
        kept, err = validated(self.under("own.cnf"))
        self.assertEqual(kept, {"10.1.0.0/16"})
        self.assertEqual(err.count("lists what ta.constraints rules out"), 3)
