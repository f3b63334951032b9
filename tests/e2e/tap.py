"""Usage: tap.py MODULE [SEEDS]. Runs a module's tests, and reports them as TAP for Meson."""
import sys
import unittest


def tests_in(suite):
    for item in suite:
        yield from tests_in(item) if isinstance(item, unittest.TestSuite) else [item]


def main():
    sys.dont_write_bytecode = True
    suite = unittest.defaultTestLoader.loadTestsFromName(sys.argv[1])
    names = [test.id() for test in tests_in(suite)]
    result = unittest.TestResult()
    suite.run(result)
    problems = {getattr(test, "test_case", test).id(): text
                for test, text in result.failures + result.errors}
    skipped = {test.id(): reason for test, reason in result.skipped}
    # A class that fails or skips as a whole names no test, and none of its tests has run.
    set_up_failed = any(name not in names for name in [*problems, *skipped])
    print(f"1..{len(names)}")
    for number, name in enumerate(names, 1):
        verdict = "not ok" if name in problems or set_up_failed else "ok"
        print(f"{verdict} {number} - {name}" + (f" # SKIP {skipped[name]}" if name in skipped else ""))
    for text in problems.values():
        print(text, file=sys.stderr)
    return not result.wasSuccessful()


if __name__ == "__main__":
    sys.exit(main())
