#include "pareto/io/text/compression.h"

#define ZLIB_CONST
#include <zlib.h>

#include <algorithm>
#include <memory>
#include <utility>

#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "pareto/model/status_macros.h"

namespace pareto::io {
namespace {

constexpr absl::string_view kGzipSignature = "\x1F\x8B";
constexpr int kGzipOnly = 16;  // Added to the size of zlib's window.

constexpr std::pair<absl::string_view, absl::string_view> kOtherSignatures[] = {
    {"PK\x03\x04", "zip"},   {"BZh", "bzip2"},
    {"\xFD\x37zXZ", "xz"},   {"\x28\xB5\x2F\xFD", "zstd"},
    {"7z\xBC\xAF", "7-Zip"},
};

// Readies the next step, and returns how much of `input` it may take.
size_t Offer(absl::string_view input, std::string& buffer, z_stream& stream) {
  stream.next_in = reinterpret_cast<const Bytef*>(input.data());
  stream.avail_in = std::min(input.size(), buffer.size());
  stream.next_out = reinterpret_cast<Bytef*>(buffer.data());
  stream.avail_out = buffer.size();
  return stream.avail_in;
}

// Returns the unpacked size, and appends the data to `text` unless it is null.
absl::StatusOr<int64_t> Inflate(absl::string_view bytes, int64_t max_bytes,
                                std::string* text) {
  z_stream stream = {};
  if (inflateInit2(&stream, MAX_WBITS + kGzipOnly) != Z_OK) {
    return absl::ResourceExhaustedError("no memory to unpack the gzip data");
  }
  const std::unique_ptr<z_stream, int (*)(z_stream*)> end(&stream, inflateEnd);
  std::string buffer(1 << 16, '\0');
  for (int64_t size = 0;;) {
    const size_t offered = Offer(bytes, buffer, stream);
    const int result = inflate(&stream, Z_NO_FLUSH);
    if (result != Z_OK && result != Z_STREAM_END) {
      return absl::InvalidArgumentError(absl::StrCat(
          "the gzip data is ", result == Z_BUF_ERROR ? "cut off" : "damaged"));
    }
    bytes.remove_prefix(offered - stream.avail_in);
    const size_t produced = buffer.size() - stream.avail_out;
    size += produced;
    if (size > max_bytes) {
      return absl::ResourceExhaustedError(
          absl::StrCat("the gzip data unpacks to more than the limit of ",
                       max_bytes, " bytes"));
    }
    if (text != nullptr) text->append(buffer, 0, produced);
    if (result == Z_STREAM_END) {
      // Padding or a further member may follow.
      if (bytes.find_first_not_of('\0') == absl::string_view::npos) return size;
      inflateReset(&stream);
    }
  }
}

}  // namespace

absl::StatusOr<std::optional<std::string>> Decompress(absl::string_view bytes,
                                                      int64_t max_bytes) {
  for (const auto& [signature, name] : kOtherSignatures) {
    if (!absl::StartsWith(bytes, signature)) continue;
    return absl::InvalidArgumentError(absl::StrCat(
        "the file is packed with ", name, "; unpack it, or use gzip"));
  }
  if (!absl::StartsWith(bytes, kGzipSignature)) return std::nullopt;
  // Measuring first means that data past the limit takes no memory.
  PARETO_ASSIGN_OR_RETURN(const int64_t size,
                          Inflate(bytes, max_bytes, nullptr));
  std::string text;
  text.reserve(size);
  PARETO_RETURN_IF_ERROR(Inflate(bytes, max_bytes, &text).status());
  return text;
}

absl::StatusOr<std::string> Compress(absl::string_view text) {
  z_stream stream = {};
  if (deflateInit2(&stream, Z_DEFAULT_COMPRESSION, Z_DEFLATED,
                   MAX_WBITS + kGzipOnly, MAX_MEM_LEVEL,
                   Z_DEFAULT_STRATEGY) != Z_OK) {
    return absl::ResourceExhaustedError("no memory to pack the file");
  }
  std::string packed;
  std::string buffer(1 << 16, '\0');
  for (int result = Z_OK; result != Z_STREAM_END;) {
    const size_t offered = Offer(text, buffer, stream);
    result = deflate(&stream, offered == text.size() ? Z_FINISH : Z_NO_FLUSH);
    text.remove_prefix(offered - stream.avail_in);
    packed.append(buffer, 0, buffer.size() - stream.avail_out);
  }
  deflateEnd(&stream);
  return packed;
}

}  // namespace pareto::io
