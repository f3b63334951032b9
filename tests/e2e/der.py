"""Just enough DER to write certificates, CRLs and signed objects."""
import functools
import ipaddress

NULL = b"\5\0"


def element(tag, *members):
    body = b"".join(members)
    if len(body) < 128:
        return bytes((tag, len(body))) + body
    size = len(body).to_bytes((len(body).bit_length() + 7) // 8, "big")
    return bytes((tag, 128 + len(size))) + size + body


def sequence(*members):
    return element(0x30, *members)


def tagged(number, *members):
    return element(0xA0 + number, *members)


def integer(value):
    return element(2, value.to_bytes(value.bit_length() // 8 + 1, "big", signed=True))


def octets(value):
    return element(4, value)


def bits(value, unused=0):
    return element(3, bytes([unused]), value)


@functools.lru_cache(maxsize=None)
def oid(dotted):
    arcs = [int(arc) for arc in dotted.split(".")]
    body = bytearray()
    for arc in [arcs[0] * 40 + arcs[1]] + arcs[2:]:
        groups = [arc % 128]
        while arc := arc // 128:
            groups.insert(0, arc % 128 + 128)
        body.extend(groups)
    return element(6, bytes(body))


def prefix(network):
    return bits(network.network_address.packed[:(network.prefixlen + 7) // 8], -network.prefixlen % 8)


def address_family(version):
    return octets(bytes([0, 1 if version == 4 else 2]))


@functools.lru_cache(maxsize=64)
def resources(text):
    """The two extensions' values, or None, for prefixes and AS numbers that are in canonical order."""
    families = {}
    for item in filter(None, text.replace(" ", "").split(",")):
        if item.endswith(":inherit"):
            families[{"IPv4": 4, "IPv6": 6, "AS": "AS"}[item.split(":")[0]]] = None
        elif item.startswith("AS"):
            ends = [integer(int(end)) for end in item[2:].split("-")]
            families.setdefault("AS", []).append(ends[0] if len(ends) == 1 else sequence(*ends))
        else:
            network = ipaddress.ip_network(item)
            families.setdefault(network.version, []).append(prefix(network))
    choices = {family: sequence(*entries) if entries else NULL for family, entries in families.items()}
    blocks = [sequence(address_family(version), choices[version]) for version in (4, 6) if version in choices]
    return sequence(*blocks) if blocks else None, sequence(tagged(0,
                                                                  choices["AS"])) if "AS" in choices else None
