"""What the holder of a constrained key can try by itself, in unmodified programs."""
import base64

from der import bits, oid, sequence
from harness import IP, OPENSSL, Case, for_each, free_port, include, with_curl

DENIED, OTHER = "10.2.0.0/16", "10.3.0.0/16"
REFUSAL = f"lists what isp.constraints rules out: IPv4:{DENIED}"
CA, END_ENTITY = "basicConstraints = critical, CA:TRUE", "basicConstraints = CA:FALSE"
ONLY_ISSUES = "keyUsage = critical, keyCertSign, cRLSign"


class ConstrainedParty(Case):
    def setUp(self):
        super().setUp()
        self.certify("root", None, "10.0.0.0/8", CA)
        self.certify("isp", "root", "10.0.0.0/8", CA)
        self.write("tals/isp.pem", self.read("isp.pem"))
        self.write("tals/isp.constraints", f"deny {DENIED}\n")
        self.write("own.cnf", f"{include('verify')}rfc3779_verify::constraints = {self.dir}/tals\n"
                   "rfc3779_verify::log = stderr\n")

    def certify(self, name, issuer, resources, *lines, subject=None):
        """Unlike in `issue`, each certificate has a key of its own."""
        if not (self.dir / f"{name}.key").exists():
            self.openssl("genpkey", "-algorithm", "EC", "-pkeyopt", "group:P-256", "-out", f"{name}.key")
        signer = ["-CA", f"{issuer}.pem", "-CAkey", f"{issuer}.key"] if issuer else []
        extensions = [*lines, "subjectAltName = IP:127.0.0.1"]
        extensions += [f"{IP} = critical, {resources}"] if resources else []
        self.openssl("req", "-new", "-x509", "-key", f"{name}.key", "-subj", f"/CN={subject or name}",
                     *signer, "-out", f"{name}.pem",
                     *(word for line in extensions for word in ("-addext", line)))

    def verify(self, leaf, trusted, *options, status):
        self.write("trusted.pem", self.read(*(f"{name}.pem" for name in trusted)))
        err = self.openssl("verify", "-CAfile", "trusted.pem", *options, f"{leaf}.pem", system="own.cnf",
                           status=status)[1]
        self.assertEqual(REFUSAL in err, status != 0, err)

    @for_each([("end_entity", [END_ENTITY], 2), ("flagged", [CA], 2), ("pure_ca", [CA, ONLY_ISSUES], 0),
               ("also_signs", [CA, ONLY_ISSUES + ", digitalSignature"], 2)])
    def test_only_a_ca_that_can_do_nothing_else_may_claim_more(self, lines, status):
        self.certify("leaf", "isp", DENIED, *lines)
        self.verify("leaf", ["root"], "-untrusted", "isp.pem", status=status)

    def test_the_keys_own_certificate(self):
        self.verify("isp", ["root"], status=2)
        self.verify("root", ["root"], status=0)

    def test_a_cms_signer_with_the_ca_flag(self):
        self.certify("leaf", "isp", DENIED, CA)
        self.openssl("cms", "-sign", "-nodetach", "-signer", "leaf.pem", "-inkey", "leaf.key", "-certfile",
                     "isp.pem", "-in", "own.cnf", "-out", "signed")
        self.assertIn(REFUSAL, self.openssl("cms", "-verify", "-CAfile", "root.pem", "-in", "signed",
                                            system="own.cnf", status=4)[1])

    def test_ocsp_responses_need_a_responder_of_its_own(self):
        self.certify("isp", "root", "10.0.0.0/8", CA, ONLY_ISSUES + ", digitalSignature")
        self.certify("leaf", "isp", OTHER, END_ENTITY)
        self.certify("responder", "isp", None, END_ENTITY, "extendedKeyUsage = OCSPSigning")
        self.write("index", "")
        about_leaf = "-issuer", "isp.pem", "-cert", "leaf.pem", "-no_nonce"
        self.openssl("ocsp", *about_leaf, "-reqout", "request")
        for signer, status, says in ("isp", 1, REFUSAL), ("responder", 0, "Response verify OK"):
            self.openssl("ocsp", "-index", "index", "-CA", "isp.pem", "-rsigner", f"{signer}.pem", "-rkey",
                         f"{signer}.key", "-rother", "isp.pem", "-reqin", "request", "-respout", "response")
            self.assertIn(says, self.openssl("ocsp", "-respin", "response", "-CAfile", "root.pem",
                                             system="own.cnf", status=status)[1])

    @for_each([("with_all", ["low", "middle", "isp", "root"]), ("without_the_key", ["low", "middle"]),
               ("with_the_leaf", ["leaf", "low", "middle"])])
    def test_a_partial_chain_that_ends_below_the_key(self, trusted):
        self.certify("middle", "isp", "10.0.0.0/8", CA)
        self.certify("low", "middle", "10.0.0.0/8", CA)
        for resources, status in (DENIED, 2), (OTHER, 0):
            self.certify("leaf", "low", resources, END_ENTITY)
            self.verify("leaf", trusted, "-partial_chain", status=status)

    def test_a_trusted_ca_that_only_looks_like_a_root(self):
        self.certify("mimic", "isp", "10.0.0.0/8", CA, "authorityKeyIdentifier = none", subject="isp")
        self.certify("leaf", "mimic", DENIED, END_ENTITY)
        self.verify("leaf", ["mimic", "root"], status=2)

    def test_a_partial_chain_beside_the_key(self):
        self.certify("sibling", "root", "10.0.0.0/8", CA)
        self.certify("leaf", "sibling", DENIED, END_ENTITY)
        self.verify("leaf", ["sibling", "isp", "root"], "-partial_chain", status=0)
        self.write("tals/unknown.tal", base64.b64encode(sequence(sequence(oid("1.2.3")), bits(b"k" * 32))))
        self.write("tals/unknown.constraints", f"deny {DENIED}")
        self.verify("leaf", ["sibling"], "-partial_chain", status=0)

    @with_curl
    def test_curl_with_the_intermediate_in_its_ca_file(self):
        self.certify("low", "isp", "10.0.0.0/8", CA)
        self.certify("server", "low", DENIED, END_ENTITY)
        self.write("bundle.pem", self.read("low.pem", "isp.pem", "root.pem"))
        port = free_port()
        self.start_server(port, OPENSSL, "s_server", "-accept", f"127.0.0.1:{port}", "-www", "-cert",
                          "server.pem", "-key", "server.key", env=self.environment(""))
        curl = "curl", "-qs", "--noproxy", "*", "--cacert", "bundle.pem", f"https://127.0.0.1:{port}/"
        self.run_program(*curl, env=self.environment(""))
        self.assertIn(REFUSAL, self.run_program(*curl, env=self.under("own.cnf"), status=35)[1])

    @for_each([("compressed", "compressed"), ("hybrid", "hybrid")])
    def test_another_encoding_of_the_point(self, form):
        self.certify("leaf", "isp", DENIED, END_ENTITY)
        self.openssl("ec", "-in", "isp.key", "-conv_form", form, "-pubout", "-outform", "DER", "-out", "spki")
        self.write("tals/isp.tal", b"rsync://x.invalid/\r\r" + base64.b64encode(self.read("spki")) + b"\r")
        (self.dir / "tals/isp.pem").unlink()
        self.verify("leaf", ["root"], "-untrusted", "isp.pem", status=2)

    @for_each([(f"{file}_{encoding}", file, encoding) for file in ("constraints", "tal", "pem")
               for encoding in ("utf-16", "utf-16-le", "utf-16-be")])
    def test_utf16_is_named(self, file, encoding):
        self.write(f"tals/isp.{file}", f"# a comment\ndeny {DENIED}\n".encode(encoding))
        self.assertIn(f"isp.{file}: is UTF-16", self.rfc3779("verify", "-CAfile", "root.pem", "-constraints",
                                                             "tals", "isp.pem", status=2)[1])

    @for_each([("cr", "\r"), ("crcrlf", "\r\r\n")])
    def test_line_ends(self, end):
        self.write("tals/isp.constraints", f"# limits{end}deny {DENIED}{end}")
        self.write("tals/isp.pem", self.read("isp.pem").replace(b"\n", end.encode()))
        self.verify("isp", ["root"], status=2)
