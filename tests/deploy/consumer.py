"""Builds the project in consumer/, and installs glp2cpp for it."""

import shutil

from harness import BUILD_TREE, CHECKOUT, Scratch


class Consumer(Scratch):
    def configure(self, *options, generator="Ninja"):
        shutil.copytree(CHECKOUT / "tests/deploy/consumer", self.dir / "my project")
        self.call("cmake", "-G", generator, "-S", "my project", "-B", "my project/build", *options)

    def build(self, *targets, status=0):
        result = self.call("cmake", "--build", "my project/build", "--parallel", "2",
                           *(["--target", *targets] if targets else []), status=status)
        return result.stdout + result.stderr

    def assert_app_counts_to(self, number):
        self.assertEqual(self.call("my project/build/counter_app", "next(41, N)").stdout, f"N = {number}\n")

    def assert_both_count_to(self, number):
        self.assert_app_counts_to(number)
        self.assertEqual(self.call("my project/build/service").stdout, f"{number}\n")

    def install_and_move(self):
        self.call("cmake", "--install", BUILD_TREE, "--prefix", self.dir / "first")
        return (self.dir / "first").rename(self.dir / "moved prefix")
