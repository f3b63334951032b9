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
    installable = sum(count for reason, count in skips.items() if reason.startswith(INSTALLABLE))
    remedy = f" `tests/run --all` installs the programs that {installable} of them need."
    return (f"{sum(skips.values())} tests were skipped.{remedy if installable else ''} "
            f"For each reason, run `grep SKIP {directory}/meson-logs/testlog.txt`.")


def main(directory):
    passed, failed, skips = outcomes(directory)
    print(f"{passed} passed, {failed} failed" + (f", {sum(skips.values())} skipped" if skips else ""))
    if skips:
        print(advice(directory, skips))


if __name__ == "__main__":
    main(sys.argv[1])
