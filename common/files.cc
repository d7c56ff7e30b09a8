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

absl::StatusOr<std::string> FromUtf16(const std::string& path,
                                      std::string& bytes) {
  iconv_t converter = iconv_open("UTF-8", "UTF-16");
  if (reinterpret_cast<intptr_t>(converter) == -1) {
    return Unreadable(path, "it is in UTF-16; save it as UTF-8");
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
  if (!is_sound) return Unreadable(path, "it is not valid UTF-16");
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
  if (bytes.starts_with("\xFF\xFE") || bytes.starts_with("\xFE\xFF")) {
    return FromUtf16(path, bytes);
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
