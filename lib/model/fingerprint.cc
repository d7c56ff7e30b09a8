#include "pareto/model/fingerprint.h"

#include <bit>

#include "absl/strings/str_format.h"
#include "pareto/model/model.h"

namespace pareto {
namespace {

void AddTerms(const std::vector<Term>& terms, Fingerprint& hash) {
  hash.AddNumber(terms.size());
  for (const Term& term : terms) {
    hash.AddNumber(term.variable);
    hash.AddNumber(term.coefficient);
  }
}

void AddRow(const Constraint& row, Fingerprint& hash) {
  AddTerms(row.terms, hash);
  hash.AddNumber(row.lower);
  hash.AddNumber(row.upper);
}

void AddBreakpoints(const std::vector<Breakpoint>& points, Fingerprint& hash) {
  hash.AddNumber(points.size());
  for (const auto& [x, y] : points) {
    hash.AddNumber(x);
    hash.AddNumber(y);
  }
}

// Adds nothing if there are none, as stored results rely on.
void AddConstructs(const Constructs& constructs, Fingerprint& hash) {
  for (const int j : constructs.semicontinuous) {
    hash.AddText("semicontinuous");
    hash.AddNumber(j);
  }
  for (const Indicator& indicator : constructs.indicators) {
    hash.AddText("indicator");
    hash.AddNumber(indicator.variable);
    hash.AddNumber(indicator.value);
    AddRow(indicator.constraint, hash);
  }
  for (const SpecialOrderedSet& set : constructs.sets) {
    hash.AddText("set");
    hash.AddNumber(set.type);
    AddTerms(set.members, hash);
  }
  for (const FunctionConstraint& function : constructs.functions) {
    hash.AddText("function");
    hash.AddNumber(static_cast<int>(function.function));
    hash.AddNumber(function.result);
    hash.AddNumber(function.operands.size());
    for (const int j : function.operands) hash.AddNumber(j);
    hash.AddNumber(function.constant.value_or(kInfinity));
    AddBreakpoints(function.breakpoints, hash);
  }
  for (const PiecewiseTerm& term : constructs.piecewise_terms) {
    hash.AddText("piecewise term");
    hash.AddNumber(term.objective);
    hash.AddNumber(term.variable);
    AddBreakpoints(term.breakpoints, hash);
  }
}

}  // namespace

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
  hash.AddNumber(model.variables.size());
  for (int j = 0; j < model.variables.size(); ++j) {
    hash.AddText(VariableName(model, j));
    hash.AddNumber(model.variables[j].lower);
    hash.AddNumber(model.variables[j].upper);
    hash.AddNumber(model.variables[j].is_integer);
  }
  hash.AddNumber(model.constraints.size());
  for (const Constraint& row : model.constraints) {
    AddRow(row, hash);
  }
  for (const Objective& objective : model.objectives) {
    AddTerms(objective.terms, hash);
    hash.AddNumber(objective.sense == Sense::kMaximize);
    hash.AddNumber(objective.constant);
  }
  for (const std::vector<double>& generator : model.cone.generators) {
    hash.AddText(model.cone.is_dual ? "dual cone" : "cone");
    for (const double value : generator) hash.AddNumber(value);
  }
  AddConstructs(model.constructs, hash);
  return hash.Hex();
}

}  // namespace pareto
