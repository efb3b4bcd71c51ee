// Settles whether parameterised procedures are well typed at the instances that calls need.
#pragma once

#include <cstddef>
#include <functional>
#include <map>
#include <optional>
#include <vector>

#include "typecheck/environment.hpp"

namespace glp2cpp::typecheck {

class Verdicts {
 public:
  explicit Verdicts(Environment& environment);

  const Verdict& of(const Instance& instance);

  // Runs `attempt` until it has assumed no verdict.
  void until_settled(const std::function<void()>& attempt);

  // Past the limit on checking again, verdicts are assumed. This reports it at `use`, once.
  void report_limit(SourceRange use, Diagnostics& diagnostics);
  bool is_past_limit() const { return clauses_checked_ > clauses_allowed_; }
  void forget_limit_report() { is_limit_reported_ = false; }

 private:
  struct Cycle {
    std::map<Instance, Verdict> members;
    // The first error that was met.
    std::optional<Report> cause;
  };

  void settle(std::vector<Instance> pending);
  Cycle check_cycle(const Instance& entry);
  void record(Cycle cycle, const Instance& entry);
  Verdict check_member(const Instance& instance);

  Environment& environment_;
  std::size_t clauses_allowed_;
  std::size_t clauses_checked_ = 0;
  bool is_limit_reported_ = false;
};

}  // namespace glp2cpp::typecheck
