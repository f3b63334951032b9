"""Writes RPKI repositories, sound enough for a validator unless a fault is asked for."""
import base64
import hashlib
import ipaddress
import itertools
from pathlib import Path

from der import (NULL, address_family, bits, element, integer, octets, oid, prefix, resources, sequence,
                 tagged)
from keys import RSA, Key

HOST = "rsync://rpki.invalid/"
SHA256 = oid("2.16.840.1.101.3.4.2.1")
SHA256_WITH_RSA = sequence(oid("1.2.840.113549.1.1.11"), NULL)
TRUE = element(1, b"\xff")
INHERIT_ALL = "IPv4:inherit, IPv6:inherit, AS:inherit"
ROA, MANIFEST, GHOSTBUSTERS, GEOFEED, CHECKLIST, ASPA = (f"1.2.840.113549.1.9.16.1.{number}"
                                                         for number in (24, 26, 35, 47, 48, 49))
FIRST_YEAR, LAST_YEAR = 25, 49


def new_year(year):
    return element(0x17, b"%02d0101000000Z" % year)


def name_of(text):
    return sequence(element(0x31, sequence(oid("2.5.4.3"), element(0x13, text.encode()))))


def extension(dotted, value, critical=False):
    return sequence(oid(dotted), TRUE * critical, octets(value))


def uri(path):
    return element(0x86, (HOST + path).encode())


def locations(dotted, **paths):
    methods = {"issuer": 2, "repository": 5, "manifest": 10, "object": 11}
    return extension(
        dotted,
        sequence(*(sequence(oid(f"1.3.6.1.5.5.7.48.{methods[method]}"), uri(path))
                   for method, path in paths.items())))


def resource_extensions(text, reconsidered):
    return [
        extension(f"1.3.6.1.5.5.7.1.{arc + 21 * reconsidered}", value, True)
        for arc, value in zip((7, 8), resources(text)) if value]


def damaged(data):
    return data[:-1] + bytes([data[-1] ^ 0x55])


def roa_content(*entries, origin=64496):
    """Each entry is "192.0.2.0/24", or "192.0.2.0/24-28" with a maximum length."""
    families = {}
    for entry in entries:
        text, *longest = entry.split("-")
        network = ipaddress.ip_network(text)
        families.setdefault(network.version, []).append(
            sequence(prefix(network), *(integer(int(length)) for length in longest)))
    return sequence(
        integer(origin),
        sequence(*(sequence(address_family(version), sequence(*addresses))
                   for version, addresses in families.items())))


def aspa_content(customer, *providers, version=tagged(0, integer(1))):
    return sequence(version, integer(customer), sequence(*map(integer, providers)))


def checklist_content(text, files=sequence(element(0x16, b"a.txt"), octets(bytes(32))), version=b""):
    addresses, numbers = resources(text)
    block = sequence(tagged(0, numbers) if numbers else b"", tagged(1, addresses) if addresses else b"")
    return sequence(version, block, sequence(SHA256), sequence(files))


class Repository:
    def __init__(self, folder):
        self.folder = Path(folder)
        self.key_numbers = itertools.count()
        self.serials = itertools.count(1)
        self.signing_key = self.new_key()
        self.authorities = []

    def new_key(self):
        return Key(next(self.key_numbers))

    def write(self, path, data):
        (self.folder / path).parent.mkdir(parents=True, exist_ok=True)
        (self.folder / path).write_bytes(data)

    def anchor(self, name, held, **options):
        return Authority(self, name, None, held, **options)

    def publish(self):
        for authority in self.authorities:
            authority.publish()


