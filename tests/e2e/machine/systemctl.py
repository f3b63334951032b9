"""Usage: systemctl.py restart|reload|daemon-reload [UNIT]

Stands in for systemd on the private machine, where the real one would need the host's cgroups. It runs the
commands of the package's unit, with only the environment that the unit and its drop-ins give them. Their
output goes to /var/log/journal. It does not confine them, and does not wait for a server to be ready.
"""
import os
import re
import shlex
import signal
import subprocess
import sys
import time
from pathlib import Path

PATH = "/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin"


def assignments(path):
    return re.findall(r"^(\w+)=(.*)", path.read_text(), re.M) if path.exists() else []


def has_daemons():
    return subprocess.run(["pgrep", "--parent", "1"], stdout=subprocess.DEVNULL).returncode == 0


class Unit:
    def __init__(self, name):
        template, at, instance = name.partition("@")
        files = [Path(f"/usr/lib/systemd/system/{template}{at}.service"),
                 *sorted(Path(f"/etc/systemd/system/{name}.service.d").glob("*.conf"))]
        self.settings = [(key, value.replace("%i", instance).replace("%t", "/run"))
                         for file in files for key, value in assignments(file)]
        self.forks = self.values("Type") == ["forking"]
        self.record = Path(f"/run/{name}.started")
        if not self.values("ExecStart"):
            sys.exit(f"there is no unit {name}")

    def values(self, wanted):
        return [value for key, value in self.settings if key == wanted]

    def main_pid(self):
        return int(self.record.read_text())

    def environment(self):
        variables = {"PATH": PATH, "INVOCATION_ID": "1"}
        for line in self.values("Environment"):
            variables.update(word.split("=", 1) for word in shlex.split(line))
        for file in self.values("EnvironmentFile"):
            variables.update(assignments(Path(file.lstrip("-"))))
        return variables

    def spawn(self, line):
        variables = self.environment()
        line = re.sub(r"\$(\w+)", lambda name: variables.get(name[1]) or str(self.main_pid()), line)
        with open("/var/log/journal", "ab") as journal:
            return subprocess.Popen(shlex.split(line.lstrip("-+")), env=variables, start_new_session=True,
                                    cwd=(self.values("WorkingDirectory") or ["/"])[0],
                                    stdin=subprocess.DEVNULL, stdout=journal, stderr=journal)

    def run(self, key):
        for line in self.values(key):
            if self.spawn(line).wait() != 0 and not line.startswith("-"):
                sys.exit(f"{line} failed")

    def start(self):
        for pair in self.values("BindReadOnlyPaths"):
            source, target = pair.split(":")
            Path(target).touch()
            subprocess.run(["mount", "--bind", source, target], check=True)
        self.run("ExecStartPre")
        if self.forks:
            self.run("ExecStart")
        self.record.write_text("" if self.forks else str(self.spawn(*self.values("ExecStart")).pid))

    def stop(self):
        """The machine runs one unit, so every daemon on it is ours to wait for."""
        if self.values("ExecStop"):
            self.run("ExecStop")
        else:
            os.kill(self.main_pid(), signal.SIGTERM)
        while has_daemons():
            time.sleep(0.02)

    def restart(self):
        if self.record.exists():
            self.stop()
        self.start()

    def reload(self):
        """The units of stunnel and OpenVPN cannot reload, but both servers do so on SIGHUP."""
        if self.values("ExecReload"):
            self.run("ExecReload")
        else:
            os.kill(self.main_pid(), signal.SIGHUP)


if __name__ == "__main__" and sys.argv[1:] != ["daemon-reload"]:
    {"restart": Unit.restart, "reload": Unit.reload}[sys.argv[1]](Unit(sys.argv[2]))
