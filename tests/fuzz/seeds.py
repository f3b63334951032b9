"""Usage: seeds.py DIRECTORY. Writes a starting corpus for each fuzz target from tests/cases."""
import base64
import sys
import tempfile
from pathlib import Path

sys.dont_write_bytecode = True
sys.path.insert(0, str(Path(__file__).resolve().parent.parent / "e2e"))
import rpki  # noqa: E402
import samples  # noqa: E402


def rows(name):
    lines = (Path(__file__).parent.parent / "cases" / name).read_text().splitlines()
    return [line.split("\t") for line in lines[1:]]


def lists(value):
    items = value.split(", ")
    yield "\r\n".join(["Title", *items, "# end"]).encode("utf-16")
    yield "\ufeff".encode() + "; ".join(f'"{item}"' for item in items).encode()
    yield "\n".join(["Name,Prefix", *(f'"a, b",{item}' for item in items)]).encode()
    yield "\n".join(f"name  {item.replace('-', ' – ')}" for item in items).encode()


def objects():
    """Contents on their own, and inside what carries them."""
    contents = {rpki.ROA: rpki.roa_content("10.1.0.0/16-24", "10.2.0.0/15", "2001:db8::/32-48"),
                rpki.ASPA: rpki.aspa_content(64496, 1, 2),
                rpki.CHECKLIST: rpki.checklist_content("10.0.0.0/8, 2001:db8::/32, AS1-5"),
                rpki.GEOFEED: b'10.0.0.0/8,NL\r\n# x\r\n"2001:db8::1",NL\r\n'}
    with tempfile.TemporaryDirectory() as scratch:
        ca = rpki.Repository(scratch).anchor("ta", "10.0.0.0/8")
        yield from (ca.der, ca.crl(), ca.tal().encode(), *contents.values())
        yield from (ca.signed("x", kind, content, "10.0.0.0/8") for kind, content in contents.items())
        yield ca.geofeed(contents[rpki.GEOFEED].decode(), "10.0.0.0/8").encode()
        yield b"-----BEGIN CERTIFICATE-----\n%s-----END CERTIFICATE-----" % base64.encodebytes(ca.der)


config = rows("config.tsv")
corpora = {
    "der": [bytes.fromhex(row[2]) for row in rows("der.tsv")]
    + [bytes.fromhex(row[3]) for row in config if row[3] != "error"],
    "config": [row[2].encode() for row in config] + [b"allow 10.0.0.0/8 # x\r\ndeny 1 - 5\ndeny ::1\n"],
    "object": list(objects()),
    "list": [seed for row in config for seed in lists(row[2])]
    + [text.encode() for text in (*samples.ACCEPTED.values(), *(c[0] for c in samples.REFUSED.values()))]
    + [b"prefix,2\n10.0.0.0,255.0.0.0\n::,8\n", b"10.0.0.0\t10.0.0.9\nAS1\t5\n",
       b"Unknown AFI 3 (Unicast):\n  01:80[7]-02[0]\n", b"sbgp-autonomousSysNum = DER:30:04:A0:02:05:00"],
}
for target, seeds in corpora.items():
    folder = Path(sys.argv[1], target)
    folder.mkdir(parents=True, exist_ok=True)
    for number, seed in enumerate(seeds):
        (folder / f"seed-{number}").write_bytes(seed)
