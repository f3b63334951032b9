"""Shared objects that tests preload into the command."""
import os
from pathlib import Path

from harness import CC


def preloading(case, source):
    """Builds a C file of this folder. Returns the environment for a program that is to load it."""
    case.run_program(*CC.split(), "-D_GNU_SOURCE", "-shared", "-fPIC", "-o", "preloaded.so",
                     Path(__file__).with_name(source), "-ldl")
    return dict(os.environ, LD_PRELOAD=str(case.dir / "preloaded.so"),
                ASAN_OPTIONS="verify_asan_link_order=0:detect_leaks=0")
