#include "pareto/io/name_index.h"

#include <sys/mman.h>

#include <algorithm>
#include <bit>
#include <cstring>
#include <memory>
#include <utility>

#include "absl/hash/hash.h"

namespace pareto::io {
namespace {

[[gnu::flatten]] uint32_t Hash(absl::string_view name) {
  return absl::Hash<absl::string_view>()(name);
}

// The first byte in [at, end) that is a space or below it, or else `end`. Looks
// at eight bytes at once, since the length of a word is hard to predict.
const char* FindSpaceOrControl(const char* at, const char* end) {
  constexpr uint64_t kOnes = 0x0101010101010101;
  for (; std::endian::native == std::endian::little && end - at >= 8; at += 8) {
    uint64_t block = 0;
    std::memcpy(&block, at, 8);
    const uint64_t found = (block - '!' * kOnes) & ~block & 0x80 * kOnes;
    if (found != 0) return at + std::countr_zero(found) / 8;
  }
  while (at<end&& static_cast<uint8_t>(*at)> ' ') ++at;
  return at;
}

// Scattered reads in a large table stall on address translation, unless it has
// huge pages. The advice must come before the memory is first used.
template <typename T>
std::vector<T> LargeTable(size_t size) {
  std::vector<T> table;
  table.reserve(size);
#ifdef MADV_HUGEPAGE
  constexpr size_t kHugePage = 1 << 21;
  void* start = table.data();
  size_t bytes = size * sizeof(T);
  if (std::align(kHugePage, kHugePage, start, bytes) != nullptr) {
    madvise(start, bytes - bytes % kHugePage, MADV_HUGEPAGE);
  }
#endif
  table.resize(size);
  return table;
}

}  // namespace

int NameIndex::Find(absl::string_view name) const {
  const uint32_t hash = Hash(name);
  for (size_t position = Wrap(hash);; position = Wrap(position + 1)) {
    const Slot& slot = slots_[position];
    if (slot.index == kNotFound) return kNotFound;
    if (slot.hash != hash) continue;
    const absl::string_view stored =
        slot.size > kInlineSize ? names_[slot.index]
                                : absl::string_view(slot.text, slot.size);
    if (stored == name) return slot.index;
  }
}

void NameIndex::Add(absl::string_view name) {
  if (3 * names_.size() >= 2 * slots_.size()) {
    for (const Slot& slot :
         std::exchange(slots_, LargeTable<Slot>(2 * slots_.size()))) {
      if (slot.index != kNotFound) Place(slot);
    }
  }
  Slot slot = {.index = static_cast<int>(names_.size()), .hash = Hash(name)};
  slot.size = std::min<size_t>(name.size(), kInlineSize + 1);
  name.copy(slot.text, kInlineSize);
  Place(slot);
  names_.push_back(name);
}

void NameIndex::Place(const Slot& slot) {
  size_t position = Wrap(slot.hash);
  while (slots_[position].index != kNotFound) position = Wrap(position + 1);
  slots_[position] = slot;
}

void NameIndex::Anticipate(absl::string_view text) {
  constexpr size_t kSlotsThatStayCached = 1 << 13;
  constexpr size_t kBytesAhead = 256;
  if (slots_.size() <= kSlotsThatStayCached || text.size() < 2 * kBytesAhead)
    return;
  const char* at = anticipated_until_ == nullptr
                       ? text.data()
                       : std::max(anticipated_until_, text.data());
  if (at > text.data() + kBytesAhead) return;
  const char* const end = text.data() + 2 * kBytesAhead;
  while (at < end) {
    const char* const start = at;
    at = FindSpaceOrControl(at, end);
    if (at == end && start > text.data() + kBytesAhead) {
      at = start;  // The word is cut off, and comes first the next time.
      break;
    }
    // Signs, numbers and relations come before the letters.
    if (static_cast<uint8_t>(*start) >= 'A') {
      const size_t position = Hash(absl::string_view(start, at - start));
      __builtin_prefetch(&slots_[Wrap(position)]);
      __builtin_prefetch(&slots_[Wrap(position + 2)]);
    }
    if (at < end) ++at;
  }
  anticipated_until_ = at;
}

}  // namespace pareto::io
