"""Usage: count.py DIRECTORY. Prints the totals of the last run, where Meson counts only whole programs."""
import json
import re
import sys
from collections import Counter
from pathlib import Path

# A test skips with such a reason if `tests/run --all` would install what it lacks.
INSTALLABLE = "needs the program"


def outcomes(directory):
    """The numbers of passes and of failures, and the number of skips for each reason."""
    passed, failed, skips = 0, 0, Counter()
    for line in Path(directory, "meson-logs/testlog.json").read_text().splitlines():
        program = json.loads(line)
        reasons = re.findall(r"(?m)^ok .*# SKIP (.*)", program["stdout"])
        skips.update(reasons)
        passed += len(re.findall(r"(?m)^ok ", program["stdout"])) - len(reasons)
        ended_badly = program["result"] not in ("OK", "SKIP")
        failed += max(len(re.findall(r"(?m)^not ok ", program["stdout"])), ended_badly)
    return passed, failed, skips


def advice(directory, skips):
    def count(start):
        return sum(number for reason, number in skips.items() if reason.startswith(start))

    sentences = [f"{count('')} tests were skipped."]
    if count(INSTALLABLE):
        sentences.append(f"`tests/run --all` installs the programs that {count(INSTALLABLE)} of them need.")
    if count("needs root"):
        sentences.append(f"{count('needs root')} need root: `sudo tests/run --all build-root`.")
    return " ".join([*sentences, f"`grep SKIP {directory}/meson-logs/testlog.txt` gives each reason."])


def main(directory):
    passed, failed, skips = outcomes(directory)
    print(f"{passed} passed, {failed} failed" + (f", {sum(skips.values())} skipped" if skips else ""))
    if skips:
        print(advice(directory, skips))


if __name__ == "__main__":
    main(sys.argv[1])
