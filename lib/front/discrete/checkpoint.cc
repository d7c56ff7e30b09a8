#include "pareto/front/discrete/checkpoint.h"

#include "absl/numeric/int128.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_split.h"
#include "pareto/model/fingerprint.h"

namespace pareto {
namespace {

std::string Seal(absl::string_view body, absl::string_view fingerprint) {
  Fingerprint hash;
  hash.AddText(fingerprint);
  hash.AddText(body);
  return absl::StrCat(body, ":", hash.Hex());
}

void AppendCorner(std::string* text, const GridPoint& corner) {
  *text += absl::StrJoin(corner, ",", [](std::string* out, Coordinate value) {
    if (const auto narrow = static_cast<int64_t>(value); narrow == value) {
      absl::StrAppend(out, narrow);  // Several times faster.
    } else {
      absl::StrAppendFormat(out, "%d", absl::int128(value));
    }
  });
}

}  // namespace

std::string WriteCheckpoint(const Checkpoint& checkpoint,
                            absl::string_view fingerprint) {
  return Seal(
      absl::StrCat(
          "1:", checkpoint.proof == Proof::kExact ? "exact:" : "tolerance:",
          absl::StrJoin(checkpoint.empty_zones, ";", AppendCorner)),
      fingerprint);
}

absl::StatusOr<Checkpoint> ReadCheckpoint(absl::string_view text,
                                          absl::string_view fingerprint,
                                          int num_objectives) {
  absl::Status foreign = absl::InvalidArgumentError(
      "is damaged, or comes from another model or other bounds on objectives");
  const absl::string_view body = text.substr(0, text.rfind(':'));
  const std::vector<absl::string_view> fields =
      absl::StrSplit(body, absl::MaxSplits(':', 2));
  if (Seal(body, fingerprint) != text || fields.size() != 3 ||
      fields[0] != "1") {
    return foreign;
  }
  Checkpoint checkpoint{fields[1] == "exact" ? Proof::kExact
                                             : Proof::kTolerance};
  for (const absl::string_view zone : absl::StrSplit(fields[2], ';')) {
    GridPoint& corner = checkpoint.empty_zones.emplace_back();
    for (const absl::string_view number : absl::StrSplit(zone, ',')) {
      absl::int128 value;
      if (!absl::SimpleAtoi(number, &value)) return foreign;
      corner.push_back(static_cast<Coordinate>(value));
    }
    if (corner.size() != num_objectives) return foreign;
  }
  return checkpoint;
}

}  // namespace pareto
