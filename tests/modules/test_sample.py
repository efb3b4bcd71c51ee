"""The plug-in sample, as its CMakeLists.txt builds it."""

import unittest

from harness import BUILD_TREE, Scratch

SAMPLE = BUILD_TREE / "samples/plugins"


class Sample(Scratch):
    def test_it_activates_one_plug_in_and_refuses_the_other(self):
        result = self.call(SAMPLE / "report", "--module", f"Mean={SAMPLE}/mean.so",
                           "--module", f"Bad={SAMPLE}/mismatch.so",
                           "report([5], Bad?, Refused), report([1, 2, 6], Mean?, Result)", status=1)
        self.assertEqual(result.stdout, "Refused = <unbound>\nResult = 3.0\n")
        self.assertIn("mismatch.so' exports `summarise/1` with another type", result.stderr)


if __name__ == "__main__":
    unittest.main()
