"""An installation works after it is moved, and refers to nothing in the checkout."""

import re
import shlex
import unittest

from consumer import Consumer
from harness import BUILD_TREE, CHECKOUT, DOUBLE


class Install(Consumer):
    def setUp(self):
        super().setUp()
        self.prefix = self.install_and_move()
        self.command = self.prefix / "bin/glp2cpp"
        self.write("p.glp", DOUBLE)

    def assert_doubles(self, app):
        self.assertEqual(self.call(app, "double(21, X)").stdout, "X = 42\n")

    def test_nothing_refers_to_the_old_places(self):
        used = self.call(self.command, "--cxxflags", "--libs").stdout
        self.assertIn(f"-I{self.prefix}/include", shlex.split(used))
        for pattern in ("*.cmake", "*.pc", "*.hpp"):
            used += "".join(path.read_text(encoding="utf-8") for path in self.prefix.rglob(pattern))
        # The checkout's path may be the end of another, as /work is of the scratch directory's.
        starts = set(re.findall(r"(?:-[IL]|(?<![\w.})/-]))(?=(/.*))", used.replace(str(self.prefix), "PREFIX")))
        for place in (CHECKOUT, BUILD_TREE, self.dir / "first"):
            self.assertEqual([path for path in starts if path.startswith(f"{place}/")], [])

    def test_executable_needs_only_the_system_libraries(self):
        self.call(self.command, "p.glp", "--exe", "app", "-O0")
        self.assert_doubles("./app")
        needed = [line for line in self.call("readelf", "-d", "app").stdout.splitlines() if "NEEDED" in line]
        self.assertTrue(needed)
        for line in needed:
            self.assertRegex(line, r"\[(libc|libm|libstdc\+\+|libgcc_s|ld-linux[^.]*)\.so")

    def test_static_executable_needs_no_library(self):
        self.assertEqual(self.call(self.command, "p.glp", "--exe", "app", "--static", "-O0").stderr, "")
        self.assert_doubles("./app")
        self.assertNotRegex(self.call("readelf", "-dl", "app").stdout, "NEEDED|INTERP")

    def test_pkg_config(self):
        env = {"PKG_CONFIG_PATH": str(next(self.prefix.rglob("pkgconfig")))}
        flags = shlex.split(self.call("pkg-config", "--cflags", "--libs", "glp2cpp", env=env).stdout)
        self.call(self.command, "p.glp", "-o", "p.cpp")
        self.call("c++", "p.cpp", *flags)
        self.assert_doubles("./a.out")

    def test_man_page_renders_without_a_warning(self):
        page = self.call("groff", "-man", "-ww", "-Tascii", "-P-cbou", self.prefix / "share/man/man1/glp2cpp.1")
        self.assertEqual(page.stderr, "")
        self.assertIn("--depfile", page.stdout)

    def check_rebuilds(self, generator, first_targets):
        self.configure(f"-DCMAKE_PREFIX_PATH={self.prefix}", generator=generator)
        self.build(*first_targets)
        self.assertNotRegex(self.build(*first_targets), "Translating|Building|Linking")
        self.assert_app_counts_to(42)

        self.write("my project/counter/step.glp", "exported procedure size(Integer).\nsize(9).\n")
        self.build("counter_app")
        self.assert_app_counts_to(50)

        (self.dir / "my project/counter/spare").mkdir()
        self.assertNotIn("Building", self.build("counter_app"))
        added = self.write("my project/counter/spare/new.glp", "nonsense(")
        failed = 1 if generator == "Ninja" else 2
        self.assertIn("new.glp:1:", self.build("counter_app", status=failed))
        added.unlink()
        self.build("counter_app")
        self.assertNotRegex(self.build("counter_app"), "Translating|Building|Linking")

        (self.dir / "my project/counter/step.glp").unlink()
        self.assertIn("self.glp:1:", self.build("counter_app", status=failed))

    def test_cmake_package_with_ninja(self):
        self.check_rebuilds("Ninja", ["counter_app"])

    def test_cmake_package_with_make(self):
        self.check_rebuilds("Unix Makefiles", [])
        self.assertEqual(self.call("my project/build/service").stdout, "42\n")


unittest.main()