class Authority:
    """`like` is a CA whose name and key this one takes. See `certify` for the other options."""
    def __init__(self, repository, name, issuer, held, like=None, path_length=None, usage=b"\1\6", **options):
        self.repository, self.name, self.subject = repository, name, like.subject if like else name
        self.key = like.key if like else repository.new_key()
        self.files, self.revoked = {}, []
        self.path = f"{issuer.name if issuer else 'ta'}/{name}.cer"
        limit = b"" if path_length is None else integer(path_length)
        self.der = (issuer or self).certify(self.subject, self.key, held, [
            extension("2.5.29.19", sequence(TRUE, limit), True),
            extension("2.5.29.15", element(3, usage), True),
            locations("1.3.6.1.5.5.7.1.11", repository=f"{name}/", manifest=f"{name}/{name}.mft"), ],
                                            is_root=issuer is None, **options)
        if issuer:
            issuer.add(f"{name}.cer", self.der)
        else:
            repository.write(self.path, self.der)
        if like is None:
            repository.authorities.append(self)

    def tal(self):
        return f"# test\n{HOST}{self.path}\n\n{base64.encodebytes(self.key.public_info).decode()}"

    def seal(self, *members):
        body = sequence(*members)
        return sequence(body, SHA256_WITH_RSA, bits(self.key.sign(body)))

    def certify(self, subject, key, held, own, is_root=False, fault=None, years=(FIRST_YEAR, LAST_YEAR),
                reconsidered=False, more=()):
        """`fault` is "expired", "revoked" or "signature"; `more` are further extensions."""
        serial = next(self.repository.serials)
        upwards = [] if is_root else [
            extension("2.5.29.35", sequence(element(0x80, self.key.identifier))),
            extension("2.5.29.31",
                      sequence(sequence(tagged(0, tagged(0, uri(f"{self.name}/{self.name}.crl")))))),
            locations("1.3.6.1.5.5.7.1.1", issuer=self.path)]
        der = self.seal(
            tagged(0, integer(2)), integer(serial), SHA256_WITH_RSA, name_of(self.subject),
            sequence(*map(new_year, (20, 21) if fault == "expired" else years)), name_of(subject),
            key.public_info,
            tagged(
                3,
                sequence(extension("2.5.29.14", octets(key.identifier)), *own, *upwards, *more,
                         extension("2.5.29.32", sequence(sequence(oid("1.3.6.1.5.5.7.14.2"))), True),
                         *resource_extensions(held, reconsidered))))
        if fault == "revoked":
            self.revoked.append(serial)
        return damaged(der) if fault == "signature" else der

    def add(self, file, data):
        self.files[file] = hashlib.sha256(data).digest()
        self.repository.write(f"{self.name}/{file}", data)
        return f"{self.name}/{file}"

    def child(self, name, held, **options):
        return Authority(self.repository, name, self, held, **options)

    def end_entity(self, file, held, **options):
        return self.certify(
            file.replace(".", "-").replace("_", "-"), self.repository.signing_key, held, [
                extension("2.5.29.15", bits(b"\x80", 7), True),
                locations("1.3.6.1.5.5.7.1.11", object=f"{self.name}/{file}")], **options)

    def signed(self, file, kind, content, held, detached=False, signers=1, **options):
        """RFC 6488, which allows only one signer."""
        key = self.repository.signing_key
        attributes = [
            sequence(oid(f"1.2.840.113549.1.9.{arc}"), element(0x31, value))
            for arc, value in ((3, oid(kind)), (5, new_year(FIRST_YEAR)),
                               (4, octets(hashlib.sha256(content).digest())))]
        signer = sequence(integer(3), element(0x80, key.identifier), sequence(SHA256), tagged(0, *attributes),
                          RSA, octets(key.sign(element(0x31, *attributes))))
        return sequence(
            oid("1.2.840.113549.1.7.2"),
            tagged(
                0,
                sequence(integer(3), element(0x31, sequence(SHA256)),
                         sequence(oid(kind), b"" if detached else tagged(0, octets(content))),
                         tagged(0, self.end_entity(file, held, **options)),
                         element(0x31, signer * signers))))

    def sign(self, file, *arguments, **options):
        return self.add(file, self.signed(file, *arguments, **options))

    def roa(self, file, network, **options):
        return self.sign(file, ROA, roa_content(network), network, **options)

    def geofeed(self, rows, held, kind=GEOFEED, detached=True):
        lines = base64.encodebytes(self.signed("x", kind, rows.encode(), held, detached=detached))
        return "".join([
            rows, f"# RPKI Signature: {held}\r\n", *(f"# {line}\r\n" for line in lines.decode().split()),
            f"# End Signature: {held}\r\n"])

    def crl(self, last_year=LAST_YEAR):
        entries = [sequence(integer(serial), new_year(FIRST_YEAR)) for serial in self.revoked]
        return self.seal(
            integer(1), SHA256_WITH_RSA, name_of(self.subject), new_year(FIRST_YEAR), new_year(last_year),
            sequence(*entries) if entries else b"",
            tagged(
                0,
                sequence(extension("2.5.29.35", sequence(element(0x80, self.key.identifier))),
                         extension("2.5.29.20", integer(1)))))

    def publish(self):
        self.add(f"{self.name}.crl", self.crl())
        times = [element(0x18, b"20%02d0101000000Z" % year) for year in (FIRST_YEAR, LAST_YEAR)]
        listed = [sequence(element(0x16, file.encode()), bits(digest)) for file, digest in self.files.items()]
        self.sign(f"{self.name}.mft", MANIFEST, sequence(integer(1), *times, SHA256, sequence(*listed)),
                  INHERIT_ALL)
