"""Prints the totals of Meson's JUnit log, where Meson itself counts only whole programs."""
import sys
from xml.etree import ElementTree

cases = list(ElementTree.parse(sys.argv[1]).iter("testcase"))
failed = sum(case.find("failure") is not None or case.find("error") is not None for case in cases)
skipped = sum(case.find("skipped") is not None for case in cases)
print(f"{len(cases) - failed - skipped} passed, {failed} failed"
      + (f", {skipped} skipped" if skipped else ""))
