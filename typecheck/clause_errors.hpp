// Reports what is wrong with a moded clause: modes, terms, variable pairs, guards and calls.
#pragma once

#include <vector>

#include "typecheck/clause_reporter.hpp"

namespace glp2cpp::typecheck {

// For each variable of a clause, whether it has a mode error, which explains whatever else is
// wrong with it.
using Explained = std::vector<bool>;

Explained report_clause_errors(const ClauseReporter& reporter);

// Its parts, each in a file of its own.
void report_misfit(const ClauseReporter& reporter, const Misfit& misfit);
Explained report_wrong_modes(const ClauseReporter& reporter);
void report_narrow_readers(const ClauseReporter& reporter, const Explained& explained);

}  // namespace glp2cpp::typecheck
