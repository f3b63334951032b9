"""Certificates and CRLs of any shape. rpki.py writes those of a repository."""
import base64
import itertools
from collections import namedtuple

from der import bits, element, integer, octets, oid, sequence, tagged
from keys import KeyOfKind
from rpki import TRUE, damaged, extension, name_of, new_year, resource_extensions

SIGNS_BOTH, SIGNS_CERTS, SIGNS_CRLS, SIGNS_DATA = b"\1\6", b"\2\4", b"\1\2", b"\7\x80"
ANY_USE = oid("2.5.29.37.0")
TRUSTED, REJECTED = sequence(sequence(ANY_USE)), sequence(tagged(0, ANY_USE))
UNKNOWN_CRITICAL = extension("1.2.3", b"\5\0", True)
ONLY_END_ENTITIES, ONLY_CAS = (extension("2.5.29.28", sequence(element(tag, b"\xff")), True)
                               for tag in (0x81, 0x82))
SERIALS = itertools.count(1)


def pem(label, der):
    return f"-----BEGIN {label}-----\n{base64.encodebytes(der).decode()}-----END {label}-----\n"


def host_name(name):
    return extension("2.5.29.17", sequence(element(0x82, name.encode())))


def permits(general_name):
    return extension("2.5.29.30", sequence(tagged(0, sequence(general_name))), True)


def permits_hosts(name):
    return permits(element(0x82, name.encode()))


def delta_of(number):
    return extension("2.5.29.27", integer(number), True)


class Party(namedtuple("Party", "name key")):
    """A name and a key, which may have any number of certificates."""
    def __new__(cls, name, kind="EC"):
        return super().__new__(cls, name, KeyOfKind(kind))

    def key_id(self):
        return extension("2.5.29.35", sequence(element(0x80, self.key.identifier)))

    def seal(self, *members):
        body = sequence(*members)
        return sequence(body, self.key.algorithm, bits(self.key.sign(body)))

    def crl(self, revoked=(), number=1, years=(21, 49), more=(), has_key_id=True, of_entries=b""):
        """`number` may be None, and `years` may lack the second. Each entry gets `of_entries`."""
        entries = [sequence(integer(cert.serial), new_year(21), of_entries and sequence(of_entries))
                   for cert in revoked]
        numbered = b"" if number is None else extension("2.5.29.20", integer(number))
        own = b"".join([self.key_id() * has_key_id, numbered, *more])
        return self.seal(integer(1), self.key.algorithm, name_of(self.name), *map(new_year, years),
                         sequence(*entries) if entries else b"", own and tagged(0, sequence(own)))


class Cert:
    """`is_ca` of None leaves out the basic constraints, and `usage` of None the key usage."""
    def __init__(self, subject, issuer=None, held="10.0.0.0/8", is_ca=True, path_length=None,
                 usage=SIGNS_BOTH, years=(20, 49), more=(), has_key_ids=True, is_forged=False):
        self.subject, self.issuer, self.serial, self.years = subject, issuer or subject, next(SERIALS), years
        self.has_key_ids = has_key_ids
        own = [extension("2.5.29.14", octets(subject.key.identifier)), self.issuer.key_id()] * has_key_ids
        if is_ca is not None:
            limit = b"" if path_length is None else integer(path_length)
            own.append(extension("2.5.29.19", sequence(TRUE * is_ca, limit), True))
        if usage is not None:
            own.append(extension("2.5.29.15", element(3, usage), True))
        self.der = self.issuer.seal(
            tagged(0, integer(2)), integer(self.serial), self.issuer.key.algorithm, name_of(self.issuer.name),
            sequence(*map(new_year, years)), name_of(subject.name), subject.key.public_info,
            tagged(3, sequence(*own, *more, *resource_extensions(held, False))))
        if is_forged:
            self.der = damaged(self.der)

    def pem(self, settings=b""):
        return pem("TRUSTED CERTIFICATE" if settings else "CERTIFICATE", self.der + settings)


def end_entity(name, issuer, held="10.0.0.0/24", **options):
    return Cert(Party(name), issuer, held, **{"is_ca": False, "usage": SIGNS_DATA, **options})


def bundle(certs):
    return "".join(cert.pem() for cert in certs)


def crl_bundle(crls):
    return "".join(pem("X509 CRL", crl) for crl in crls)
