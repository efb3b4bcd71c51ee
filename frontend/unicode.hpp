// The little that the front end needs to know of Unicode.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace glp2cpp::frontend {

// One code point of UTF-8, or else one byte that is not valid there.
struct Character {
  char32_t code = 0;
  std::size_t size = 1;
  bool is_valid = true;
};

// `offset` must be inside `text`.
Character character_at(std::string_view text, std::size_t offset);

constexpr bool is_curly_quote(Character character) {
  return character.is_valid && character.code >= U'\u2018' && character.code <= U'\u201F';
}

std::size_t count_characters(std::string_view text);

// These cut text that is longer than `bytes`, never inside a character, and mark the cut with
// `...`.
std::string keep_start(std::string_view text, std::size_t bytes);
std::string keep_end(std::string_view text, std::size_t bytes);

// A file's bytes as UTF-8 with LF line ends and no byte-order mark. UTF-16 and UTF-32 are known by
// their marks. What is not valid stays invalid, since it may lie in a comment, where it is
// harmless.
std::string decode_source(std::string_view bytes);

}  // namespace glp2cpp::frontend
