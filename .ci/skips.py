"""Usage: skips.py DIRECTORY [REASON]...

Fails unless the last run of the tests in that folder skipped for exactly these reasons.
"""
import json
import re
import sys
from collections import Counter
from pathlib import Path


def reasons_given(directory: str) -> Counter[str]:
    """Meson puts the name of a wrapper into the name of the log."""
    log = max(Path(directory).glob("meson-logs/testlog*.json"), key=lambda path: path.stat().st_mtime)
    programs = map(json.loads, log.read_text().splitlines())
    return Counter(reason for program in programs
                   for reason in re.findall(r"(?m)^ok .*# SKIP (.*)", program["stdout"]))


def main(directory: str, *expected: str) -> None:
    given = reasons_given(directory)
    for reason, count in sorted(given.items()):
        print(f"{count:5} skipped, {'as expected' if reason in expected else 'UNEXPECTED'}: {reason}")
    for reason in sorted(set(expected) - set(given)):
        print(f"    0 skipped, but some were EXPECTED: {reason}")
    if set(given) != set(expected):
        raise SystemExit(f"The skips in {directory} are not the expected ones")


if __name__ == "__main__":
    main(*sys.argv[1:])
