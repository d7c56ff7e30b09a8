#include "pareto/front/discrete/candidate_queue.h"

#include <algorithm>
#include <cmath>
#include <tuple>
#include <utility>

#include "pareto/model/model.h"

namespace pareto {
namespace {

constexpr int kMaxInHand = 64;
constexpr int kTurnsPerJump = 16;

// Enough to cover a front within some hundredths of its range.
int OutlineSize(int num_objectives) { return num_objectives <= 2 ? 24 : 300; }

}  // namespace

bool CandidateQueue::Entry::operator<(const Entry& other) const {
  return std::tie(distance, other.number) < std::tie(other.distance, number);
}

CandidateQueue::CandidateQueue(const std::vector<double>& scales,
                               int num_workers)
    : scales_(scales),
      first_outline_size_(OutlineSize(scales.size())),
      outline_(scales),
      desks_(num_workers) {}

void CandidateQueue::Add(int worker, std::shared_ptr<Candidate> candidate) {
  desks_[worker].newest_last.push_back(candidate);
  heap_.push_back({.distance = kInfinity,
                   .number = next_number_++,
                   .candidate = std::move(candidate)});
  std::push_heap(heap_.begin(), heap_.end());
}

double CandidateQueue::DistanceToOutline(GridView location) const {
  const GridPoint nearest = outline_.corner(
      outline_.Nearest(location, 1, [](int) { return true; }).front());
  double distance = 0;
  for (int k = 0; k < location.size(); ++k) {
    distance +=
        scales_[k] * std::abs(static_cast<double>(location[k] - nearest[k]));
  }
  return distance;
}

std::shared_ptr<Candidate> CandidateQueue::TakeFurthest() {
  while (!heap_.empty()) {
    std::pop_heap(heap_.begin(), heap_.end());
    Entry& entry = heap_.back();
    const bool is_waiting = entry.candidate->zone >= 0;
    if (is_waiting && entry.outline_size < outline_.size()) {
      entry.distance = DistanceToOutline(entry.candidate->location);
      entry.outline_size = outline_.size();
      // Nearly the furthest will do, which saves measuring many others again.
      if (entry.distance < 0.75 * heap_.front().distance) {
        std::push_heap(heap_.begin(), heap_.end());
        continue;
      }
    }
    std::shared_ptr<Candidate> candidate = std::move(entry.candidate);
    heap_.pop_back();
    if (is_waiting) return candidate;
  }
  return nullptr;
}

std::shared_ptr<Candidate> CandidateQueue::TakeNext(Desk& desk) {
  ++desk.taken;
  const bool stays_near = !is_outlining() && desk.taken % kTurnsPerJump != 0;
  while (stays_near && !desk.newest_last.empty()) {
    std::shared_ptr<Candidate> candidate = std::move(desk.newest_last.back());
    desk.newest_last.pop_back();
    if (candidate->zone >= 0) return candidate;
  }
  std::shared_ptr<Candidate> candidate = TakeFurthest();
  if (candidate != nullptr) candidate->is_in_outline = true;
  return candidate;
}

int CandidateQueue::NextZone(int worker, absl::FunctionRef<bool(int)> is_free) {
  Desk& desk = desks_[worker];
  std::erase_if(desk.in_hand, [&](const std::shared_ptr<Candidate>& candidate) {
    const bool is_proven = candidate->axis == candidate->location.size();
    if (is_proven && candidate->is_in_outline)
      outline_.Insert(candidate->location);
    return candidate->zone < 0;
  });
  for (int i = 0; i < kMaxInHand; ++i) {
    if (i == desk.in_hand.size()) {
      std::shared_ptr<Candidate> candidate = TakeNext(desk);
      if (candidate == nullptr) break;
      desk.in_hand.push_back(std::move(candidate));
    }
    if (is_free(desk.in_hand[i]->zone)) return desk.in_hand[i]->zone;
  }
  return -1;
}

}  // namespace pareto
