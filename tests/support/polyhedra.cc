#include "tests/support/polyhedra.h"

#include <algorithm>
#include <utility>

namespace pareto::testing {
namespace {

using Whole = std::vector<Integer>;

struct Ray {
  Whole coordinates;
  Integer tight;  // Bit i is set if inequality i holds with equality.
};

struct Cone {
  std::vector<Whole> lines;
  std::vector<Ray> rays;
};

Integer Product(const Whole& a, const Whole& b) {
  Integer sum;
  for (int k = 0; k < a.size(); ++k) sum += a[k] * b[k];
  return sum;
}

Whole ToWhole(const Coordinates& values) {
  Integer factor = 1;
  for (const Rational& value : values) factor = lcm(factor, value.get_den());
  Whole result;
  for (const Rational& value : values) result.emplace_back(value * factor);
  return result;
}

// Moves `v` along `along`, where `normal` is positive, to where that is zero.
Whole Slide(Whole v, const Whole& along, const Whole& normal) {
  const Integer keep = Product(along, normal);
  const Integer move = Product(v, normal);
  Integer divisor;
  for (int k = 0; k < v.size(); ++k) {
    v[k] = keep * v[k] - move * along[k];
    divisor = gcd(divisor, v[k]);
  }
  for (Integer& value : v) value /= divisor;
  return v;
}

// If `normal` cuts a line, keeps half of it as a ray and returns true.
bool CutLine(Cone& cone, const Whole& normal, const Integer& bit) {
  const auto cut = std::ranges::find_if(
      cone.lines, [&](const Whole& v) { return Product(v, normal) != 0; });
  if (cut == cone.lines.end()) return false;
  Whole half = *cut;
  cone.lines.erase(cut);
  if (Product(half, normal) < 0) {
    for (Integer& value : half) value = -value;
  }
  for (Whole& line : cone.lines) line = Slide(line, half, normal);
  for (Ray& ray : cone.rays) {
    ray = {Slide(ray.coordinates, half, normal), ray.tight | bit};
  }
  cone.rays.push_back({half, bit - 1});
  return true;
}

void CutRays(Cone& cone, const Whole& normal, const Integer& bit) {
  std::vector<Ray> kept;
  std::vector<int> signs;
  for (const Ray& ray : cone.rays) {
    signs.push_back(sgn(Product(ray.coordinates, normal)));
    if (signs.back() > 0) kept.push_back(ray);
    if (signs.back() == 0) kept.push_back({ray.coordinates, ray.tight | bit});
  }
  Integer shared;
  for (int in = 0; in < signs.size(); ++in) {
    for (int out = 0; out < signs.size(); ++out) {
      if (signs[in] <= 0 || signs[out] >= 0) continue;
      const Integer common = cone.rays[in].tight & cone.rays[out].tight;
      const auto on_face = [&](const Ray& ray) {
        shared = ray.tight & common;
        return shared == common;
      };
      if (std::ranges::count_if(cone.rays, on_face) > 2) continue;
      kept.push_back(
          {Slide(cone.rays[out].coordinates, cone.rays[in].coordinates, normal),
           common | bit});
    }
  }
  cone.rays = std::move(kept);
}

// Motzkin's method for {v : normal . v >= 0 for each of `normals`}.
Cone Generate(const std::vector<Coordinates>& normals, int size) {
  Cone cone;
  for (int k = 0; k < size; ++k) cone.lines.emplace_back(size)[k] = 1;
  Integer bit = 1;
  for (const Coordinates& given : normals) {
    const Whole normal = ToWhole(given);
    if (!CutLine(cone, normal, bit)) CutRays(cone, normal, bit);
    bit *= 2;
  }
  return cone;
}

Coordinates Divided(const Whole& v, const Integer& divisor, int size) {
  Coordinates result;
  for (int k = 0; k < size; ++k) result.push_back(Rational(v[k]) / divisor);
  return result;
}

Coordinates Extended(Coordinates v, const Rational& last) {
  v.push_back(last);
  return v;
}

// Generates {x : w . x >= b for each (w, b)}, as the cone over (x, -1).
Generators Solve(std::vector<Coordinates> halfspaces, int size,
                 bool& has_line) {
  halfspaces.insert(halfspaces.begin(), Extended(Coordinates(size), -1));
  const Cone cone = Generate(halfspaces, size + 1);
  has_line = !cone.lines.empty();
  Generators result;
  for (const Whole& line : cone.lines) {
    result.rays.push_back(Divided(line, 1, size));
    result.rays.push_back(Divided(line, -1, size));
  }
  for (const auto& [v, tight] : cone.rays) {
    Integer largest;
    for (const Integer& c : v) largest = std::max<Integer>(largest, abs(c));
    if (v[size] == 0) {
      result.rays.push_back(Divided(v, largest, size));
    } else {
      result.points.push_back(Divided(v, -v[size], size));
    }
  }
  return result;
}

}  // namespace

Rational InnerProduct(const Coordinates& a, const Coordinates& b) {
  Rational sum;
  for (int k = 0; k < std::min(a.size(), b.size()); ++k) sum += a[k] * b[k];
  return sum;
}

Coordinates Dense(const ExactVector& terms, int size) {
  Coordinates result(size);
  for (const auto& [index, value] : terms) result[index] = value;
  return result;
}

Generators FeasibleSet(const Model& model) {
  const int size = model.variables.size();
  std::vector<Coordinates> halfspaces;
  const auto add = [&](const std::vector<Term>& terms, double lower,
                       double upper) {
    Coordinates normal = Dense(DecimalTerms(terms), size);
    if (const ExactBound bound = DecimalBound(lower)) {
      halfspaces.push_back(Extended(normal, *bound));
    }
    for (Rational& value : normal) value = -value;
    if (const ExactBound bound = DecimalBound(-upper)) {
      halfspaces.push_back(Extended(normal, *bound));
    }
  };
  for (int j = 0; j < size; ++j) {
    add({{j, 1}}, model.variables[j].lower, model.variables[j].upper);
  }
  for (const Constraint& row : model.constraints) {
    add(row.terms, row.lower, row.upper);
  }
  bool has_line = false;
  return Solve(halfspaces, size, has_line);
}

Generators Image(const Model& model) {
  std::vector<Coordinates> costs;
  costs.reserve(model.objectives.size());
  for (const Objective& objective : model.objectives) {
    costs.push_back(
        Dense(DecimalTerms(objective.terms), model.variables.size()));
  }
  Generators set = FeasibleSet(model);
  for (std::vector<Coordinates>* list : {&set.points, &set.rays}) {
    for (Coordinates& x : *list) {
      Coordinates y;
      for (const Coordinates& cost : costs) y.push_back(InnerProduct(cost, x));
      x = std::move(y);
    }
  }
  return set;
}

std::vector<Coordinates> UpperFacets(const Generators& set) {
  const int size = set.points[0].size();
  std::vector<Coordinates> normals;
  for (int k = 0; k < size; ++k) normals.emplace_back(size + 1)[k] = 1;
  for (const Coordinates& y : set.rays) normals.push_back(Extended(y, 0));
  for (const Coordinates& y : set.points) normals.push_back(Extended(y, -1));
  std::vector<Coordinates> facets;
  for (const auto& [v, tight] : Generate(normals, size + 1).rays) {
    Integer total;
    for (int k = 0; k < size; ++k) total += v[k];
    if (total != 0) facets.push_back(Divided(v, total, size + 1));
  }
  return facets;
}

Generators Extremes(const std::vector<Coordinates>& facets, int dimension) {
  bool has_line = false;
  const Generators result = Solve(facets, dimension, has_line);
  return has_line ? Generators{} : result;
}

}  // namespace pareto::testing
