// The nonlinear functions of MathOptFormat. Inline, as json_node.h is.

#ifndef PARETO_IO_FORMATS_MATH_OPT_FORMAT_GRAPH_H_
#define PARETO_IO_FORMATS_MATH_OPT_FORMAT_GRAPH_H_

#include <optional>
#include <string>
#include <vector>

#include "absl/strings/string_view.h"
#include "pareto/io/formats/json_node.h"

namespace pareto::io {

// A nonlinear function's operators and leaves. Null stands for a part that is
// missing or malformed.
class ExpressionGraph {
 public:
  explicit ExpressionGraph(const Json& function) : function_(&function) {}

  const Json* Root() const { return Member(function_, "root"); }

  // Empty unless the node is this operator.
  std::vector<const Json*> Arguments(const Json* node,
                                     const char* operation) const {
    node = Resolve(node);
    const Json* const list = Member(node, "args");
    std::vector<const Json*> arguments;
    if (!HasType(node, operation) || list == nullptr || !list->is_array())
      return arguments;
    for (const Json& argument : *list) arguments.push_back(&argument);
    return arguments;
  }

  // Older files wrap the leaves in objects.
  static std::optional<double> NumberOf(const Json* leaf) {
    if (HasType(leaf, "real")) leaf = Member(leaf, "value");
    if (leaf == nullptr || !leaf->is_number()) return std::nullopt;
    return leaf->get<double>();
  }
  static absl::string_view NameOf(const Json* leaf) {
    if (HasType(leaf, "variable")) leaf = Member(leaf, "name");
    if (leaf == nullptr || !leaf->is_string()) return "";
    return leaf->get_ref<const std::string&>();
  }

 private:
  static const Json* Member(const Json* node, const char* key) {
    return node != nullptr && node->contains(key) ? &(*node)[key] : nullptr;
  }

  static bool HasType(const Json* node, const char* type) {
    const Json* const member = Member(node, "type");
    return member != nullptr && *member == type;
  }

  // Follows a reference into the list of nodes, which counts from 1.
  const Json* Resolve(const Json* node) const {
    if (!HasType(node, "node")) return node;
    const Json* const list = Member(function_, "node_list");
    const double index = NumberOf(Member(node, "index")).value_or(0);
    if (list == nullptr || !list->is_array() || index < 1 ||
        index > list->size())
      return nullptr;
    return &(*list)[static_cast<size_t>(index) - 1];
  }

  const Json* function_;
};

}  // namespace pareto::io

#endif  // PARETO_IO_FORMATS_MATH_OPT_FORMAT_GRAPH_H_
