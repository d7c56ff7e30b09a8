#include "pareto/io/formats/json_text.h"

#include <algorithm>
#include <cstdint>
#include <vector>

#include "absl/container/flat_hash_set.h"
#include "pareto/io/text/text.h"
#include "pareto/model/status_macros.h"

namespace pareto::io {
namespace {

// The JSON library recurses when it copies or prints a value.
constexpr int kSafeDepth = 1000;

// The string or number that `text` starts with, or else its first byte.
absl::string_view FirstToken(absl::string_view text) {
  size_t size = 1;
  if (text[0] == '"') {
    while (size < text.size() && text[size] != '"') {
      size += text[size] == '\\' ? 2 : 1;
    }
    ++size;
  } else if (IsDigit(text[0])) {
    size = text.find_first_not_of("0123456789.eE+-");
  }
  return text.substr(0, size);
}

}  // namespace

absl::Status CheckJsonText(Source& source, int max_depth) {
  max_depth = std::clamp(max_depth, 0, kSafeDepth);
  std::vector<absl::flat_hash_set<absl::string_view>> keys(max_depth + 1);
  int depth = 0;
  absl::string_view last_string;
  for (absl::string_view rest = source.text(); !rest.empty();) {
    const absl::string_view token = FirstToken(rest);
    rest.remove_prefix(token.size());
    if (token[0] == '"') {
      last_string = token;
    } else if (IsDigit(token[0])) {
      PARETO_RETURN_IF_ERROR(source.Bound(token).status());
    } else if (token == "{" || token == "[") {
      if (++depth > max_depth) {
        return source.LimitError(token, "levels of nesting", max_depth);
      }
      keys[depth].clear();
    } else if (token == "}" || token == "]") {
      depth = std::max(depth - 1, 0);
    } else if (token == ":" && !last_string.empty()) {
      if (!keys[depth].insert(last_string).second) {
        return source.Error(last_string, "this key was given before");
      }
      last_string = {};
    }
  }
  return absl::OkStatus();
}

absl::string_view FirstOuterKey(absl::string_view text,
                                std::initializer_list<absl::string_view> keys) {
  int64_t depth = 0;
  for (absl::string_view key; !text.empty();) {
    const absl::string_view token = FirstToken(text);
    text.remove_prefix(token.size());
    depth += (token == "{") - (token == "}");
    if (token[0] == '"') key = token.substr(1, token.size() - 2);
    if (token == ":" && depth == 1 && std::ranges::count(keys, key) > 0)
      return key;
  }
  return {};
}

}  // namespace pareto::io
