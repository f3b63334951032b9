"""What each server has before docs/servers.md is followed.

That is what its package's installation would do, a user "probe" where one must log in, and loopback in place
of any address that it listens on by default.
"""
import re
from pathlib import Path

from versions import numbers

PROGRAMS = Path(__file__).resolve().parents[2] / "build-programs"
UNPACKED = (PROGRAMS / "versions").read_text() if (PROGRAMS / "complete").exists() else ""
VERSIONS = {name.capitalize(): version for name, version in re.findall(r"(?m)^([a-z]+)\S*\t(.*)", UNPACKED)}
POSTGRESQL = (re.findall(r"(?m)^postgresql-(\d+)\t", UNPACKED) or ["17"])[0]

if numbers(VERSIONS.get("Dovecot", "2.4")) < (2, 4):
    DOVECOT_USERS = """
passdb {
  driver = static
  args = password=secret
}
userdb {
  driver = static
  args = uid=nobody gid=nogroup home=/run/mail
}"""
else:
    DOVECOT_USERS = """
mail_inbox_path = /run/mail/inbox
passdb static {
  password = secret
}
userdb static {
  fields {
    uid = nobody
    gid = nogroup
    home = /run/mail
  }
}"""


def users(*names):
    return "".join(f"id {name} || useradd --system --user-group --no-log-init {name}\n" for name in names)


PREPARATION = {
    "nginx": "echo hello >/var/www/html/index.html",
    "haproxy": users("haproxy") + "mkdir -p /run/haproxy /var/lib/haproxy/dev",
    "Apache": """
a2enmod mpm_event authz_core dir
sed -i 's/Listen /&127.0.0.1:/' /etc/apache2/ports.conf
echo hello >/var/www/html/index.html
""",
    "PostgreSQL": users("postgres") + f"""
install -d -o postgres -g postgres /run/postgresql
cp /usr/share/postgresql-common/createcluster.conf /etc/postgresql-common
pg_createcluster --locale C {POSTGRESQL} main -- --no-sync
echo 'CREATE USER probe' | runuser -u postgres -- /usr/lib/postgresql/{POSTGRESQL}/bin/postgres --single \
    -D /etc/postgresql/{POSTGRESQL}/main
chown postgres /etc/ssl/server/key.pem
""",
    "Postfix": users("postfix", "postdrop") + """
mkdir -p /run/systemd/system # Its unit starts only if systemd seems to run.
cd /etc/postfix
cp /usr/share/postfix/main.cf.debian main.cf
cp /usr/share/postfix/master.cf.dist master.cf
postconf inet_interfaces=127.0.0.1 inet_protocols=ipv4 myhostname=mail.invalid alias_maps= \
    smtpd_peername_lookup=no
chown postfix /var/lib/postfix
chgrp postdrop /usr/sbin/postdrop /usr/sbin/postqueue
chmod g+s /usr/sbin/postdrop /usr/sbin/postqueue
""",
    "Dovecot": users("dovecot", "dovenull") + f"""
cd /etc/dovecot
cp -r /usr/share/dovecot/dovecot.conf /usr/share/dovecot/conf.d .
ln -s /etc/ssl/server/chain.pem private/dovecot.pem
ln -s /etc/ssl/server/key.pem private/dovecot.key
install -d -o nobody /run/mail
cat >conf.d/auth-system.conf.ext <<END
protocols = imap
listen = 127.0.0.1
{DOVECOT_USERS}
END
""",
    "mosquitto": users("mosquitto") + "chown mosquitto /var/lib/mosquitto /etc/ssl/server/key.pem",
    "stunnel": "",
    "OpenVPN": """
mkdir /run/openvpn-server
printf '%s\\n' 'mode server' tls-server 'dev tun' disable-dco 'dh none' 'proto tcp4-server' \
    'local 127.0.0.1' "push 'ping 10'" >/etc/openvpn/server/clients.conf
""",
}
