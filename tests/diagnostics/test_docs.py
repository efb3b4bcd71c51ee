"""Every diagnostic is in the manual, its example gives it, and its fix-its mend the example."""

import re
import unittest

from harness import CHECKOUT, Scratch
from reports import apply_fixes, check

PAGES = {"frontend": "diagnostics.md", "typecheck": "type-errors.md"}


def declared(folder):
    """The severity of each name that the folder's sources declare."""
    text = "".join(path.read_text(encoding="utf-8") for path in (CHECKOUT / folder).rglob("*.[ch]pp"))
    return {name: severity.lower()
            for severity, name in re.findall(r'Severity::(Error|Warning),\s*"([a-z0-9-]+)"', text)}


def sections(page):
    text = (CHECKOUT / "docs" / page).read_text(encoding="utf-8")
    return re.findall(r"^### `([^`]+)`\n(.*?)(?=^##|\Z)", text, re.M | re.S)


def example_in(section):
    match = re.search(r"^(```+)prolog\n(.*?)^\1$", section, re.M | re.S)
    return match and match[2]


class Manual(Scratch):
    def test_each_name_is_listed_once(self):
        for folder, page in PAGES.items():
            with self.subTest(page):
                self.assertTrue(declared(folder))
                self.assertCountEqual([name for name, _ in sections(page)], declared(folder))

    def test_each_example_gives_its_diagnostic(self):
        for folder, page in PAGES.items():
            severities = declared(folder)
            for name, section in sections(page):
                with self.subTest(name):
                    if example := example_in(section):
                        self.try_example(name, severities[name], example)
                    else:
                        self.assertIn("limit", section)

    def try_example(self, name, severity, example):
        program = self.save(name, example)
        if goal := re.search(r"^% goal: (.*)", example, re.M):
            result = self.glp2cpp(program, "-O0", "--run", goal[1], status=2)
            self.assertEqual(set(re.findall(r"error: .* \[(.*)\]$", result.stderr, re.M)), {name})
            return
        reports = check(self.dir, program)
        self.assertIn((name, severity), [(report["name"], report["severity"]) for report in reports])
        self.assertLessEqual({report["name"] for report in reports if report["severity"] == "error"}, {name})
        if any(report["fixes"] for report in reports if report["name"] == name):
            apply_fixes(self.dir, reports)
            left = [report for report in check(self.dir, program)
                    if report["severity"] == "error" or report["name"] == name]
            self.assertEqual(left, [])

    def save(self, name, example):
        """Writes the example's files, with `<E9>` as that byte, and gives the program's path."""
        _, *parts = re.split(r"^% file: (.*)\n", example, flags=re.M)
        for file, text in zip(parts[::2], parts[1::2]) if parts else [("main.glp", example)]:
            self.write(f"{name}/{file}", "").write_bytes(text.encode().replace(b"<E9>", b"\xE9"))
        return name if parts else f"{name}/main.glp"


if __name__ == "__main__":
    unittest.main()
