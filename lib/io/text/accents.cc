#include "pareto/io/text/accents.h"

namespace pareto::io {
namespace {

struct Accent {
  char32_t code;
  absl::string_view letters;
  absl::string_view composed;  // Two bytes for each of the letters.
};

constexpr Accent kAccents[] = {
    {0x300, "AEIOUaeiou", "ÀÈÌÒÙàèìòù"},
    {0x301, "ACEILNORSUYZaceilnorsuyz", "ÁĆÉÍĹŃÓŔŚÚÝŹáćéíĺńóŕśúýź"},
    {0x302, "ACEGHIJOSUWYaceghijosuwy", "ÂĈÊĜĤÎĴÔŜÛŴŶâĉêĝĥîĵôŝûŵŷ"},
    {0x303, "AINOUainou", "ÃĨÑÕŨãĩñõũ"},
    {0x304, "AEIOUaeiou", "ĀĒĪŌŪāēīōū"},
    {0x306, "AEGIOUaegiou", "ĂĔĞĬŎŬăĕğĭŏŭ"},
    {0x307, "CEGIZcegz", "ĊĖĠİŻċėġż"},
    {0x308, "AEIOUYaeiouy", "ÄËÏÖÜŸäëïöüÿ"},
    {0x30A, "AUau", "ÅŮåů"},
    {0x30B, "OUou", "ŐŰőű"},
    {0x30C, "CDELNRSTZcdelnrstz", "ČĎĚĽŇŘŠŤŽčďěľňřšťž"},
    {0x326, "STst", "ȘȚșț"},
    {0x327, "CGKLNRSTcgklnrst", "ÇĢĶĻŅŖŞŢçģķļņŗşţ"},
    {0x328, "AEIUaeiu", "ĄĘĮŲąęįų"},
};

}  // namespace

absl::string_view ComposeAccent(char letter, char32_t accent) {
  for (const auto& [code, letters, composed] : kAccents) {
    const size_t index = code == accent ? letters.find(letter) : letters.size();
    if (index < letters.size()) return composed.substr(2 * index, 2);
  }
  return "";
}

}  // namespace pareto::io
