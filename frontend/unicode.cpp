#include "frontend/unicode.hpp"

#include <fmt/core.h>

#include <array>
#include <cstdint>
#include <cstring>

namespace glp2cpp::frontend {
namespace {

constexpr char32_t kFirstHighSurrogate = 0xD800;
constexpr char32_t kFirstLowSurrogate = 0xDC00;
constexpr char32_t kLastSurrogate = 0xDFFF;
constexpr char32_t kLastCodePoint = 0x10FFFF;
constexpr char kInvalidByte = '\xFF';

bool is_scalar_value(char32_t code) {
  return code <= kLastCodePoint && (code < kFirstHighSurrogate || code > kLastSurrogate);
}

std::size_t utf8_size(char32_t code) {
  if (code < 0x80) {
    return 1;
  }
  if (code < 0x800) {
    return 2;
  }
  return code < 0x10000 ? 3 : 4;
}

void append_utf8(std::string& text, char32_t code) {
  if (!is_scalar_value(code)) {
    text += kInvalidByte;
    return;
  }
  constexpr std::array<char32_t, 4> kLeads{0x00, 0xC0, 0xE0, 0xF0};
  std::size_t trailing = utf8_size(code) - 1;
  text += static_cast<char>(kLeads[trailing] | (code >> (6 * trailing)));
  while (trailing-- > 0) {
    text += static_cast<char>(0x80U | ((code >> (6 * trailing)) & 0x3FU));
  }
}

struct WideEncoding {
  std::string_view mark;
  bool is_big_endian;

  std::size_t width() const { return mark.size(); }

  char32_t unit(std::string_view bytes, std::size_t offset) const {
    char32_t value = 0;
    for (std::size_t i = 0; i < width(); ++i) {
      const std::size_t index = is_big_endian ? i : width() - 1 - i;
      value = (value << 8U) | static_cast<unsigned char>(bytes[offset + index]);
    }
    return value;
  }
};

// UTF-32 is first because its little-endian mark starts like UTF-16's.
constexpr std::array<WideEncoding, 4> kWideEncodings{{
    {{"\xFF\xFE\0\0", 4}, false},
    {{"\0\0\xFE\xFF", 4}, true},
    {"\xFF\xFE", false},
    {"\xFE\xFF", true},
}};

std::string transcode(std::string_view bytes, const WideEncoding& encoding) {
  std::string text;
  const std::size_t width = encoding.width();
  std::size_t offset = width;
  while (offset + width <= bytes.size()) {
    char32_t code = encoding.unit(bytes, offset);
    offset += width;
    if (code >= kFirstHighSurrogate && code < kFirstLowSurrogate &&
        offset + width <= bytes.size()) {
      const char32_t low = encoding.unit(bytes, offset);
      if (low >= kFirstLowSurrogate && low <= kLastSurrogate) {
        code = 0x10000 + ((code - kFirstHighSurrogate) << 10U) + (low - kFirstLowSurrogate);
        offset += width;
      }
    }
    append_utf8(text, code);
  }
  if (offset < bytes.size()) {
    text += kInvalidByte;
  }
  return text;
}

// A generated file may be one long line, so columns are counted a word at a time.
constexpr std::size_t kWordBytes = sizeof(std::uint64_t);

bool starts_with_ascii_word(std::string_view text) {
  if (text.size() < kWordBytes) {
    return false;
  }
  std::uint64_t word = 0;
  std::memcpy(&word, text.data(), kWordBytes);
  return (word & 0x8080'8080'8080'8080U) == 0;
}

// The start of the character that holds the byte at `offset`.
std::size_t character_start(std::string_view text, std::size_t offset) {
  while (offset > 0 && offset < text.size() &&
         (static_cast<unsigned char>(text[offset]) & 0xC0U) == 0x80) {
    --offset;
  }
  return offset;
}

std::string with_lf_line_ends(std::string_view text) {
  std::string result;
  result.reserve(text.size());
  for (auto end = text.find('\r'); end != std::string_view::npos; end = text.find('\r')) {
    result += text.substr(0, end);
    result += '\n';
    text.remove_prefix(end + (text.substr(end).starts_with("\r\n") ? 2 : 1));
  }
  result += text;
  return result;
}

}  // namespace

Character character_at(std::string_view text, std::size_t offset) {
  const char32_t lead = static_cast<unsigned char>(text[offset]);
  if (lead < 0x80) {
    return {lead, 1, true};
  }
  const Character invalid{lead, 1, false};
  const std::size_t size = lead >= 0xF0 ? 4 : (lead >= 0xE0 ? 3 : 2);
  if (lead < 0xC0 || lead > 0xF4 || offset + size > text.size()) {
    return invalid;
  }
  char32_t code = lead & (0x7FU >> size);
  for (std::size_t i = 1; i < size; ++i) {
    const char32_t next = static_cast<unsigned char>(text[offset + i]);
    if ((next & 0xC0U) != 0x80) {
      return invalid;
    }
    code = (code << 6U) | (next & 0x3FU);
  }
  return is_scalar_value(code) && utf8_size(code) == size ? Character{code, size, true} : invalid;
}

std::size_t count_characters(std::string_view text) {
  std::size_t count = 0;
  for (std::size_t offset = 0; offset < text.size();) {
    const bool is_plain = starts_with_ascii_word(text.substr(offset));
    count += is_plain ? kWordBytes : 1;
    offset += is_plain ? kWordBytes : character_at(text, offset).size;
  }
  return count;
}

std::string keep_start(std::string_view text, std::size_t bytes) {
  if (text.size() <= bytes) {
    return std::string(text);
  }
  return fmt::format("{}...", text.substr(0, character_start(text, bytes)));
}

std::string keep_end(std::string_view text, std::size_t bytes) {
  if (text.size() <= bytes) {
    return std::string(text);
  }
  return fmt::format("...{}", text.substr(character_start(text, text.size() - bytes)));
}

std::string decode_source(std::string_view bytes) {
  for (const WideEncoding& encoding : kWideEncodings) {
    if (bytes.starts_with(encoding.mark)) {
      return with_lf_line_ends(transcode(bytes, encoding));
    }
  }
  constexpr std::string_view kUtf8Mark = "\xEF\xBB\xBF";
  if (bytes.starts_with(kUtf8Mark)) {
    bytes.remove_prefix(kUtf8Mark.size());
  }
  return with_lf_line_ends(bytes);
}

}  // namespace glp2cpp::frontend
