#ifndef PARETO_MODEL_FINGERPRINT_H_
#define PARETO_MODEL_FINGERPRINT_H_

#include <cstdint>
#include <string>

#include "absl/numeric/int128.h"
#include "absl/strings/string_view.h"

namespace pareto {

// 128-bit FNV-1a. Result files hold these hashes, so they must be the same on
// every machine and in every release. They catch accidents, not forgeries.
class Fingerprint {
 public:
  void AddNumber(double number);
  void AddText(absl::string_view text);
  std::string Hex() const;

 private:
  void AddByte(uint8_t byte);

  absl::uint128 state_ =
      absl::MakeUint128(0x6c62272e07bb0142, 0x62b821756295c58d);
};

}  // namespace pareto

#endif  // PARETO_MODEL_FINGERPRINT_H_
