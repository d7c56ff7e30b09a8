#include "pareto/client/cli/result_text.h"

#define ZLIB_CONST
#include <zlib.h>

#include <algorithm>
#include <functional>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "pareto/common/files.h"

namespace pareto::cli {
namespace {

constexpr size_t kBlockBytes = 1 << 16;

bool IsGzip(absl::string_view bytes) {
  return absl::StartsWith(bytes, "\x1F\x8B");
}

// Hands `take` the data in blocks for as long as it returns true. Returns false
// if the data is damaged, which data that is only cut off is not.
bool Unpack(absl::string_view bytes,
            const std::function<bool(absl::string_view)>& take) {
  constexpr int kGzipOnly = 16;
  z_stream stream = {};
  std::string block(kBlockBytes, '\0');
  int result = inflateInit2(&stream, MAX_WBITS + kGzipOnly);
  while (result == Z_OK) {
    const size_t offered = std::min(bytes.size(), kBlockBytes);
    stream.next_in = reinterpret_cast<const Bytef*>(bytes.data());
    stream.avail_in = offered;
    stream.next_out = reinterpret_cast<Bytef*>(block.data());
    stream.avail_out = kBlockBytes;
    result = inflate(&stream, Z_NO_FLUSH);
    bytes.remove_prefix(offered - stream.avail_in);
    if (!take({block.data(), kBlockBytes - stream.avail_out})) break;
    // Files that were joined follow each other.
    if (result == Z_STREAM_END && bytes.find_first_not_of('\0') != bytes.npos) {
      result = inflateReset(&stream);
    }
  }
  inflateEnd(&stream);
  return result >= Z_OK || result == Z_BUF_ERROR;
}

absl::StatusOr<std::string> Unpacked(const std::string& file,
                                     absl::string_view bytes,
                                     int max_gigabytes) {
  // Measuring first means that data past the limit takes no memory.
  const size_t max_bytes = max_gigabytes * size_t{1'000'000'000};
  size_t size = 0;
  if (!Unpack(bytes, [&](absl::string_view block) {
        return (size += block.size()) <= max_bytes;
      })) {
    return absl::InvalidArgumentError(file + ": the gzip data is damaged");
  }
  if (size > max_bytes) {
    return absl::InvalidArgumentError(absl::StrCat(
        file, " unpacks to more than the limit of ", max_gigabytes, " GB"));
  }
  std::string text;
  text.reserve(size);
  Unpack(bytes, [&text](absl::string_view block) {
    absl::StrAppend(&text, block);
    return true;
  });
  return text;
}

// The visible ASCII near the start, in lower case. That is the same in every
// encoding.
std::string Opening(absl::string_view bytes) {
  std::string start;
  const auto take = [&start](absl::string_view block) {
    absl::StrAppend(&start, block);
    return start.size() < kBlockBytes;
  };
  if (IsGzip(bytes)) {
    Unpack(bytes, take);
  } else {
    take(bytes.substr(0, kBlockBytes));
  }
  std::erase_if(start, [](char c) { return !absl::ascii_isgraph(c); });
  return absl::AsciiStrToLower(start);
}

bool IsResultOpening(const std::string& start) {
  // Another program may have put the header's keys in another order.
  return start.starts_with(R"({"type":)") ||
         (start.starts_with('{') &&
          absl::StrContains(start, R"("type":"header")"));
}

// Null if the file may be a result, perhaps a damaged one.
const char* OtherKindOf(const std::string& start) {
  constexpr std::pair<const char*, const char*> kMarks[] = {
      {"status,coverage,", "CSV"},
      {"nonzerovariables", "a printed table"},
      {R"("model":{)", "a gRPC request"},
      {R"("file":{)", "a gRPC request"},
      {R"("variables":[)", "a model"},
      {R"("constraints":[)", "a model"},
      {"minimi", "a model"},
      {"maximi", "a model"},
      {"subjectto", "a model"},
      {"s.t.", "a model"},
      {"rowsn", "a model"},
      {"columns", "a model"},
      {"pvlp", "a model"},
  };
  if (start.starts_with("<!doctypehtml>")) return "a web page";
  // The header of a result has "minimize" too.
  if (IsResultOpening(start) || absl::StrContains(start, R"("senses":[)"))
    return nullptr;
  for (const auto& [mark, kind] : kMarks) {
    if (absl::StrContains(start, mark)) return kind;
  }
  return nullptr;
}

}  // namespace

bool LooksLikeResult(absl::string_view bytes) {
  return IsResultOpening(Opening(bytes));
}

absl::StatusOr<std::string> ResultText(const std::string& file,
                                       std::string bytes, int max_gigabytes) {
  if (const char* const kind = OtherKindOf(Opening(bytes))) {
    return absl::InvalidArgumentError(
        absl::StrCat(file, " looks like ", kind,
                     "; only JSON Lines can be read back, as from pareto solve "
                     "MODEL -o front.jsonl"));
  }
  if (IsGzip(bytes)) {
    absl::StatusOr<std::string> unpacked = Unpacked(file, bytes, max_gigabytes);
    if (!unpacked.ok()) return unpacked;
    bytes = *std::move(unpacked);
  }
  absl::StatusOr<std::string> text = DecodeText(file, std::move(bytes));
  if (!text.ok()) return text;
  for (size_t at = text->find('\r'); at != std::string::npos;
       at = text->find('\r', at + 1)) {
    if ((*text)[at + 1] != '\n') (*text)[at] = '\n';
  }
  return text;
}

}  // namespace pareto::cli
