"""Runs the README's console blocks, and fails if one prints something else than it shows."""
import re
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PROMPT = re.compile(r"^\$ ((?:.*\\\n)*.*\n)", re.M)


def check(readme: str) -> None:
    first, *later = re.findall(r"^```sh\n(.*?)^```", readme, re.M | re.S)
    if " ".join(line.split()[0] for line in first.splitlines()) not in (ROOT / ".ci/debian").read_text():
        raise SystemExit(f".ci/debian does not run the README's first commands:\n{first}")
    if len(later) != len(re.findall(r"\bfollow '", (ROOT / ".ci/newcomer").read_text())):
        raise SystemExit(".ci/newcomer does not follow each of the README's later commands")
    session = "".join(re.findall(r"^```console\n(.*?)^```", readme, re.M | re.S))
    printed = subprocess.run(["bash", "-c", "".join(PROMPT.findall(session))], cwd=ROOT, text=True,
                             stdout=subprocess.PIPE, stderr=subprocess.STDOUT).stdout
    if not session or printed.split() != PROMPT.sub("", session).split():
        raise SystemExit(f"The README's commands now print:\n{printed}")
    print("The README's commands print what it shows")


if __name__ == "__main__":
    check((ROOT / "README.md").read_text())
