"""The pages are written for current programs, and give an older version's lines where they differ.

Such lines are a block that follows a paragraph with "Before PROGRAM VERSION,". They replace the block before.
"""
import re

BLOCK = r"^```.*\n(?:(?!```).*\n)*```\n"
PROSE = r"(?:(?!```).*\n)*?"
OLDER = re.compile(rf"({BLOCK})({PROSE}Before ([\w-]+) ([\d.]+),.*\n{PROSE})({BLOCK})", re.M)


def numbers(version):
    """Debian's epoch and revision are left out."""
    return tuple(map(int, re.match(r"(?:\d+:)?(\d+(?:\.\d+)*)", version)[1].split(".")))


def page_for(text, installed):
    """`installed` has each program's version. A program that is not there counts as current."""
    def choose(match):
        current, prose, program, since, older = match.groups()
        return (older if numbers(installed.get(program, since)) < numbers(since) else current) + prose

    return OLDER.sub(choose, text)
