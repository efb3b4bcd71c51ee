// The sizes past which a program is refused with a located error.
#pragma once

#include <cstddef>

namespace glp2cpp::frontend {

// The depth of any term or type, also after unfolding, so later phases may recurse on them.
// A list is one level however long it is; each operator and each comma of a tuple is a level.
constexpr std::size_t kMaxNesting = 1000;

// The bytes of one source file, and of all a program's files together.
constexpr std::size_t kMaxFileBytes = std::size_t{16} << 20U;
constexpr std::size_t kMaxProgramBytes = std::size_t{32} << 20U;

// The tokens of all a program's files together. It is this that bounds the compiler's memory.
constexpr std::size_t kMaxTokens = 6'000'000;

// The arguments of one structure, procedure or type.
constexpr std::size_t kMaxArity = 10'000;

// The terms that unfolding defined guards may add to one clause, beyond a copy of each guard.
constexpr std::size_t kMaxUnfoldedTerms = 1'000'000;

// The errors, and separately the warnings, that one run reports.
constexpr std::size_t kMaxReports = 200;

}  // namespace glp2cpp::frontend
