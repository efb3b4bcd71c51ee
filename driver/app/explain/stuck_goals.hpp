// Gathers the goals that nothing can wake, to explain them if the run ends suspended.
//
// The collector finds some long before the end. The first of these are kept, so that all can be
// examined together. A kept goal may hold the start of an endless stream, so once the heap grows
// they are put into words and let go.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "driver/app/explain/scene.hpp"

namespace glp2cpp::app {

class StuckGoals {
 public:
  explicit StuckGoals(Scene& scene) : scene_(scene) {}

  // See `Observer::abandoned`.
  void add_abandoned(std::span<rt::Term* const> goals, std::size_t count);

  // For between slices. The first says whether there were any.
  bool let_go();
  void let_go_if_costly();

  // For the end of a suspended run.
  void explain();

 private:
  std::vector<rt::Term*> take_kept();
  void examine(std::vector<rt::Term*> goals);
  std::string census() const;

  Scene& scene_;
  std::vector<rt::Root> kept_;
  std::size_t heap_bytes_when_kept_ = 0;

  // Whether every stuck goal so far has been kept.
  bool is_complete_ = true;

  std::string text_;
  std::size_t shown_ = 0;
  std::size_t examined_ = 0;

  // How many of the examined goals each procedure has, by its name and place.
  std::map<std::string, std::size_t> counts_;
};

}  // namespace glp2cpp::app
