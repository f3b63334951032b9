"""Holds the README against the product. It needs what certs/demo has made."""
import re
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
README = (ROOT / "README.md").read_text()
PROMPT = re.compile(r"^\$ ((?:.*\\\n)*.*\n)", re.M)


def blocks(language: str) -> list[str]:
    return re.findall(rf"^```{language}\n(.*?)^```", README, re.M | re.S)


def pattern_of(shown: str) -> str:
    """White space does not count, and "..." stands for any text."""
    return ".*".join(re.escape("".join(part.split())) for part in shown.split("..."))


def check_that_ci_runs_the_commands() -> None:
    first, *later = blocks("sh")
    if " ".join(line.split()[0] for line in first.splitlines()) not in (ROOT / ".ci/debian").read_text():
        raise SystemExit(f".ci/debian does not run the README's first commands:\n{first}")
    if len(later) != len(re.findall(r"\bfollow '", (ROOT / ".ci/newcomer").read_text())):
        raise SystemExit(".ci/newcomer does not follow each of the README's later commands")


def check_code() -> None:
    """The tests build and run that example."""
    [code] = blocks("c")
    if not re.search(pattern_of(code), "".join((ROOT / "examples/tls_server.c").read_text().split())):
        raise SystemExit("The README's code is not in examples/tls_server.c")


def check_session() -> None:
    for name, text in re.findall(r"^```ini (\S+)\n(.*?)^```", README, re.M | re.S):
        (ROOT / "build/demo" / name).write_text(text)
    session = "".join(blocks("console"))
    printed = subprocess.run(["bash", "-c", "".join(PROMPT.findall(session))], cwd=ROOT, text=True,
                             stdout=subprocess.PIPE, stderr=subprocess.STDOUT).stdout
    if not session or not re.fullmatch(pattern_of(PROMPT.sub("", session)), "".join(printed.split())):
        raise SystemExit(f"The README's commands now print:\n{printed}")


if __name__ == "__main__":
    check_that_ci_runs_the_commands()
    check_code()
    check_session()
    print("The README's commands print what it shows")
