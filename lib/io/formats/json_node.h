// Parsed JSON, with errors that name the place. It is all inline because each
// file that includes the JSON library is slow to compile.

#ifndef PARETO_IO_FORMATS_JSON_NODE_H_
#define PARETO_IO_FORMATS_JSON_NODE_H_

#include <cmath>
#include <nlohmann/json.hpp>
#include <string>

#include "absl/status/statusor.h"
#include "absl/strings/str_cat.h"
#include "pareto/io/formats/json_text.h"
#include "pareto/io/text/source.h"
#include "pareto/model/status_macros.h"

namespace pareto::io {

using Json = nlohmann::json;

inline absl::StatusOr<Json> ParseJson(Source& source, int max_depth) {
  // A limit must stop the parser, but its syntax errors are the clearer ones.
  absl::Status checked = CheckJsonText(source, max_depth);
  if (absl::IsResourceExhausted(checked)) return checked;
  const absl::string_view text = source.text();
  try {
    Json root = Json::parse(text.begin(), text.end());
    if (!checked.ok()) return checked;
    return root;
  } catch (const Json::parse_error& error) {
    if (error.byte > text.size()) {
      return source.Error(text.substr(text.size()), "the JSON is cut off");
    }
    // Keeps the cause, without the library's own place and excerpt.
    absl::string_view cause = error.what();
    cause = cause.substr(0, cause.find("; last read"));
    cause.remove_prefix(cause.find("- ") + 1);
    return source.Error(text.substr(error.byte - 1), "invalid JSON:", cause);
  } catch (const Json::out_of_range&) {
    return source.Error({}, "the JSON has a number too large for a double");
  }
}

// A value that may be missing, and the way to it. Files are often one long
// line, so errors name that way. A node must not outlive its parent.
class Node {
 public:
  explicit Node(const Json& root) : value_(&root) {}

  bool exists() const { return value_ != nullptr; }

  // The place of an item in its array.
  int index() const { return index_; }

  // The node must exist.
  const Json& json() const { return *value_; }

  Node operator[](const char* key) const { return Alias(key, key); }

  // The member `spelling`, which errors call `key`.
  template <typename Text>
  Node Alias(const char* key, const Text& spelling) const {
    const bool found = exists() && value_->contains(spelling);
    return {found ? &(*value_)[spelling] : nullptr, this, key, 0};
  }

  Node WithoutNull() const {
    return {exists() && !value_->is_null() ? value_ : nullptr, parent_, key_,
            index_};
  }

  // `index` must be below Size().
  Node Item(int index) const {
    return {&(*value_)[index], this, nullptr, index};
  }

  absl::StatusOr<int> Size() const {
    if (!exists() || !value_->is_array()) return Expected("an array");
    return static_cast<int>(value_->size());
  }

  absl::StatusOr<absl::string_view> Text() const {
    if (!exists() || !value_->is_string()) return Expected("a string");
    return absl::string_view(value_->get_ref<const std::string&>());
  }

  absl::StatusOr<double> Bound() const {
    if (!exists() || !value_->is_number()) return Expected("a number");
    const auto value = value_->get<double>();
    return std::abs(value) < kHugeValue ? value : value * kInfinity;
  }

  absl::StatusOr<double> Coefficient() const {
    PARETO_ASSIGN_OR_RETURN(const double value, Bound());
    if (std::isinf(value)) return Expected("below 1e20 in magnitude");
    return value;
  }

  template <typename... Parts>
  absl::Status Error(const Parts&... cause) const {
    return absl::InvalidArgumentError(
        absl::StrCat(parent_ == nullptr ? "the model" : Path(), " ", cause...));
  }

  absl::Status Expected(absl::string_view what) const {
    return Error(exists() ? "must be " : "is missing; it must be ", what);
  }

 private:
  Node(const Json* value, const Node* parent, const char* key, int index)
      : value_(value), parent_(parent), key_(key), index_(index) {}

  std::string Path() const {
    if (parent_ == nullptr) return "";
    const std::string path = parent_->Path();
    if (key_ == nullptr) return absl::StrCat(path, "[", index_, "]");
    return absl::StrCat(path, path.empty() ? "" : ".", key_);
  }

  const Json* value_;
  const Node* parent_ = nullptr;
  const char* key_ = nullptr;
  int index_ = 0;
};

}  // namespace pareto::io

#endif  // PARETO_IO_FORMATS_JSON_NODE_H_
