"""However a program's path is written, it is the same program, and messages use the path as given."""

import unittest

from harness import DOUBLE, ILL_TYPED, Scratch

SELF = """imported procedure lib#double(Integer?, Integer).
exported procedure twice(Integer?, Integer).
twice(N, M?) :- lib # double(N?, M).
"""


class Paths(Scratch):
    def setUp(self):
        super().setUp()
        self.write("mon café/self.glp", SELF)
        self.write("mon café/lib.glp", "exported " + DOUBLE)
        self.program = self.dir / "mon café"

    def translation(self, path, **options):
        return self.glp2cpp(path, "-o", "-", **options).stdout

    def test_every_spelling_gives_the_same_code(self):
        expected = self.translation("mon café")
        (self.dir / "link").symlink_to("mon café")
        (self.program / "empty").mkdir()
        for path in ("mon café/", "./mon café//", "mon café/.", "mon café/empty/..", "link", "link/", self.program):
            self.assertEqual(self.translation(path), expected, path)
        self.assertEqual(self.translation(".", cwd=self.program), expected)
        self.assertEqual(self.translation("..", cwd=self.program / "empty"), expected)

    def test_what_editors_leave_behind_is_ignored(self):
        expected = self.translation("mon café")
        for name in ("lib.glp~", "#lib.glp#", ".lib.glp.swp", "._lib.glp", "lib.glp.orig", ".git/old.glp"):
            self.write(f"mon café/{name}", "nonsense(")
        (self.program / ".#lib.glp").symlink_to("nobody@nowhere.1")
        self.assertEqual(self.translation("mon café"), expected)

    def test_diagnostics_start_with_the_path_as_given(self):
        self.write("mon café/deep/bad.glp", "exported " + ILL_TYPED)
        for path, cwd, cited in [("mon café/", self.dir, "mon café/deep/bad.glp"), (".", self.program, "deep/bad.glp"),
                                 (self.program, self.tmp, self.program / "deep/bad.glp")]:
            shown = self.glp2cpp(path, "--check", cwd=cwd, status=1).stderr
            self.assertTrue(shown.startswith(f"{cited}:2:5: error: "), shown)

    def test_a_path_that_is_no_program_is_named_with_the_cause(self):
        self.write("shouting/Self.glp", SELF)
        (self.dir / "loop").symlink_to("loop")
        (self.dir / "dangling.glp").symlink_to("gone.glp")
        for path, cause in [("shouting", "lower case"), ("loop", "cycle"), ("dangling.glp", "link to nothing"),
                            ("absent.glp", "No such file")]:
            shown = self.glp2cpp(path, "--check", status=2).stderr
            self.assertRegex(shown, f"^glp2cpp: error: .*'{path}'.*{cause}")

    def test_an_executable_cannot_replace_the_program_s_directory(self):
        shown = self.glp2cpp("mon café/", "--exe", "mon café", status=2).stderr
        self.assertIn("cannot write 'mon café': it is a directory; choose another name", shown)


unittest.main()
