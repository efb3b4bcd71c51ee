"""Files as people save them give the same result as clean ones, or a message that names the cause."""

import os
import unittest

from harness import Scratch

GOOD = "% Café\nprocedure drink(String).\ndrink('two\nlines') :-\n\ttrue.\n"
BAD = "% Café\nprocedure drink(String, String).\n\n\tdrink('é', x) :- nothing.\n"
SELF = "imported procedure lib#one(Integer).\nexported procedure main(Integer).\nmain(N?) :- lib # one(N).\n"
LIB = "exported procedure one(Integer).\none(1).\n"

SAVINGS = {
    "UTF-8 with a mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16, little-endian": lambda text: ("\ufeff" + text).encode("utf-16-le"),
    "UTF-16, big-endian, CRLF": lambda text: ("\ufeff" + text.replace("\n", "\r\n")).encode("utf-16-be"),
    "UTF-32": lambda text: text.encode("utf-32"),
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "CR": lambda text: text.replace("\n", "\r").encode(),
    "no final newline": lambda text: text.rstrip().encode(),
    "Latin-1 in a comment": lambda text: text.encode().replace("Café".encode(), b"Caf\xe9"),
}


class Text(Scratch):
    def outcome(self, data, status):
        (self.dir / "a.glp").write_bytes(data)
        result = self.glp2cpp("a.glp", "--emit=linked", status=status)
        return result.stdout + result.stderr

    def test_each_way_of_saving_gives_the_same_program_and_places(self):
        program, error = self.outcome(GOOD.encode(), 0), self.outcome(BAD.encode(), 1)
        self.assertIn("drink('two\\nlines').", program)
        self.assertIn("a.glp:4:19: error:", error)
        for name, save in SAVINGS.items():
            with self.subTest(name):
                self.assertEqual(self.outcome(save(GOOD), 0), program)
                self.assertEqual(self.outcome(save(BAD), 1), error)

    def test_what_is_unclear_gets_one_error_that_names_the_cause(self):
        for data, cause in [
            (GOOD.encode("utf-16-le"), "UTF-16 without a byte-order mark"),
            (GOOD.encode("utf-16-be"), "UTF-16 without a byte-order mark"),
            (GOOD.replace("true", "\x1b[1mtrue\x1b[0m").encode(), "colour codes"),
            (GOOD.replace("two", "thé").encode("latin-1"), "a.glp:3:10: error: byte 0xE9 is not valid UTF-8"),
            (GOOD.replace(" ", "\u00a0").encode(), "a.glp:2:10: error: a no-break space"),
            (GOOD.replace("'two\nlines'", "\u2018tea\u2019").encode(), "a.glp:3:7: error: curly quotes"),
        ]:
            with self.subTest(cause):
                text = self.outcome(data, 1)
                self.assertIn(cause, text)
                self.assertEqual(text.count("error:"), 1, text)


class Trees(Scratch):
    def setUp(self):
        super().setUp()
        self.app = self.dir / "mon café"
        self.write("mon café/self.glp", SELF)
        self.write("mon café/lib.glp", LIB)
        self.clean = self.linked("mon café")
        self.assertIn("'lib:one'(1).", self.clean)

    def linked(self, *words, **options):
        return self.glp2cpp(*words, "--emit=linked", **options).stdout

    def refusal(self, *words, status=2):
        return self.glp2cpp(*words, "--check", status=status).stderr

    def test_any_spelling_of_the_path(self):
        (self.dir / "link").symlink_to(self.app)
        (self.app / "empty").mkdir()
        for path in ("mon café/", "./mon café//.", "mon café/empty/..", self.app, "link", "link/"):
            self.assertEqual(self.linked(path), self.clean, path)
        self.assertEqual(self.linked(".", cwd=self.app), self.clean)
        self.assertEqual(self.linked("..", cwd=self.app / "empty"), self.clean)

    def test_an_error_cites_the_path_as_given(self):
        self.write("mon café/lib.glp", LIB + "one(2) :- two.\n")
        self.assertRegex(self.refusal("mon café/", status=1), r"\Amon café/lib.glp:3:11: error")

    def test_backups_and_hidden_files_are_passed_over(self):
        for name in ("lib.glp~", "#lib.glp#", "lib.glp.bak", "lib.glp.orig", ".lib.glp.swp", "._lib.glp",
                     ".git/old.glp", "__MACOSX/._self.glp"):
            self.write(f"mon café/{name}", "not GLP (")
        (self.app / ".#lib.glp").symlink_to("user@host.123")
        self.assertEqual(self.linked(self.app), self.clean)

    def test_a_module_may_be_a_link(self):
        (self.app / "lib.glp").rename(self.dir / "elsewhere.glp")
        (self.app / "lib.glp").symlink_to("../elsewhere.glp")
        self.assertEqual(self.linked(self.app), self.clean)

    def test_links_that_lead_nowhere_or_in_circles(self):
        for name, target, cause in [("again", ".", "cycle"), ("up", "..", "cycle"),
                                    ("loop.glp", "loop.glp", "cycle"), ("lost.glp", "gone", "link to nothing")]:
            with self.subTest(name):
                (self.app / name).symlink_to(target)
                self.assertRegex(self.refusal(self.app), f"{name}.*{cause}")
                (self.app / name).unlink()

    def test_a_pipe_in_the_tree_is_not_waited_on(self):
        os.mkfifo(self.app / "pipe.glp")
        self.assertIn("not a regular file", self.refusal(self.app))

    def test_self_in_the_wrong_case(self):
        (self.app / "self.glp").rename(self.app / "Self.glp")
        self.assertIn("'Self.glp', but the name must be in lower case", self.refusal(self.app))
        self.assertIn("[misnamed-self]", self.refusal(self.app / "lib.glp", status=1))


class ScopeChain(Scratch):
    def setUp(self):
        super().setUp()
        self.write("top/self.glp", "-expose(util#lib).\n")
        self.write("top/util/lib.glp", LIB)
        self.write("top/unrelated.glp", "not GLP (")

    def test_it_starts_at_the_top_of_the_unbroken_run(self):
        self.write("top/app/self.glp", "exported procedure main(Integer).\nmain(N?) :- one(N).\n")
        self.write("top/file.glp", "procedure main(Integer).\nmain(N?) :- one(N).\n")
        self.glp2cpp("top/app", "--check")
        self.glp2cpp("top/file.glp", "--check")
        self.glp2cpp("top/app", "--check", "--root", "top/app", status=1)

    def test_a_gap_breaks_the_run_unless_the_root_is_given(self):
        self.write("top/gap/app/self.glp", "exported procedure main(Integer).\nmain(N?) :- one(N).\n")
        self.assertIn("[undefined-procedure]", self.glp2cpp("top/gap/app", "--check", status=1).stderr)
        self.glp2cpp("top/gap/app", "--check", "--root", "top")
        self.assertIn("not inside the root",
                      self.glp2cpp("top/gap/app", "--check", "--root", "top/util", status=2).stderr)


if __name__ == "__main__":
    unittest.main()
