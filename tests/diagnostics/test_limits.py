"""Under a cap of 1 GiB, large programs are accepted and those past a limit get a located refusal."""

import unittest

from harness import Scratch, cap_memory, fact

MIB = 1 << 20
DEEP = 500_000


class Limits(Scratch):
    def check(self, text, status):
        self.write("big.glp", text)
        return self.glp2cpp("big.glp", "--check", status=status, preexec_fn=cap_memory).stderr

    def assert_refused(self, text, name):
        errors = self.check(text, 1)
        self.assertRegex(errors, rf"\Abig.glp:\d+:\d+: error: .* \[{name}\]\n")
        self.assertEqual(errors.count("error:"), 1, errors)
        self.assertLess(len(errors), 2000)

    def test_a_long_list(self):
        items = ", ".join(map(str, range(100_000)))
        self.check(f"procedure p(List(Integer)).\np([{items}]).\n", 0)

    def test_a_term_at_the_limit_of_nesting(self):
        self.check(f"N ::= z ; s(N).\nprocedure p(N).\np({'s(' * 1023}z{')' * 1023}).\n", 0)

    def test_deep_nesting(self):
        for name, text in {
            "structure": fact("f(" * DEEP + "1" + ")" * DEEP),
            "list": fact("[" * DEEP + "]" * DEEP),
            "parentheses": fact("(" * DEEP + "1" + ")" * DEEP),
            "sum": fact("1" + "+1" * DEEP),
            "never closed": fact("f(" * DEEP),
            "type": "procedure p(" + "Stream(" * DEEP + "_" + ")" * DEEP + ").\np(_).\n",
        }.items():
            with self.subTest(name):
                self.assert_refused(text, "nested-too-deeply")

    def test_a_large_file(self):
        self.assert_refused("%" * (16 * MIB + 1), "file-too-large")

    def test_large_files_together(self):
        for name in ("a", "b", "c", "d", "self"):
            self.write(f"app/{name}.glp", "%" * (15 * MIB))
        errors = self.glp2cpp("app", "--check", status=1, preexec_fn=cap_memory).stderr
        self.assertIn("larger than the limit of 64 MiB [file-too-large]", errors)

    def test_a_long_statement(self):
        self.assert_refused(fact("[" + "1," * 1_000_000 + "1]"), "program-too-large")

    def test_many_terms(self):
        self.assert_refused("procedure p(_).\n" + ("p([" + "1," * 999 + "1]).\n") * 4000, "program-too-large")


if __name__ == "__main__":
    unittest.main()
