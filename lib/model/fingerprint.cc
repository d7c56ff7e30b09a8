#include "pareto/model/fingerprint.h"

#include <bit>

#include "absl/strings/str_format.h"
#include "pareto/model/model.h"

namespace pareto {

void Fingerprint::AddByte(uint8_t byte) {
  constexpr absl::uint128 kPrime = absl::MakeUint128(1 << 24, 0x13b);
  state_ = (state_ ^ byte) * kPrime;
}

void Fingerprint::AddNumber(double number) {
  const auto bits = std::bit_cast<uint64_t>(number == 0 ? 0.0 : number);
  for (int shift = 0; shift < 64; shift += 8) AddByte(bits >> shift);
}

void Fingerprint::AddText(absl::string_view text) {
  AddNumber(text.size());
  for (const char c : text) AddByte(c);
}

std::string Fingerprint::Hex() const {
  return absl::StrFormat("%016x%016x", absl::Uint128High64(state_),
                         absl::Uint128Low64(state_));
}

std::string ModelFingerprint(const Model& model) {
  Fingerprint hash;
  const auto add_terms = [&](const std::vector<Term>& terms) {
    hash.AddNumber(terms.size());
    for (const Term& term : terms) {
      hash.AddNumber(term.variable);
      hash.AddNumber(term.coefficient);
    }
  };
  hash.AddNumber(model.variables.size());
  for (int j = 0; j < model.variables.size(); ++j) {
    hash.AddText(VariableName(model, j));
    hash.AddNumber(model.variables[j].lower);
    hash.AddNumber(model.variables[j].upper);
    hash.AddNumber(model.variables[j].is_integer);
  }
  hash.AddNumber(model.constraints.size());
  for (const Constraint& row : model.constraints) {
    add_terms(row.terms);
    hash.AddNumber(row.lower);
    hash.AddNumber(row.upper);
  }
  for (const Objective& objective : model.objectives) {
    add_terms(objective.terms);
    hash.AddNumber(objective.sense == Sense::kMaximize);
    hash.AddNumber(objective.constant);
  }
  for (const std::vector<double>& generator : model.cone.generators) {
    hash.AddText(model.cone.is_dual ? "dual cone" : "cone");
    for (const double value : generator) hash.AddNumber(value);
  }
  return hash.Hex();
}

}  // namespace pareto
