"""Reads docs/servers.md.

A block that starts with the comment "# PATH" or "# Add to PATH" is added to that file. In a console block, a
command must succeed unless it says "# fails", and must print each line shown, in which "..." is any text.
The status of one that says "# refused" means nothing, as it depends on which side closes first.
"""
import re
from pathlib import Path
from typing import NamedTuple

from debian_servers import POSTGRESQL, VERSIONS
from versions import page_for


def page_for_this_machine():
    """The page's server has an address for documentation. Ours listens on loopback."""
    text = (Path(__file__).resolve().parents[2] / "docs/servers.md").read_text()
    text = page_for(text, VERSIONS).replace("192.0.2.1", "127.0.0.1")
    return re.sub(r"(?<=postgresql[-/@])17", POSTGRESQL, text)


TEXT = page_for_this_machine()
SECTIONS = dict(re.findall(r"^##+ (.*?)\n(.*?)(?=^##+ |\Z)", TEXT, re.M | re.S))
OWN_CONFIG = "For a config of its own"


class File(NamedTuple):
    path: str
    text: str


class Command(NamedTuple):
    line: str
    shown: list

    def is_shown_in(self, printed):
        return all(re.search("(?m)^" + re.escape(line).replace(r"\.\.\.", ".*") + "\r?$", printed)
                   for line in self.shown)


class Row(NamedTuple):
    keeps_variable: str
    peer_address: str
    change_takes: str
    syslog: str
    stderr: str


def steps(text):
    """Its files and commands, in order. A block that is neither is an error."""
    found = []
    for language, block in re.findall(r"^```(\w*)\n(.*?)^```", text, re.M | re.S):
        if language == "console":
            found += [Command(line, shown.splitlines())
                      for line, shown in re.findall(r"^\$ ((?:.*\\\n)*.*)\n((?:[^$].*\n)*)", block, re.M)]
        else:
            found.append(File(re.match(r"(?:#!.*\n)?# (?:Add to )?(\S+)\n", block)[1], block))
    return found


class Recipe:
    """A server's section: its setup, a trial with each chain, and the lines for a config of its own."""

    def __init__(self, title):
        common, own = SECTIONS[title].split(f"\n{OWN_CONFIG}")
        *self.setup, self.restart, self.good, self.bad = steps(common)
        self.own_config = steps(own)
        self.unit = self.restart.line.removeprefix("systemctl restart ")


def table():
    return {server: Row(*(cell.strip(" `") for cell in cells.split("|")))
            for server, cells in re.findall(r"^\| \[(\w+)\]\S+ \|(.*)\|$", TEXT, re.M)}
