"""Usage: api_page.py OUTPUT EXAMPLE HEADER...

Writes rfc3779(3) from the public headers, so that each contract has one source. A header's first
comment is a section. Every declaration must have a comment above it, or this fails.
"""
import re
import sys
from pathlib import Path
from typing import Iterator

COMMENT = r"/\*((?:(?!\*/).)*)\*/\n"
SCAFFOLDING = r'#ifdef __cplusplus\n.*?#endif\n|^#[^\n]*\n|^struct \w+;\n'
DECLARATION = re.compile(rf"\s*{COMMENT}([^{{;]*(?:\{{.*?\n\}}[^;]*)?;)", re.S)


def literal(text: str) -> str:
    return text.replace("\\", r"\e").replace("-", r"\-").replace("'", r"\(aq")


def paragraphs(comment: str) -> list[str]:
    text = re.sub(r"^ \* ?", "", comment, flags=re.M).strip()
    return [" ".join(part.split()) for part in text.split("\n\n")]


def prose(paragraph: str) -> Iterator[str]:
    """One sentence a line, with `this` and names of functions in bold."""
    for sentence in re.split(r"(?<=[.?])\s+(?=[A-Z`\"])", literal(paragraph)):
        yield re.sub(r"`([^`]+)`|(\w+)(?=\(\))", lambda m: rf"\fB{m[1] or m[2]}\fP", sentence)


def function_name(declaration: str) -> str:
    found = re.search(r"(\w+)\(", declaration)
    return "" if found is None or declaration.startswith(("typedef", "enum")) else found[1]


def declarations(code: str) -> Iterator[tuple[str, str]]:
    at = 0
    while code[at:].strip():
        found = DECLARATION.match(code, at)
        if found is None:
            raise SystemExit(f"undocumented: {code[at:].strip().splitlines()[0]}")
        yield found[1], found[2]
        at = found.end()


def section(header: str, names: list[str]) -> Iterator[str]:
    opening, code = re.split(COMMENT, header, maxsplit=1, flags=re.S)[1:]
    title, *introduction = paragraphs(opening)
    yield f".SH {title.upper()}"
    for number, paragraph in enumerate(introduction):
        yield from [".PP"] * (number > 0)
        yield from prose(paragraph)
    code = re.sub(SCAFFOLDING, "", code, flags=re.S | re.M)
    for number, (comment, declaration) in enumerate(declarations(code)):
        if name := function_name(declaration):
            names.append(name)
            yield f".SS {name}()"
        elif number > 0:
            yield ".PP"
        yield from (".nf", literal(declaration), ".fi")
        for paragraph in paragraphs(comment):
            yield ".PP"
            yield from prose(paragraph)


def example(program: str) -> Iterator[str]:
    opening, code = re.split(COMMENT, program, maxsplit=1, flags=re.S)[1:]
    yield ".SH EXAMPLES"
    yield from prose(opening.strip())
    yield from (".PP", ".EX", literal(code.strip()), ".EE", ".PP", "Build it with:", ".PP", ".EX",
                literal("cc sets.c $(pkg-config --cflags --libs rfc3779)"), ".EE")


def main() -> None:
    names: list[str] = []
    body = [line for path in sys.argv[3:] for line in section(Path(path).read_text(), names)]
    body += example(Path(sys.argv[2]).read_text())
    head = ['.TH RFC3779 3 2026-12-21 rfc3779 "Library Functions Manual"', ".SH NAME",
            *(f"{name}," for name in names), r"rfc3779 \- IP addresses and AS numbers in X.509"]
    tail = [".SH SEE ALSO", ".BR rfc3779 (1),", ".BR provider\\-rfc3779 (7)", ""]
    Path(sys.argv[1]).write_text("\n".join(head + body + tail))


if __name__ == "__main__":
    main()
