// Finds the declaration that is at fault for the mode errors of its clauses.
#pragma once

#include <functional>
#include <vector>

#include "typecheck/procedure_check.hpp"

namespace glp2cpp::typecheck {

class Blame {
 public:
  explicit Blame(Environment& environment) : environment_(environment) {}

  // If all the errors go away when the suspect arguments are declared in the other mode, and no
  // call says otherwise, they are replaced by one. `is_well_typed` checks the procedure again.
  void consider_declaration(ProcedureId id, ProcedureCheck& check,
                            const std::function<bool()>& is_well_typed);

 private:
  struct Votes {
    std::size_t as_declared = 0;
    std::size_t reversed = 0;
  };

  Votes count_votes(ProcedureId id, const std::set<std::size_t>& arguments);

  Environment& environment_;

  // For each procedure, its calls from other procedures. It is made when first needed.
  std::vector<std::vector<const frontend::Call*>> calls_;
};

}  // namespace glp2cpp::typecheck
