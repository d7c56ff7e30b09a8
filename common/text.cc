#include "pareto/common/text.h"

#include <bit>
#include <cstdint>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"

namespace pareto {
namespace {

// Has no bytes if `text` does not start with a well-formed character.
Character Decode(absl::string_view text) {
  const auto lead = static_cast<unsigned char>(text[0]);
  const int length = std::countl_one(lead);
  if (length == 0) return {lead, text.substr(0, 1)};
  if (length == 1 || length > 4 || length > text.size()) return {};
  char32_t code = lead & (0x7F >> length);
  for (const char byte : text.substr(1, length - 1)) {
    if ((byte & 0xC0) != 0x80) return {};
    code = code << 6 | (byte & 0x3F);
  }
  constexpr char32_t kLeastOfLength[] = {0, 0, 0x80, 0x800, 0x10000};
  const bool is_surrogate = code >= 0xD800 && code <= 0xDFFF;
  if (code < kLeastOfLength[length] || code > 0x10FFFF || is_surrogate) {
    return {};
  }
  return {code, text.substr(0, length)};
}

}  // namespace

Character TakeCharacter(absl::string_view& text) {
  const Character character = Decode(text);
  if (character.bytes.empty()) {
    text.remove_prefix(1);
    return {0xFFFD, "\uFFFD"};
  }
  text.remove_prefix(character.bytes.size());
  return character;
}

bool IsControl(char32_t code) {
  return code < 0x20 || (code >= 0x7F && code <= 0x9F) ||
         (code >= 0x2028 && code <= 0x202E) ||
         (code >= 0x2066 && code <= 0x2069);
}

std::string ValidUtf8(absl::string_view text, size_t max_bytes) {
  std::string result;
  while (!text.empty()) {
    const Character character = TakeCharacter(text);
    if (result.size() + character.bytes.size() > max_bytes) {
      return result + "...";
    }
    absl::StrAppend(&result, character.bytes);
  }
  return result;
}

std::string Printable(absl::string_view text) {
  std::string result;
  while (!text.empty()) {
    const Character character = TakeCharacter(text);
    const uint32_t code = character.code;
    if (!IsControl(code)) {
      absl::StrAppend(&result, character.bytes);
    } else if (code <= 0xFF) {
      absl::StrAppendFormat(&result, "\\x%02x", code);
    } else {
      absl::StrAppendFormat(&result, "\\u%04x", code);
    }
  }
  return result;
}

}  // namespace pareto
