"""Runs the README's console blocks, and fails if one prints something else than it shows."""
import re
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PROMPT = re.compile(r"^\$ ((?:.*\\\n)*.*\n)", re.M)


def check(readme: str) -> None:
    for block in re.findall(r"^```sh\n(.*?)^```", readme, re.M | re.S):
        for line in block.splitlines():
            if f"\n{line.split()[0]}\n" not in (ROOT / ".ci/run").read_text():
                raise SystemExit(f".ci/run does not run the README's command: {line}")
    session = "".join(re.findall(r"^```console\n(.*?)^```", readme, re.M | re.S))
    printed = subprocess.run(["bash", "-c", "".join(PROMPT.findall(session))], cwd=ROOT, text=True,
                             stdout=subprocess.PIPE, stderr=subprocess.STDOUT).stdout
    if not session or printed.split() != PROMPT.sub("", session).split():
        raise SystemExit(f"The README's commands now print:\n{printed}")
    print("The README's commands print what it shows")


if __name__ == "__main__":
    check((ROOT / "README.md").read_text())
