"""Runs the sections of a page in docs as a reader would.

A block with a name after its language is a file. In a console block, a command must succeed unless it
says "# fails", which means the status 1, or "# fails with 2". It must print each line shown, in which "..."
stands for any text.
"""
import inspect
import os
import re
from pathlib import Path

from authority import EASY_RSA, Authority
from harness import AS, BUILD, IP, OPENSSL
from versions import page_for

DOCS = Path(__file__).resolve().parents[2] / "docs"
PATH = ":".join(["bin", *(os.path.dirname(program) for program in (os.environ["RFC3779_COMMAND"], OPENSSL)),
                 str(EASY_RSA), os.environ["PATH"]])
BLOCK = re.compile(r"^```\w+ ?(\S*)\n(.*?)^```", re.M | re.S)
COMMAND = re.compile(r"^\$ ((?:.*\\\n)*.*)\n((?:[^$].*\n)*)", re.M)


def sections(page, versions):
    """The text before the first heading has the title ""."""
    text = page_for((DOCS / page).read_text(), versions).replace("/usr/share/rfc3779", str(BUILD))
    return dict(re.findall(r"^## (.*?)\n(.*?)(?=^## |\Z)", "## \n" + text, re.M | re.S))


def shell(case, command, status=0):
    """Returns all that it prints. The system's config is empty, and so has no plugin."""
    env = dict(case.under(case.write("empty.cnf", "")), PATH=PATH, EASYRSA_BATCH="1")
    return "".join(case.run_program("sh", "-c", command, env=env, status=status))


def follow(case, text):
    blocks = BLOCK.findall(text)
    case.assertTrue(blocks)
    for name, block in blocks:
        if name:
            case.write(name, block)
        for command, shown in COMMAND.findall(block):
            status = 2 if "# fails with 2" in command else int("# fails" in command)
            printed = shell(case, command, status)
            for line in shown.splitlines():
                case.assertRegex(printed, "(?m)^" + re.escape(line).replace(r"\.\.\.", ".*") + "$")


def copy_foreign_root(case, edit=lambda text: text):
    """Makes anchor.pem from root.pem, as the guide does for a root whose key one does not have."""
    section = sections("guide.md", {})["Give resources to a root whose key you do not have"]
    recipe, _ = section.split("\nTrust `anchor.pem`")
    follow(case, edit(recipe))


class Walkthrough(Authority):
    """A subclass names its page in `page`. Programs in the scratch folder's bin come first in PATH."""
    page = None
    versions = {}
    shell = shell

    def sections(self):
        return sections(self.page, self.versions)

    def follow(self, title, edit=lambda text: text):
        """`edit` changes the section first, for a test of what a reader might do differently."""
        follow(self, edit(self.sections()[title]))

    def request(self, name, *extensions, addresses=None, numbers=None, out=None):
        resources = [f"{key} = {value}" for key, value in ((IP, addresses), (AS, numbers)) if value]
        self.openssl("req", "-new", "-key", "key", "-subj", f"/CN={name}", "-out", out or f"{name}.csr",
                     *(f"-addext={line}" for line in (*extensions, *resources)))

    def assert_page_is_covered(self):
        """Each section with a command has a test, and each link to a heading finds it."""
        source = Path(inspect.getfile(type(self))).read_text()
        self.assertEqual({title for title, text in self.sections().items() if COMMAND.search(text)},
                         set(re.findall(r'follow\("(.*?)"', source)))
        for target, heading in re.findall(r"\]\(([^#)]*)#([^)]*)\)", (DOCS / self.page).read_text()):
            titles = re.findall(r"^#+ (.*)", (DOCS / (target or self.page)).read_text(), re.M)
            self.assertIn(heading, [title.lower().replace(" ", "-") for title in titles])
