"""The check at the clause that writes a goal out and runs it."""

import json
import unittest

from harness import Scratch

DECLARED = "imported procedure double(Integer?, Integer).\n"
HEAD = "procedure p(Module?, Integer).\np(M, N?) :- "


class Checking(Scratch):
    def errors(self, text, path="p.glp", status=1):
        self.write("p.glp" if path == "p.glp" else f"{path}/self.glp", text)
        result = self.glp2cpp(path, "--check", "--diagnostics=json", status=status)
        return [report["name"] for report in json.loads(result.stderr)["diagnostics"]]

    def accept(self, text, path="p.glp"):
        self.assertEqual(self.errors(text, path, status=0), [])

    def test_a_posted_goal_has_the_errors_of_a_call(self):
        defined = "procedure double(Integer?, Integer).\ndouble(N, N?).\n"
        for goal in ["double(two, N)", "double(N, 2)", "double(M?, N)", "double(1.5, N)"]:
            expected = self.errors(f"{defined}{HEAD}module(M?) | {goal}.")
            for body in [f"find_type(double/2, T), run({goal}, T?, M?)", f"run({goal}, M?)",
                         f"G = {goal}, find_type(double/2, T), run(G?, T?, M?)"]:
                with self.subTest(body):
                    self.assertEqual(self.errors(f"{DECLARED}{HEAD}{body}."), expected)

    def test_an_output_has_its_declared_type(self):
        self.accept(DECLARED + HEAD + "run(double(1, N), M?).")
        self.assertEqual(len(self.errors("imported procedure word(String).\n" + HEAD + "run(word(N), M?).")), 1)

    def test_run_3_needs_a_declaration(self):
        self.assertEqual(self.errors(HEAD + "N = 1, find_type(q/0, T), run(q, T?, M?)."), ["undeclared-goal"])
        self.accept(HEAD + "N = 1, run(q, M?).")

    def test_the_identity_must_be_that_of_the_declaration(self):
        others = "imported procedure half(Integer, Integer?).\nimported procedure triple(Integer?, Integer).\n"
        for found in ["T = abc", "find_type(half/2, T)", "find_type(double/3, T)", "A = 2, find_type(double/A?, T)"]:
            with self.subTest(found):
                self.assertEqual(self.errors(f"{DECLARED}{others}{HEAD}{found}, run(double(1, N), T?, M?)."),
                                 ["unproven-identity"])
        self.accept(f"{DECLARED}{others}{HEAD}find_type(triple/2, T), run(double(1, N), T?, M?).")

    def test_a_goal_that_a_defined_guard_writes_out_is_checked(self):
        text = DECLARED + "procedure p(Module?, Integer).\np(M, N?) :- G = double(two, 3) | N = 1, run(G?, M?)."
        self.assertTrue(self.errors(text))

    def test_an_external_procedure_cannot_be_called(self):
        self.assertEqual(self.errors(DECLARED + HEAD + "double(1, N), run(q, M?)."), ["external-call"])

    def test_only_a_module_that_activates_has_external_procedures(self):
        own_run = "procedure run(Integer?, Integer).\nrun(N, N?).\nprocedure p(Integer).\np(N?) :- run(1, N).\n"
        self.assertEqual(self.errors(DECLARED + own_run), ["single-file-imports"])

    def test_the_declaration_may_be_an_ancestors_or_a_qualified_import(self):
        self.write("app/lib.glp", "exported procedure word(String).\nword(hi).\n")
        for declared in ["imported procedure lib#word(String).\n", "procedure word(String).\nword(hi).\n"]:
            text = declared + "exported procedure p(Module?, {}).\np(M, W?) :- find_type(word/1, T), run(word(W), T?, M?)."
            with self.subTest(declared):
                self.accept(text.format("String"), "app")
                self.assertEqual(len(self.errors(text.format("Integer"), "app")), 1)

    def test_the_linked_program_reads_back(self):
        self.write("app/self.glp", DECLARED + "exported " + HEAD + "find_type(double/2, T), run(double(1, N), T?, M?).")
        linked = self.glp2cpp("app", "--emit=linked").stdout
        self.assertIn("find_type(double / 2, T)", linked)
        self.accept(linked)


if __name__ == "__main__":
    unittest.main()
