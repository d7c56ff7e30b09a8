#include "pareto/common/files.h"

#include <fcntl.h>
#include <iconv.h>
#include <sys/stat.h>

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_split.h"
#include "pareto/common/descriptor.h"

namespace pareto {
namespace {

absl::Status Unreadable(const std::string& path, absl::string_view cause) {
  return absl::InvalidArgumentError(absl::StrCat(
      "cannot read ", path == "-" ? "standard input" : path, ": ", cause));
}

// Each of these files starts with a byte order mark or an ASCII character, so
// its first bytes tell. Null for UTF-8.
const char* WideEncodingOf(absl::string_view bytes) {
  // "a" stands for ASCII, "0" for a zero byte and "M" for a byte of the mark.
  constexpr std::pair<const char*, const char*> kStarts[] = {
      {"MM00", "UTF-32"},   {"00MM", "UTF-32"}, {"a000", "UTF-32LE"},
      {"000a", "UTF-32BE"}, {"MM", "UTF-16"},   {"a0a0", "UTF-16LE"},
      {"0a0a", "UTF-16BE"}};
  std::string start;
  for (const unsigned char byte : bytes.substr(0, 4)) {
    start += byte == 0 ? '0' : byte >= 0xFE ? 'M' : byte < 0x80 ? 'a' : '?';
  }
  for (const auto& [pattern, encoding] : kStarts) {
    if (start.starts_with(pattern)) return encoding;
  }
  return nullptr;
}

absl::StatusOr<std::string> ToUtf8(const std::string& path,
                                   const char* encoding, std::string& bytes) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<intptr_t>(converter) == -1) {
    return Unreadable(
        path, absl::StrCat("it is in ", encoding, "; save it as UTF-8"));
  }
  std::string text(bytes.size() / 2 * 3, '\0');
  char* in = bytes.data();
  char* out = text.data();
  size_t in_left = bytes.size();
  size_t out_left = text.size();
  // EINVAL only means that the file was cut off within its last character.
  const bool is_sound =
      iconv(converter, &in, &in_left, &out, &out_left) == 0 || errno == EINVAL;
  iconv_close(converter);
  if (!is_sound)
    return Unreadable(path, absl::StrCat("it is not valid ", encoding));
  text.resize(text.size() - out_left);
  return text;
}

}  // namespace

absl::StatusOr<std::string> ReadFile(const std::string& path,
                                     int max_gigabytes) {
  const Descriptor input(path == "-" ? dup(STDIN_FILENO)
                                     : open(path.c_str(), O_RDONLY));
  struct stat info;
  if (input.get() < 0 || fstat(input.get(), &info) != 0) {
    return Unreadable(path, std::strerror(errno));
  }
  const size_t max_bytes = max_gigabytes * size_t{1'000'000'000};
  std::string content;
  char block[1 << 16];
  while (std::max<size_t>(info.st_size, content.size()) <= max_bytes) {
    const ssize_t size =
        TEMP_FAILURE_RETRY(read(input.get(), block, sizeof block));
    if (size < 0) return Unreadable(path, std::strerror(errno));
    if (size == 0) return content;
    if (content.empty()) content.reserve(info.st_size);
    content.append(block, size);
  }
  return Unreadable(
      path, absl::StrCat("it is over the limit of ", max_gigabytes, " GB"));
}

absl::StatusOr<std::string> ReadTextFile(const std::string& path,
                                         int max_gigabytes) {
  absl::StatusOr<std::string> bytes = ReadFile(path, max_gigabytes);
  return bytes.ok() ? DecodeText(path, *std::move(bytes)) : bytes.status();
}

absl::StatusOr<std::string> DecodeText(const std::string& path,
                                       std::string bytes) {
  if (const char* const encoding = WideEncodingOf(bytes)) {
    return ToUtf8(path, encoding, bytes);
  }
  if (bytes.starts_with("\xEF\xBB\xBF")) bytes.erase(0, 3);
  return bytes;
}

absl::StatusOr<std::string> ReadPemFile(const std::string& path) {
  if (path.empty()) return "";
  absl::StatusOr<std::string> text = ReadTextFile(path);
  if (text.ok() && !absl::StrContains(*text, "-----BEGIN ")) {
    return Unreadable(path, "it holds no certificate or key in PEM form");
  }
  return text;
}

absl::StatusOr<std::vector<std::string>> ReadTokenFile(
    const std::string& path) {
  const absl::StatusOr<std::string> text = ReadTextFile(path);
  if (!text.ok()) return text.status();
  std::vector<std::string> tokens;
  int number = 0;
  for (absl::string_view line : absl::StrSplit(*text, '\n')) {
    ++number;
    line = absl::StripAsciiWhitespace(line);
    if (line.empty() || line[0] == '#') continue;
    if (!std::ranges::all_of(line, absl::ascii_isgraph)) {
      return Unreadable(path, absl::StrCat("line ", number,
                                           " is no token: a token is printable "
                                           "ASCII without spaces"));
    }
    tokens.emplace_back(line);
  }
  if (tokens.empty()) return Unreadable(path, "it holds no token");
  return tokens;
}

}  // namespace pareto
