// The goals that can run, and the order in which they do.
//
// Woken and newly queued goals come first, in turn; under `fifo` there are no others. Goals that
// were cut short by the end of a slice wait on a stack, so that they resume in the order of the
// calls that they stand for and a divide-and-conquer program stays depth-first. Three rules bend
// that order:
//
// - A producer that nobody waits for is overtaken by its consumers, which drain its backlog and
//   from then on are woken by it.
// - Work that the owner or a timer has started waits below the older work, if it outlasts a slice.
//   So long requests are finished in the order of their arrival.
// - A share of the time goes to turns, so that an endless goal starves nobody. Every other turn
//   goes to a sweep down the stack; the rest go on with the last work that the sweep found able to
//   make headway. What is left of a goal after its turn keeps its place.
#pragma once

#include <optional>
#include <vector>

#include "rt/core/goal_queue.hpp"

namespace glp::detail {

// The most reductions in one slice: about a millisecond.
inline constexpr std::ptrdiff_t kSliceFuel = std::ptrdiff_t{1} << 18;

class Scheduler {
 public:
  // A goal that runs out of order may only be running ahead of its input, and piling up waiting
  // goals faster than they are woken. So its turn ends after so many suspensions.
  struct Turn {
    Term* goal = nullptr;
    std::ptrdiff_t fuel = kSliceFuel;
    std::ptrdiff_t suspensions = 1024;
  };

  [[nodiscard]] bool empty() const {
    return ready_.empty() && deferred_.empty() && interrupted_.empty();
  }

  GLP_INLINE void enqueue(Term* goal) { ready_.push_back(goal); }
  void interrupt(Term* goal) { interrupted_.push_back(tagged(goal, Tag::Object)); }

  // Null if there is none.
  GLP_INLINE Term* next() { return likely(!ready_.empty()) ? ready_.pop_front() : next_deferred(); }

  // Comes before each slice or turn.
  void begin_step();

  // Files the goals that the slice cut short.
  void end_slice(std::ptrdiff_t reductions);

  // A turn, if one is due. It takes a slice to itself.
  std::optional<Turn> take_turn();

  // `piled_up` says that the turn used up its suspensions.
  void end_turn(const Turn& turn, std::ptrdiff_t reductions, bool piled_up);

  // While they are held, producers are set aside at the end of their batch.
  void hold_producers(bool hold);
  [[nodiscard]] bool has_held_goals() const { return !held_.empty(); }

  void visit_roots(const RootVisitor& visit);

 private:
  Term* next_deferred();
  std::size_t file_interrupted(std::size_t height);
  void file_at_bottom();
  void file_on_top();
  void overtake_producer();

  GoalQueue ready_;
  std::vector<Term> interrupted_;
  std::vector<Term> deferred_;

  // How many goals the last step left in the queue, and whether more have come from outside.
  std::size_t left_ready_ = 0;
  bool has_news_ = false;

  // The heights in the stack of the goals that get the next turns. Zero is none.
  std::size_t sweep_ = 0;
  std::size_t focus_ = 0;
  bool turn_is_focused_ = false;

  // Whether the queue has left time for the top of the stack, in this slice and in the last.
  bool top_runs_ = false;
  bool top_has_run_ = false;

  // The top of the stack is a producer that has just made a batch, and so many before it.
  bool ended_batch_ = false;
  std::size_t batches_in_a_row_ = 0;

  // Reductions that have not yet been answered by turns.
  std::ptrdiff_t owed_ = 0;

  std::vector<Term> held_;
  bool holds_producers_ = false;
};

}  // namespace glp::detail
