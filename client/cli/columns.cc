#include "pareto/client/cli/columns.h"

#include <algorithm>
#include <clocale>
#include <cwchar>

#include "absl/strings/ascii.h"
#include "pareto/common/text.h"

namespace pareto::cli {

int Width(absl::string_view text) {
  if (std::ranges::all_of(text, absl::ascii_isascii)) return text.size();
  static const locale_t utf8 = newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr);
  const locale_t usual = uselocale(utf8);
  int width = 0;
  while (!text.empty()) {
    const int columns = wcwidth(TakeCharacter(text).code);
    width += columns < 0 ? 1 : columns;
  }
  uselocale(usual);
  return width;
}

absl::string_view CutToWidth(absl::string_view text, int width) {
  for (absl::string_view rest = text; !rest.empty();) {
    const size_t length = text.size() - rest.size();
    width -= Width(TakeCharacter(rest).bytes);
    if (width < 0) return text.substr(0, length);
  }
  return text;
}

std::string AlignRight(const std::string& text, int width) {
  return std::string(std::max(0, width - Width(text)), ' ') + text;
}

}  // namespace pareto::cli
