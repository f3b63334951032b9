"""A user's own CA, run by `openssl ca` or by easy-rsa."""
import shutil
from pathlib import Path

from harness import IP, OPENSSL, Case, require

EASY_RSA = Path("/usr/share/easy-rsa")
REFUSAL = "does not hold: IPv4:11.0.0.0/8"
OWN_CONFIG = f"""
[ca]
default_ca = own
[own]
certificate = ca.pem
private_key = key
database = index
new_certs_dir = .
rand_serial = yes
unique_subject = no
default_md = sha256
default_days = 1
policy = policy
[policy]
commonName = supplied
[within]
{IP} = critical, IPv4:10.1.0.0/16
[beyond]
{IP} = critical, IPv4:10.0.0.0/7
"""


class Authority(Case):
    def make_ca(self):
        self.issue("ca", None, "10/8")
        self.write("index", "")
        self.write("empty.cnf", "")
        self.openssl("req", "-new", "-key", "key", "-subj", "/CN=x", "-out", "x.csr")

    def sign(self, config, section, *options, system="empty.cnf", status=None):
        return self.openssl("ca", "-batch", "-config", config, "-in", "x.csr", "-extensions", section,
                            *options, system=system, status=status)[1]

    def assert_guarded(self, config, **options):
        self.assertIn(REFUSAL, self.sign(config, "beyond", status=1, **options))
        self.sign(config, "within", status=0, **options)

    def easyrsa(self, *args, resources=None, system="empty.cnf", status=0):
        env = dict(self.under(system), EASYRSA_OPENSSL=OPENSSL, EASYRSA_BATCH="1", EASYRSA_ALGO="ec",
                   EASYRSA_EXTRA_EXTS=f"{IP} = critical, {resources}" if resources else "")
        return "".join(self.run_program(EASY_RSA / "easyrsa", *args, env=env, status=status))

    def make_easy_rsa(self):
        require(EASY_RSA / "easyrsa")
        self.write("empty.cnf", "")
        self.easyrsa("init-pki")
        shutil.copy(EASY_RSA / "openssl-easyrsa.cnf", self.dir / "pki")
        # 10.0.0.0/8, in a form that needs no handler.
        self.easyrsa("build-ca", "nopass", resources="DER:300c300a0402000130040302000a")
        self.easyrsa("gen-req", "x", "nopass")
