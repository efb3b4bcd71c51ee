#include "driver/format.hpp"

#ifdef GLP2CPP_HAS_LIBFORMAT

#include <clang/Format/Format.h>
#include <clang/Tooling/Core/Replacement.h>

#include <algorithm>
#include <atomic>
#include <future>
#include <thread>
#include <vector>

#include "driver/pieces.hpp"

namespace glp2cpp::driver {
namespace {

constexpr std::size_t kPieceSize = std::size_t{16} << 10;

// libFormat's time and memory grow faster than a declaration or a line does, and nobody reads one
// this long. It stays as the code generator indented it.
constexpr std::size_t kLongestPiece = std::size_t{64} << 10;
constexpr std::size_t kLongestLine = std::size_t{2} << 10;

// Each thread reserves over 70 MiB of addresses, which counts against `ulimit -v`.
constexpr std::size_t kMostThreads = 4;

clang::format::FormatStyle style_for(std::string_view piece) {
  using Style = clang::format::FormatStyle;
  Style style = clang::format::getGoogleStyle(Style::LK_Cpp);
  // A table keeps its rows: the search for better line breaks would take most of the time.
  style.ColumnLimit = holds_table(piece) ? 0 : 100;
  style.AllowShortIfStatementsOnASingleLine = Style::SIS_Never;
  style.AllowShortLoopsOnASingleLine = false;
  style.AllowShortFunctionsOnASingleLine = Style::SFS_Inline;
  // Nothing is guessed from the text, since each piece would guess differently.
  style.Standard = Style::LS_Cpp20;
  style.DerivePointerAlignment = false;
  style.DeriveLineEnding = false;
  // These would change more than white space.
  style.BreakStringLiterals = false;
  style.FixNamespaceComments = false;
  style.RawStringFormats.clear();
  style.ReflowComments = false;
  style.SortUsingDeclarations = false;
  return style;
}

bool is_too_long(std::string_view piece) {
  std::size_t column = 0;
  const auto passes_limit = [&column](char c) {
    column = c == '\n' ? 0 : column + 1;
    return column > kLongestLine;
  };
  return piece.size() > kLongestPiece || std::ranges::any_of(piece, passes_limit);
}

// libFormat 14 takes a label before a block for part of an expression, and writes `label : {`.
bool pads_a_label(const clang::tooling::Replacement& change, std::string_view text) {
  return change.getLength() == 0 && text.substr(change.getOffset()).starts_with(':');
}

std::string format_piece(std::string_view piece) {
  if (is_too_long(piece)) {
    return std::string(piece);
  }
  // libFormat would drop the blank line that ends a piece.
  const std::size_t length = piece.find_last_not_of('\n') + 1;
  const std::string text(piece.substr(0, length));
  const clang::tooling::Range whole(0, static_cast<unsigned>(length));
  std::string result;
  std::size_t copied = 0;
  for (const auto& change : clang::format::reformat(style_for(piece), text, whole)) {
    if (pads_a_label(change, text)) {
      continue;
    }
    result.append(text, copied, change.getOffset() - copied);
    result += change.getReplacementText();
    copied = change.getOffset() + change.getLength();
  }
  return result.append(piece.substr(copied));
}

}  // namespace

std::string format_cpp(std::string_view code) {
  const std::vector<std::string_view> pieces = cut_into_pieces(code, kPieceSize);
  std::vector<std::string> formatted(pieces.size());
  std::atomic<std::size_t> next = 0;
  const auto work = [&] {
    for (std::size_t piece = next++; piece < pieces.size(); piece = next++) {
      formatted[piece] = format_piece(pieces[piece]);
    }
  };

  const auto threads = std::min<std::size_t>(
      {std::thread::hardware_concurrency(), kMostThreads, code.size() / kPieceSize});
  std::vector<std::future<void>> others;
  for (std::size_t thread = 1; thread < threads; ++thread) {
    others.push_back(std::async(work));
  }
  work();
  for (std::future<void>& other : others) {
    other.get();
  }

  std::string result;
  for (const std::string& piece : formatted) {
    result += piece;
  }
  return result;
}

}  // namespace glp2cpp::driver

#else

std::string glp2cpp::driver::format_cpp(std::string_view code) {
  return std::string(code);
}

#endif
