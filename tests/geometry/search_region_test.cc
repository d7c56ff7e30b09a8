#include "pareto/geometry/search_region.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <random>
#include <set>
#include <vector>

#include "gtest/gtest.h"
#include "pareto/geometry/box_index.h"
#include "pareto/model/instruction_set.h"

namespace pareto {
namespace {

// Runs with each instruction set that the processor has.
class GeometryTest : public ::testing::TestWithParam<int> {
 protected:
  void SetUp() override {
    current_instruction_set = static_cast<InstructionSet>(GetParam());
  }
  void TearDown() override { current_instruction_set = BestInstructionSet(); }
};
INSTANTIATE_TEST_SUITE_P(
    InstructionSets, GeometryTest,
    ::testing::Range(0, static_cast<int>(BestInstructionSet()) + 1));

TEST_P(GeometryTest, IndexAgreesWithAScanAsCornersComeRetireAndGo) {
  std::mt19937 random(1);
  const auto any = [](int) { return true; };
  BoxIndex index({1, 2});
  std::map<int, std::vector<double>> corners;
  std::set<int> retired;
  for (int round = 0; round < 3000; ++round) {
    const int id = random() % 400;
    // Drifts along a front, with ties, as zones do.
    const std::vector<double> point = {
        std::floor(round / 50.0) + random() % 9,
        -std::floor(round / 50.0) + random() % 9};
    const bool wants_all = round % 2 == 0;
    std::vector<int> above;
    std::vector<double> distances;
    const auto distance = [&](int other) {
      return std::abs(corners[other][0] - point[0]) +
             2 * std::abs(corners[other][1] - point[1]);
    };
    for (const auto& [other, corner] : corners) {
      const bool is_active = !retired.contains(other);
      if (corner[0] >= point[0] && corner[1] >= point[1] &&
          (wants_all || is_active)) {
        above.push_back(other);
      }
      if (is_active) distances.push_back(distance(other));
    }
    std::vector<int> found;
    index.FindAbove(
        point, wants_all ? BoxIndex::Scope::kAll : BoxIndex::Scope::kActive,
        [&](int other) {
          found.push_back(other);
          return false;
        });
    std::ranges::sort(found);
    ASSERT_EQ(found, above);
    std::ranges::sort(distances);
    const std::vector<int> nearest = index.Nearest(point, 5, any);
    ASSERT_EQ(nearest.size(), std::min<size_t>(5, distances.size()));
    for (int i = 0; i < nearest.size(); ++i)
      ASSERT_EQ(distance(nearest[i]), distances[i]);

    if (corners.contains(id)) {
      std::vector<double> corner(2);
      index.GetCorner(id, absl::MakeSpan(corner));
      ASSERT_EQ(corner, corners[id]);
      if (random() % 3 != 0) {
        index.Retire(id);
        retired.insert(id);
        continue;
      }
      index.Erase(id);
      corners.erase(id);
      retired.erase(id);
    }
    if (random() % 4 != 0) index.Insert(id, corners[id] = point);
  }
}

// The corners of the zones that the shadows leave in a cube, by trying every
// point. The cube's far side stands for infinity.
std::set<GridPoint> CornersByEnumeration(const std::vector<GridPoint>& shadows,
                                         Coordinate base, int side) {
  const int size = shadows.front().size();
  const auto is_covered = [&](const GridPoint& point) {
    return std::ranges::any_of(
        shadows, [&](const GridPoint& s) { return IsAtMost(s, point); });
  };
  std::set<GridPoint> corners;
  for (int number = 0; number < std::pow(side, size); ++number) {
    GridPoint point(size);
    for (int k = 0, rest = number; k < size; ++k, rest /= side) {
      point[k] = rest % side == side - 1 ? kFarCoordinate : base + rest % side;
    }
    bool is_corner = !is_covered(point);
    for (Coordinate& coordinate : point) {
      if (!is_corner || coordinate == kFarCoordinate) continue;
      ++coordinate;
      is_corner = is_covered(point);
      --coordinate;
    }
    if (is_corner) corners.insert(point);
  }
  return corners;
}

TEST_P(GeometryTest, RegionHasExactlyTheZonesThatTheShadowsLeave) {
  constexpr int kSide = 6;
  std::mt19937 random(2);
  for (int round = 0; round < 60; ++round) {
    const int size = 2 + round % 4;
    // Doubles tell these coordinates apart always, sometimes, or never.
    const Coordinate base = Coordinate{1} << std::array{0, 53, 100}[round % 3];
    SearchRegion region(GridPoint(size, base), GridPoint(size, kFarCoordinate),
                        std::vector<double>(size, 1));
    std::vector<GridPoint> shadows;
    std::vector<GridPoint> corners;
    for (int i = 0; i < 20 * size; ++i) {
      GridPoint shadow(size, base);
      for (int unit = 0; unit < 2 * size; ++unit) {
        Coordinate& coordinate = shadow[random() % size];
        coordinate = std::min(coordinate + 1, base + kSide - 1);
      }
      const auto holds = [&](const GridPoint& c) {
        return IsAtMost(shadow, c);
      };
      if (std::ranges::any_of(corners, holds)) continue;
      const auto covers = [&](const GridPoint& s) {
        return IsAtMost(s, shadow);
      };
      ASSERT_EQ(region.FindOpen(shadow) < 0,
                std::ranges::any_of(shadows, covers));
      region.Remove(shadows.emplace_back(shadow));
      // Closed zones must keep parts of others from being opened inside them.
      if (const int zone = region.OldestFree();
          zone >= 0 && i > 5 && i % 4 == 0) {
        corners.push_back(region.corner(zone));
        region.Close(zone);
      }
    }
    for (int zone = region.OldestFree(); zone >= 0;
         zone = region.OldestFree()) {
      const GridPoint corner = corners.emplace_back(region.corner(zone));
      ASSERT_EQ(region.Locate(corner), zone);
      region.Close(zone);
      ASSERT_LT(region.FindOpen(corner), 0);
      ASSERT_EQ(region.Locate(corner), SearchRegion::kKnownEmpty);
    }
    ASSERT_EQ(region.num_open(), 0);
    std::ranges::sort(corners);
    const std::set<GridPoint> expected =
        CornersByEnumeration(shadows, base, kSide);
    ASSERT_TRUE(std::ranges::equal(corners, expected)) << "round " << round;
  }
}

}  // namespace
}  // namespace pareto
