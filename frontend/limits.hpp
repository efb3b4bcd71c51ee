// The sizes past which a program is refused with a located error.
#pragma once

#include <cstddef>

namespace glp2cpp::frontend {

// The depth of any term or type, also after unfolding, so later phases may recurse on them.
// A list is one level however long it is; each operator and each comma of a tuple is a level.
constexpr std::size_t kMaxNesting = 1024;

// The bytes of one source file, and of all a program's files together.
constexpr std::size_t kMaxFileBytes = std::size_t{16} << 20U;
constexpr std::size_t kMaxProgramBytes = std::size_t{64} << 20U;

// The source files and directories of one program.
constexpr std::size_t kMaxFiles = 100'000;

// The terms of a whole program, where a head, goal, declaration or definition counts as
// `kTermsPerCall`. It is this that bounds the compiler's memory.
constexpr std::size_t kMaxTerms = 4'000'000;
constexpr std::size_t kTermsPerCall = 3;

// The tokens from one full stop to the next.
constexpr std::size_t kMaxStatementTokens = 2'000'000;

// The arguments of one structure, procedure or type.
constexpr std::size_t kMaxArity = 10'000;

// The terms that unfolding defined guards may copy or visit, in a whole program.
constexpr std::size_t kMaxUnfoldedTerms = 3'000'000;

// The errors, and separately the warnings, that one run reports.
constexpr std::size_t kMaxReports = 200;

// The places that the fix-it of one report changes.
constexpr std::size_t kMaxFixes = 10'000;

}  // namespace glp2cpp::frontend
