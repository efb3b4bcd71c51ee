// The kernels of dynamic activation. Each gives the reason for its abort, or nothing.
#pragma once

#include "rt/core/machine.hpp"

namespace glp::detail {

// '_run'(Goal?, Module?) and '_run_as'(Goal?, Identity?, Module?).
std::string_view run_unchecked(Machine& machine, Term* arguments);
std::string_view run_as(Machine& machine, Term* arguments);

// '_self_module'(Module).
std::string_view self_module(Machine& machine, Term* arguments);

// '_find_type'(Query?, Identity). The type checker has made each query into
// `among(Name/Arity, [Name1/Arity1, Identity1, ...])`, from the scope of the call.
std::string_view find_type(Machine& machine, Term* arguments);

}  // namespace glp::detail
