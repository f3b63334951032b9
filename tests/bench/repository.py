"""Usage: repository.py COMMAND [CAS [FOLDER]]

Times `rfc3779 verify` on a repository with that many member CAs, 30000 by default, and on one with a
tenth of them. If rpki-client is on the PATH, it takes turns with it on the same files, offline. The
repositories are kept in FOLDER for the next run, if it is given. BENCH_TURNS sets the number of turns,
and BENCH_ONLY=text runs only the rows that contain that text.
"""
import ipaddress
import multiprocessing
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

sys.dont_write_bytecode = True
sys.path.insert(0, str(Path(__file__).resolve().parent.parent / "e2e"))
from quick_keys import QuickKey  # noqa: E402
from rpki import Repository  # noqa: E402

TURNS = int(os.environ.get("BENCH_TURNS", 3))
ONLY = os.environ.get("BENCH_ONLY", "")
VERIFY = ["verify", "-tal", "bench.tal", "-profile", "rpki", "-crl_check_all", "cache"]


class QuickRepository(Repository):
    def new_key(self):
        return QuickKey()


def allocation(member):
    """With gaps, so that the registry's list is as long as its members are many."""
    return (ipaddress.ip_network((0x20000000 + member * 0x2000, 20)),
            ipaddress.ip_network(((0x2400_0000 + 2 * member) << 96, 32)), f"AS{100000 + 2 * member}")


def publish_roas(cas):
    for ca, held in cas:
        for index, network in enumerate([*held[0].subnets(2), *held[1].subnets(1)]):
            ca.roa(f"r{index}.roa", str(network))
        ca.publish()


def generate(top, members):
    """An anchor and a registry, and for each member a CA, a CRL, a manifest and six ROAs."""
    repository = QuickRepository(top / "cache/rpki.invalid")
    anchor = repository.anchor("bench", "0.0.0.0/0, ::/0, AS1-4294967295")
    allocations = [allocation(member) for member in range(members)]
    registry = anchor.child("registry", ",".join(str(item) for held in allocations for item in held))
    cas = [(registry.child(f"m{number}", ",".join(map(str, held))), held)
           for number, held in enumerate(allocations)]
    cores = len(os.sched_getaffinity(0))
    workers = [multiprocessing.get_context("fork").Process(target=publish_roas, args=[cas[first::cores]])
               for first in range(cores)]
    for worker in workers:
        worker.start()
    for worker in workers:
        worker.join()
        assert worker.exitcode == 0
    anchor.publish()
    registry.publish()
    (top / "bench.tal").write_text(anchor.tal())


def timed(command, top):
    """Seconds of CPU time, seconds on the clock, peak MB, and the end of the output."""
    done = subprocess.run(["time", "-f", "%U %S %e %M", "-o", "time.txt", *command], cwd=top, check=True,
                          text=True, stdout=subprocess.PIPE)
    user, system, clock, kilobytes = map(float, (top / "time.txt").read_text().split())
    return user + system, clock, kilobytes / 1000, done.stdout[-2000:]


def prepare_peer(top):
    """It tidies its cache, so it gets links to the files."""
    shutil.copytree(top / "cache", top / "peer/cache", copy_function=os.link)
    shutil.copytree(top / "cache/rpki.invalid/ta", top / "peer/cache/ta/bench")
    (top / "peer/out").mkdir()
    # Started by root, it goes on as a user of its own.
    top.chmod(0o755)
    subprocess.run(["chmod", "-R", "a+rwX", top / "peer"], check=True)


def measure(command, members, top):
    objects = 8 * members + 4
    if not (top / "bench.tal").exists():
        generate(top, members)
    ours = [command, *VERIFY]
    sides = {"rfc3779": (ours, f"\n{objects} ok, 0 invalid"),
             "rfc3779 -jobs 1": ([*ours, "-jobs", "1"], f"\n{objects} ok, 0 invalid")}
    if shutil.which("rpki-client"):
        sides["rpki-client"] = ("rpki-client -n -d peer/cache -t bench.tal -c peer/out".split(),
                                f"VRP Entries: {6 * members} ")
    sides = {name: side for name, side in sides.items() if ONLY in name}
    if "rpki-client" in sides and not (top / "peer").exists():
        prepare_peer(top)
    runs = [[timed(side, top) for side, _ in sides.values()] for _ in range(TURNS)]
    for (name, (_, expected)), turns in zip(sides.items(), zip(*runs)):
        cpu, clock, megabytes, outputs = zip(*turns)
        assert all(expected in output for output in outputs), outputs[0]
        print(f"{name:16} {objects:7} objects {statistics.median(cpu):7.2f} s of CPU "
              f"{statistics.median(clock):7.2f} s in all {max(megabytes):6.1f} MB", flush=True)


def measure_growth(command, small, large):
    """Each large run stands amid ten small ones, because a machine's speed drifts within minutes."""
    seconds = {small: 0, large: 0}
    for top in ([small] * 5 + [large] + [small] * 5) * TURNS:
        seconds[top] += timed([command, *VERIFY], top)[0]
    print(f"growth: ten times the objects take {10 * seconds[large] / seconds[small]:.1f} times the CPU")


if __name__ == "__main__":
    count = int(sys.argv[2]) if sys.argv[2:] else 30000
    with tempfile.TemporaryDirectory() as scratch:
        os.chmod(scratch, 0o755)
        folder = Path(sys.argv[3] if sys.argv[3:] else scratch)
        tops = {size: folder / str(size) for size in (count // 10, count)}
        for size, top in tops.items():
            measure(os.path.abspath(sys.argv[1]), size, top)
        if ONLY in "growth":
            measure_growth(os.path.abspath(sys.argv[1]), *tops.values())
