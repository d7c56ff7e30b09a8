#include "pareto/geometry/upper_hull.h"

#include <algorithm>
#include <iterator>
#include <utility>

namespace pareto {

void ComputeSlack(const Homogeneous& facet, const Homogeneous& generator,
                  Integer& slack) {
  slack = 0;
  int64_t small_terms = 0;
  for (int k = 0; k < facet.size(); ++k) {
    const mpz_srcptr a = facet[k].get_mpz_t();
    const mpz_srcptr b = generator[k].get_mpz_t();
    // Most terms fit a machine word, and so need no call.
    int64_t term = 0;
    if (mpz_size(a) <= 1 && mpz_size(b) <= 1 &&
        !__builtin_mul_overflow(mpz_getlimbn(a, 0), mpz_getlimbn(b, 0),
                                &term) &&
        !__builtin_add_overflow(small_terms, mpz_sgn(a) * mpz_sgn(b) * term,
                                &term)) {
      small_terms = term;
    } else {
      mpz_addmul(slack.get_mpz_t(), a, b);
    }
  }
  slack += small_terms;
}

void Reduce(Homogeneous& coordinates) {
  thread_local Integer divisor;
  divisor = 0;
  for (const Integer& value : coordinates) {
    if (sgn(value) == 0) continue;
    divisor = gcd(divisor, value);
    if (divisor == 1) return;
  }
  for (Integer& value : coordinates) {
    if (sgn(value) == 0) continue;
    mpz_divexact(value.get_mpz_t(), value.get_mpz_t(), divisor.get_mpz_t());
  }
}

// The first hull is a simplex: each facet lies opposite one generator.
UpperHull::UpperHull(const Homogeneous& apex) {
  const int size = apex.size();
  const int last = size - 1;
  for (int k = 0; k < last; ++k) generators_.emplace_back(size)[k] = 1;
  generators_.push_back(apex);
  for (int slot = 0; slot < size; ++slot) {
    const int opposite = slot == kAtInfinity ? last : slot - 1;
    Facet& facet = facets_.emplace_back();
    facet.birth = last;
    facet.normal.resize(size);
    facet.normal[last] = -apex[opposite];
    facet.normal[opposite] = apex[last];
    Reduce(facet.normal);
    for (int other = 0; other < size; ++other) {
      if (other != opposite) facet.generators.push_back(other);
      if (other != slot) facet.neighbours.push_back(other);
    }
  }
}

std::vector<UpperHull::FacetId> UpperHull::Facets() const {
  std::vector<FacetId> ids;
  for (int slot = kAtInfinity + 1; slot < facets_.size(); ++slot) {
    const int birth = facets_[slot].birth;
    if (birth != kGone) ids.push_back({slot, birth});
  }
  return ids;
}

std::optional<UpperHull::FacetId> UpperHull::FindBroken(
    const Homogeneous& generator) const {
  Integer slack;
  for (const FacetId id : Facets()) {
    ComputeSlack(normal(id), generator, slack);
    if (sgn(slack) < 0) return id;
  }
  return std::nullopt;
}

bool UpperHull::HoldsOpposite(const Homogeneous& ray) const {
  Integer slack;
  return std::ranges::none_of(facets_, [&](const Facet& facet) {
    if (facet.birth == kGone) return false;
    ComputeSlack(facet.normal, ray, slack);
    return sgn(slack) > 0;
  });
}

// A generator is extreme if no other lies on all of its facets.
std::vector<int> UpperHull::ExtremeRays() const {
  const std::vector<int>& rays = facets_[kAtInfinity].generators;
  std::vector<std::vector<int>> facets_on(generators_.size());
  for (const FacetId id : Facets()) {
    for (const int index : generators_on(id)) {
      facets_on[index].push_back(id.slot);
    }
  }
  std::vector<int> extreme;
  for (const int ray : rays) {
    if (ray < dimension() || facets_on[ray].empty()) continue;
    const auto covers = [&](int other) {
      return other != ray && sgn(generators_[other].back()) == 0 &&
             std::ranges::includes(facets_on[other], facets_on[ray]);
    };
    if (std::ranges::none_of(facets_[facets_on[ray][0]].generators, covers)) {
      extreme.push_back(ray);
    }
  }
  return extreme;
}

bool UpperHull::Insert(const Homogeneous& generator, FacetId broken,
                       const StopSignal& stop, std::vector<FacetId>& created) {
  generators_.push_back(generator);
  Explore(broken.slot);
  // Facets that the generator lies on grow to include it.
  for (const int slot : around_) {
    facets_[slot].generators.push_back(newest());
    std::erase_if(facets_[slot].neighbours,
                  [&](int other) { return Side(other) <= 0; });
  }
  for (const int slot : removed_) {
    if (stop()) return false;
    for (const int other : facets_[slot].neighbours) {
      if (Side(other) <= 0) continue;
      around_.push_back(Rotate(slot, other));
      created.push_back({around_.back(), newest()});
    }
  }
  for (const int slot : removed_) {
    facets_[slot].birth = kGone;
    free_slots_.push_back(slot);
  }
  return LinkAroundNewest(stop);
}

int UpperHull::Side(int slot) {
  Facet& facet = facets_[slot];
  if (facet.visit != newest()) {
    facet.visit = newest();
    ComputeSlack(facet.normal, generators_.back(), facet.slack);
  }
  return sgn(facet.slack);
}

// The broken facets are connected, and each facet that the generator lies on is
// next to one of them.
void UpperHull::Explore(int start) {
  around_.clear();
  removed_ = {start};
  Side(start);
  for (int next = 0; next < removed_.size(); ++next) {
    for (const int other : facets_[removed_[next]].neighbours) {
      if (facets_[other].visit == newest()) continue;
      const int side = Side(other);
      if (side <= 0) (side < 0 ? removed_ : around_).push_back(other);
    }
  }
}

// Makes the facet through the new generator and the ridge of the two given.
int UpperHull::Rotate(int removed, int kept) {
  if (free_slots_.empty()) {
    free_slots_.push_back(facets_.size());
    facets_.emplace_back().normal.resize(dimension() + 1);
  }
  const int slot = free_slots_.back();
  free_slots_.pop_back();
  Facet& facet = facets_[slot];
  const Facet& outer = facets_[removed];
  Facet& inner = facets_[kept];
  for (int k = 0; k < facet.normal.size(); ++k) {
    facet.normal[k] = inner.slack * outer.normal[k];
    mpz_submul(facet.normal[k].get_mpz_t(), outer.slack.get_mpz_t(),
               inner.normal[k].get_mpz_t());
  }
  Reduce(facet.normal);
  facet.birth = newest();
  facet.generators.clear();
  std::ranges::set_intersection(outer.generators, inner.generators,
                                std::back_inserter(facet.generators));
  facet.generators.push_back(newest());
  facet.neighbours = {kept};
  *std::ranges::find(inner.neighbours, removed) = slot;
  return slot;
}

bool UpperHull::LinkAroundNewest(const StopSignal& stop) {
  std::vector<const std::vector<int>*> incidences;
  incidences.reserve(around_.size());
  for (const int slot : around_)
    incidences.push_back(&facets_[slot].generators);
  return ridge_finder_.Find(dimension(), incidences, stop, [&](int a, int b) {
    facets_[around_[a]].neighbours.push_back(around_[b]);
    facets_[around_[b]].neighbours.push_back(around_[a]);
  });
}

}  // namespace pareto
