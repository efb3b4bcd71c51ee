#include "driver/app/memory.hpp"

#include <gtest/gtest.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>

namespace glp2cpp::app {
namespace {

class MemoryCapacity : public testing::Test {
 protected:
  void SetUp() override { ASSERT_NE(mkdtemp(root_.data()), nullptr); }
  void TearDown() override { std::filesystem::remove_all(root_); }

  void put(const std::string& name, const char* text) {
    const std::filesystem::path path = root_ + name;
    std::filesystem::create_directories(path.parent_path());
    std::ofstream(path) << text;
  }

  [[nodiscard]] std::optional<std::size_t> capacity() const { return memory_capacity(root_); }

 private:
  std::string root_ = testing::TempDir() + "/memoryXXXXXX";
};

TEST_F(MemoryCapacity, IsTheMachinesMemoryAndSwapIfKnown) {
  EXPECT_EQ(capacity(), std::nullopt);
  put("/proc/meminfo", "MemTotal:    800 kB\nMemFree:  1 kB\nSwapTotal:   200 kB\n");
  EXPECT_EQ(capacity(), 1000 * 1024);
}

TEST_F(MemoryCapacity, IsTheLeastLimitOfTheEnclosingGroups) {
  put("/proc/meminfo", "MemTotal: 800 kB\nSwapTotal: 200 kB\n");
  put("/proc/self/cgroup", "0::/outer/inner\n");
  put("/sys/fs/cgroup/outer/inner/memory.max", "max\n");
  put("/sys/fs/cgroup/outer/inner/memory.swap.max", "0\n");
  put("/sys/fs/cgroup/outer/memory.max", "5000\n");
  put("/sys/fs/cgroup/memory.max", "7000\n");
  EXPECT_EQ(capacity(), 5000);
}

TEST_F(MemoryCapacity, ReadsTheOlderKindOfGroup) {
  put("/proc/meminfo", "MemTotal: 800 kB\n");
  put("/proc/self/cgroup", "5:cpu:/other\n4:memory:/seen/from/outside\n");
  put("/sys/fs/cgroup/memory/memory.limit_in_bytes", "6000\n");
  EXPECT_EQ(capacity(), 6000);
}

}  // namespace
}  // namespace glp2cpp::app
