"""Usage: seeds.py DIRECTORY. Writes a starting corpus for each fuzz target from tests/cases."""
import sys
from pathlib import Path


def rows(name):
    lines = (Path(__file__).parent.parent / "cases" / name).read_text().splitlines()
    return [line.split("\t") for line in lines[1:]]


def lists(value):
    items = value.split(", ")
    yield "\r\n".join(["Title", *items, "# end"]).encode("utf-16")
    yield "\ufeff".encode() + "; ".join(f'"{item}"' for item in items).encode()
    yield "\n".join(["Name,Prefix", *(f'"a, b",{item}' for item in items)]).encode()
    yield "\n".join(f"name  {item.replace('-', ' – ')}" for item in items).encode()


config = rows("config.tsv")
corpora = {
    "der": [bytes.fromhex(row[2]) for row in rows("der.tsv")]
    + [bytes.fromhex(row[3]) for row in config if row[3] != "error"],
    "config": [row[2].encode() for row in config],
    "list": [seed for row in config for seed in lists(row[2])],
}
for target, seeds in corpora.items():
    folder = Path(sys.argv[1], target)
    folder.mkdir(parents=True, exist_ok=True)
    for number, seed in enumerate(seeds):
        (folder / f"seed-{number}").write_bytes(seed)
