"""The Debian package, unpacked in a scratch directory, serves a user's project."""

import unittest

from consumer import Consumer
from harness import BUILD_TREE


class Debian(Consumer):
    def test_package(self):
        self.call("cpack", "--config", BUILD_TREE / "CPackConfig.cmake", "-B", "packed")
        [package] = self.dir.glob("packed/glp2cpp_*.deb")
        depends = self.call("dpkg-deb", "--field", package, "Depends").stdout
        self.assertRegex(depends, r"g\+\+.*libboost-fiber-dev.*libstdc\+\+")
        self.assertNotRegex(depends, "llvm|clang")

        self.call("dpkg-deb", "--extract", package, "root")
        self.configure(f"-DCMAKE_PREFIX_PATH={self.dir}/root/usr")
        self.build()
        self.assert_both_count_to(42)


unittest.main()
