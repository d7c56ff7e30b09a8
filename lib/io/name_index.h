// Finds variables and rows by name.
//
// Reading a large model is mostly waiting for memory in this look-up. So unlike
// a hash map of string views, this table needs one cache line for a name of
// ordinary length, and can fetch that line before the name comes up.

#ifndef PARETO_IO_NAME_INDEX_H_
#define PARETO_IO_NAME_INDEX_H_

#include <cstdint>
#include <vector>

#include "absl/strings/string_view.h"

namespace pareto::io {

inline constexpr int kNotFound = -1;

// Numbers names from 0 in the order of Add. The names must outlive the index.
class NameIndex {
 public:
  int Find(absl::string_view name) const;

  // `name` must be new.
  void Add(absl::string_view name);

  // A hint that the words of `text` will be looked up in turn. Call it with the
  // rest of the same text as reading goes on.
  void Anticipate(absl::string_view text);

 private:
  static constexpr int kInlineSize = 23;

  struct alignas(32) Slot {
    int index = kNotFound;
    uint32_t hash = 0;
    uint8_t size = 0;  // At most kInlineSize + 1, which marks a longer name.
    char text[kInlineSize] = {};
  };

  size_t Wrap(size_t position) const { return position & (slots_.size() - 1); }
  void Place(const Slot& slot);

  // Linear probing. The size is a power of two, and a third or more is free.
  std::vector<Slot> slots_ = std::vector<Slot>(16);
  std::vector<absl::string_view> names_;
  const char* anticipated_until_ = nullptr;
};

}  // namespace pareto::io

#endif  // PARETO_IO_NAME_INDEX_H_
