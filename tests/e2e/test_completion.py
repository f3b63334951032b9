"""Bash completion, held against what the command accepts."""
import os
import re
from pathlib import Path

from harness import Case, for_each

CLI = Path(__file__).resolve().parents[2] / "ossl_ext/cli"
COMMANDS = sorted(path.stem for path in (CLI / "commands").glob("*.c"))
OPTIONS = set(re.findall(r'X\(OPT_\w+, "(\w+)"', (CLI / "options/command.h").read_text()))

# compopt works only at a prompt, so this one reports what it was asked for.
DRIVER = """source "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1))
compopt() { echo "<$2>"; }
$(complete -p rfc3779 | cut -d' ' -f3) "$1" "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"
echo "${COMPREPLY[@]}"
"""


class Completion(Case):
    def complete(self, *words):
        out, err = self.run_program("bash", "-c", DRIVER, CLI / "completion.bash",
                                    os.environ["RFC3779_COMMAND"], *words)
        self.assertEqual(err, "")
        return sorted(out.split())

    def refusal(self, command, option):
        return self.rfc3779(command, "-help", f"-{option}", status=None)[1]

    def test_commands(self):
        self.assertEqual(self.complete(""), ["-help", "-version", *COMMANDS])

    @for_each((command, command) for command in COMMANDS)
    def test_options_of(self, command):
        accepted = {name for name in OPTIONS if "unknown option" not in self.refusal(command, name)}
        self.assertGreater(len(accepted), 2)
        self.assertEqual(self.complete(command, "-"), sorted(f"-{name}" for name in accepted))
        for name in accepted:
            takes_value = "needs a value" in self.refusal(command, name)
            self.assertEqual("-help" not in self.complete(command, f"-{name}", "-"), takes_value, name)

    @for_each([
        ("prefix", ["verify", "-crl"], ["-crl_check", "-crl_check_all"]),
        ("two_dashes", ["show", "--j"], ["--jobs", "--json"]),
        ("profile", ["lint", "--profile", "s"], ["standard", "strict"]),
        ("type", ["verify", "-type", ""],
         ["aspa", "certificate", "checklist", "geofeed", "ghostbusters", "manifest", "roa", "unknown"]),
        ("file", ["doctor", "-config", ""], ["<default>"]),
        ("folder", ["verify", "-constraints", ""], ["<dirnames>"]),
        ("path", ["show", "a/b", ""], ["<default>"]),
        ("number", ["show", "-jobs", ""], []),
        ("unknown_command", ["frob", "-"], []),
    ])
    def test_offers(self, words, expected):
        self.assertEqual(self.complete(*words), expected)
