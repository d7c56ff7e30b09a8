#include "pareto/geometry/search_region.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <random>
#include <vector>

#include "gtest/gtest.h"
#include "pareto/geometry/box_index.h"

namespace pareto {
namespace {

TEST(BoxIndexTest, AgreesWithAScanThroughInsertionsAndErasures) {
  std::mt19937 random(1);
  const auto any = [](int) { return true; };
  BoxIndex index(2);
  std::map<int, std::vector<double>> corners;
  for (int round = 0; round < 3000; ++round) {
    const int id = random() % 400;
    // Drifts along a front, with ties, as zones do.
    const std::vector<double> point = {
        std::floor(round / 50.0) + random() % 9,
        -std::floor(round / 50.0) + random() % 9};
    std::vector<int> above;
    std::vector<double> distances;
    const auto distance = [&](int other) {
      return std::abs(corners[other][0] - point[0]) +
             std::abs(corners[other][1] - point[1]);
    };
    for (const auto& [other, corner] : corners) {
      if (corner[0] >= point[0] && corner[1] >= point[1])
        above.push_back(other);
      distances.push_back(distance(other));
    }
    std::vector<int> found;
    index.FindAbove(point, [&](int other) {
      found.push_back(other);
      return false;
    });
    std::ranges::sort(found);
    ASSERT_EQ(found, above);
    std::ranges::sort(distances);
    const std::vector<int> nearest = index.Nearest(point, 5, any);
    ASSERT_EQ(nearest.size(), std::min<size_t>(5, corners.size()));
    for (int i = 0; i < nearest.size(); ++i)
      ASSERT_EQ(distance(nearest[i]), distances[i]);

    if (corners.erase(id) > 0) index.Erase(id);
    if (random() % 4 != 0) index.Insert(id, corners[id] = point);
  }
}

TEST(SearchRegionTest, HoldsExactlyThePointsOutsideEveryShadow) {
  constexpr int kSide = 5;
  // Doubles cannot tell these coordinates apart.
  constexpr Coordinate kBase = Coordinate{1} << 100;
  std::mt19937 random(2);
  for (int round = 0; round < 40; ++round) {
    const int size = 2 + round % 3;
    SearchRegion region(GridPoint(size, kBase), GridPoint(size, kFarCoordinate),
                        std::vector<double>(size, 1));
    const auto point_number = [&](int number) {
      GridPoint point;
      for (int k = 0; k < size; ++k, number /= kSide)
        point.push_back(kBase + number % kSide);
      return point;
    };
    const int count = std::pow(kSide, size);
    std::vector<GridPoint> shadows;
    for (int i = 0; i < 8; ++i) {
      region.Remove(shadows.emplace_back(point_number(random() % count)));
    }
    for (int number = 0; number < count; ++number) {
      const GridPoint point = point_number(number);
      const auto covers = [&](const GridPoint& s) {
        return IsAtMost(s, point);
      };
      ASSERT_EQ(region.FindOpen(point) < 0,
                std::ranges::any_of(shadows, covers));
    }
    // No zone lies inside another.
    for (int zone = region.OldestFree(); zone >= 0;
         zone = region.OldestFree()) {
      const GridPoint corner(region.corner(zone).begin(),
                             region.corner(zone).end());
      ASSERT_FALSE(region.IsKnownEmpty(corner));
      region.Close(zone);
      ASSERT_LT(region.FindOpen(corner), 0);
      ASSERT_TRUE(region.IsKnownEmpty(corner));
    }
    ASSERT_EQ(region.num_open(), 0);
  }
}

}  // namespace
}  // namespace pareto
