"""A user's project can fetch glp2cpp from a git repository and build it as a part of itself."""

import shutil
import unittest

from consumer import Consumer
from harness import CHECKOUT


class FetchContent(Consumer):
    seconds = 1200

    def test_fetch_content(self):
        # A fresh repository, so that changes not yet committed are tested too.
        repository = self.dir / "repository"
        for folder in ("frontend", "typecheck", "codegen", "rt", "driver"):
            shutil.copytree(CHECKOUT / folder, repository / folder)
        shutil.copy(CHECKOUT / "CMakeLists.txt", repository)
        git = ["git", "-C", repository, "-c", "user.name=test", "-c", "user.email=test", "-c", "commit.gpgsign=false"]
        self.call(*git, "init", "--initial-branch=main")
        self.call(*git, "add", ".")
        self.call(*git, "commit", "--message=Snapshot")

        # With no build type nothing is optimised, which keeps this test short.
        self.configure(f"-DGLP2CPP_URL=file://{repository}")
        self.build()
        self.assert_both_count_to(42)
        self.assertNotRegex(self.build(), "Translating|Building|Linking")


unittest.main()
