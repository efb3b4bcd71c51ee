// Hands modules to goals from the C++ API.
#include <gtest/gtest.h>

#include <filesystem>
#include <thread>

#include "caller.hpp"

namespace {

namespace fs = std::filesystem;

std::int64_t doubled(glp::Engine& engine, const glp::Module& module, std::int64_t number) {
  auto [writer, reader] = engine.variable<std::int64_t>();
  caller::doubled(engine, module, number, std::move(writer));
  return std::move(reader).get();
}

template <typename Operation>
std::optional<glp::Fault> fault_of(Operation operation) {
  try {
    operation();
  } catch (const glp::Error& error) {
    return error.fault();
  }
  return std::nullopt;
}

TEST(Modules, AreLoadedBeforeOrAfterTheEngineHasItsProgram) {
  glp::Engine engine;
  const glp::Module plugin = glp::load_module(engine, PLUGIN);
  EXPECT_EQ(doubled(engine, plugin, 21), 42);

  const glp::Module relay = glp::load_module(engine, RELAY);
  auto [writer, reader] = engine.variable<std::string>();
  caller::pass_colour(engine, plugin, relay, 2, std::move(writer));
  EXPECT_EQ(std::move(reader).get(), "a blend");
  EXPECT_EQ(engine.run().outcome, glp::Outcome::Succeeded);
}

TEST(Modules, KnowTheNamesInTermsThatAreOlderThanThey) {
  glp::Engine engine({.nursery = 1024});
  auto [module_writer, module] = engine.variable<glp::Module>();
  auto [writer, reader] = engine.variable<std::string>();
  const glp::Term blend = glp::Term::structure("blend", {"teal", glp::Term::list({"ochre", 1.5})});
  caller::name_of(engine, std::move(module), blend, std::move(writer));
  EXPECT_EQ(engine.run().outcome, glp::Outcome::Waiting);
  engine.collect();

  std::move(module_writer).set(glp::load_module(engine, RELAY));
  EXPECT_EQ(std::move(reader).get(), "a blend");
}

TEST(Modules, ARefusalIsAFailureThatTheEngineSurvives) {
  glp::Engine engine;
  const glp::Module plugin = glp::load_module(engine, PLUGIN);
  auto [writer, reader] = engine.variable<std::int64_t>();
  caller::mismatch(engine, plugin, std::move(writer));
  const glp::Report report = engine.run();
  ASSERT_FALSE(report.errors.empty());
  EXPECT_EQ(report.errors[0].fault(), glp::Fault::Failure);
  EXPECT_NE(std::string(report.errors[0].what()).find("with another type"), std::string::npos);

  EXPECT_EQ(fault_of([&] { glp::load_module(engine, __FILE__); }), glp::Fault::BadModule);
  EXPECT_EQ(doubled(engine, plugin, 1), 2);
}

TEST(Modules, ServeOnlyTheEnginesThatHaveLoadedThem) {
  glp::Engine engine;
  glp::Engine other;
  const glp::Module plugin = glp::load_module(engine, PLUGIN);
  EXPECT_EQ(fault_of([&] { doubled(other, plugin, 1); }), glp::Fault::WrongEngine);
  EXPECT_EQ(glp::load_module(other, PLUGIN), plugin);
  engine.cancel();
  EXPECT_EQ(fault_of([&] { doubled(engine, plugin, 1); }), glp::Fault::WrongEngine);
  EXPECT_EQ(doubled(other, plugin, 1), 2);
}

TEST(Modules, AreNumberedAnewByEachEngine) {
  const auto serve = [](bool relay_first) {
    glp::Engine engine;
    const glp::Module first = glp::load_module(engine, relay_first ? RELAY : PLUGIN);
    const glp::Module second = glp::load_module(engine, relay_first ? PLUGIN : RELAY);
    for (int round = 0; round < 200; ++round) {
      auto [writer, reader] = engine.variable<std::string>();
      caller::pass_colour(engine, relay_first ? second : first, relay_first ? first : second, 2,
                          std::move(writer));
      EXPECT_EQ(std::move(reader).get(), "a blend");
    }
  };
  const std::jthread one(serve, true);
  const std::jthread other(serve, false);
}

TEST(Modules, AFileThatIsReplacedGivesANewModule) {
  const fs::path path = fs::path(testing::TempDir()) / ("module" + std::to_string(getpid()));
  glp::Engine engine;
  fs::copy_file(PLUGIN, path);
  const glp::Module old = glp::load_module(engine, path);
  fs::remove(path);
  fs::copy_file(RELAY, path);
  const glp::Module fresh = glp::load_module(engine, path);
  fs::remove(path);

  auto [writer, reader] = engine.variable<std::int64_t>();
  caller::nest(engine, fresh, old, std::move(writer));
  EXPECT_EQ(std::move(reader).get(), -10);
}

}  // namespace
