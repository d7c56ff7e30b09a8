#include "pareto/client/cli/spool.h"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <system_error>

#include "absl/strings/str_cat.h"
#include "pareto/client/cli/output.h"

namespace pareto::cli {
namespace {

// Most fronts are far smaller, and so never touch the disk.
constexpr size_t kMaxBytesInMemory = 32 << 20;

Descriptor MakeUnnamedFile() {
  const char* const folder = std::getenv("TMPDIR");
  // Unlike /tmp, /var/tmp is not held in memory on any usual system.
  std::string path =
      absl::StrCat(folder != nullptr && *folder != '\0' ? folder : "/var/tmp",
                   "/pareto-XXXXXX");
  Descriptor file(mkostemp(path.data(), O_CLOEXEC));
  if (file.get() >= 0) unlink(path.c_str());
  return file;
}

}  // namespace

Spool::Place Spool::Add(absl::string_view bytes) {
  if (rest_.size() + bytes.size() > kMaxBytesInMemory && !has_failed_)
    MoveToFile();
  const Place place = {bytes_in_file_ + rest_.size(), bytes.size()};
  rest_.append(bytes.data(), bytes.size());
  return place;
}

std::string Spool::Read(Place place) const {
  if (place.offset >= bytes_in_file_) {
    return rest_.substr(place.offset - bytes_in_file_, place.size);
  }
  std::string bytes(place.size, '\0');
  for (size_t done = 0; done < place.size;) {
    const ssize_t size =
        TEMP_FAILURE_RETRY(pread(file_.get(), bytes.data() + done,
                                 place.size - done, place.offset + done));
    if (size <= 0) {
      throw std::system_error(size < 0 ? errno : EIO, std::generic_category(),
                              "cannot read back a temporary file");
    }
    done += size;
  }
  return bytes;
}

void Spool::MoveToFile() {
  if (file_.get() < 0) file_ = MakeUnnamedFile();
  has_failed_ = file_.get() < 0 || WriteAll(file_.get(), rest_) != 0;
  if (has_failed_) return;
  bytes_in_file_ += rest_.size();
  rest_.clear();
}

}  // namespace pareto::cli
