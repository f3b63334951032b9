"""Fails if a folder of ossl_ext includes one above it, or if modules include each other in a circle."""
import graphlib
import re
from pathlib import Path

SOURCE = Path(__file__).resolve().parent.parent / "ossl_ext"
BOTTOM_UP = ["core", "attach", "x509", "handlers", "enforce", "provider", "cli"]


def includes() -> dict[str, set[str]]:
    """A module is a header and the source file of the same name."""
    graph: dict[str, set[str]] = {}
    for path in SOURCE.rglob("*.[ch]"):
        module = str(path.relative_to(SOURCE).with_suffix(""))
        used = set(re.findall(r'^#include "(.*)\.h"', path.read_text(), re.M))
        graph.setdefault(module, set()).update(used - {module})
    return graph


def height(module: str) -> int:
    return BOTTOM_UP.index(module.split("/")[0])


def main() -> None:
    graph = includes()
    for module, used in graph.items():
        for other in used:
            if height(other) > height(module):
                raise SystemExit(f"{module} includes {other}, which is above it")
    try:
        graphlib.TopologicalSorter(graph).prepare()
    except graphlib.CycleError as error:
        raise SystemExit(f"A circle of includes: {' <- '.join(error.args[1])}") from None
    print(f"{len(graph)} modules include only downwards")


if __name__ == "__main__":
    main()
