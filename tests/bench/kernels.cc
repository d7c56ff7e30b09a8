// Google Benchmark cases for the inner loops.

#include <random>
#include <string>
#include <utility>
#include <vector>

#include "benchmark/benchmark.h"
#include "pareto/front/solve.h"
#include "pareto/geometry/box_index.h"
#include "pareto/geometry/upper_hull.h"
#include "pareto/io/read_model.h"
#include "pareto/io/write_model.h"
#include "pareto/mip/dense/tableau.h"
#include "pareto/model/instruction_set.h"
#include "tests/support/continuous_models.h"
#include "tests/support/front_checks.h"
#include "tests/support/integer_models.h"

namespace pareto::testing {
namespace {

// Solves a dense LP from the slack basis, or else again for one zone after
// another, with the safe bound that a node of the search takes from each.
void Simplex(benchmark::State& state, int rows, int variables, bool warm) {
  constexpr int kObjectives = 3;
  const Model model = FractionalPacking(1, rows, variables, kObjectives);
  std::vector<double> scales;
  scales.reserve(kObjectives);
  for (const Objective& objective : model.objectives) {
    scales.push_back(LargestCoefficient(objective.terms));
  }
  Tableau::Workspace workspace;
  Tableau root(workspace);
  Tableau node(workspace);
  root.Load(model, scales);
  std::vector<double> corner(kObjectives);
  root.Aim(corner.data());
  if (warm) root.Solve(kInfinity, 10'000);
  std::mt19937 random(1);
  std::uniform_real_distribution<double> offset(0, variables / 50.0);
  Hyperplane plane;
  for (auto iteration : state) {
    node.CopyFrom(root);
    for (double& value : corner) value = offset(random);
    node.Aim(corner.data());
    if (node.Solve(kInfinity, 10'000).status != SimplexStatus::kOptimal) {
      state.SkipWithError("not solved");
      break;
    }
    if (warm) node.Certify(plane);
    benchmark::DoNotOptimize(iteration);
  }
}

void WholeFront(benchmark::State& state) {
  const Model model = Knapsack(1, 40, 3);
  while (state.KeepRunning()) {
    benchmark::DoNotOptimize(SolveAll(model, {.threads = 1}));
  }
}

template <typename Function, typename... Arguments>
void RegisterForEachSet(const std::string& name, Function function,
                        Arguments... arguments) {
  for (const auto& [set, label] :
       {std::pair(InstructionSet::kBaseline, "/Baseline"),
        std::pair(InstructionSet::kSse4, "/SSE4"),
        std::pair(InstructionSet::kAvx2, "/AVX2"),
        std::pair(InstructionSet::kAvx512, "/AVX-512")}) {
    const auto run = [=, chosen = set](benchmark::State& state) {
      if (chosen > BestInstructionSet()) {
        state.SkipWithError("not on this CPU");
        return;
      }
      current_instruction_set = chosen;
      function(state, arguments...);
      current_instruction_set = BestInstructionSet();
    };
    benchmark::RegisterBenchmark((name + label).c_str(), run)
        ->Unit(benchmark::kMicrosecond);
  }
}

// Points with a sum of 1, so that none dominates another.
std::vector<std::vector<double>> PointsOnPlane(int count, int dimension) {
  std::mt19937 random(count);
  std::vector<std::vector<double>> points(count);
  for (std::vector<double>& point : points) {
    double sum = 0;
    for (int k = 0; k < dimension; ++k) {
      sum += point.emplace_back(std::exponential_distribution<>()(random));
    }
    for (double& value : point) value /= sum;
  }
  return points;
}

void BoxIndexRound(benchmark::State& state, int count) {
  constexpr int kDimension = 4;
  const auto points = PointsOnPlane(count, kDimension);
  BoxIndex index(std::vector<double>(kDimension, 1));
  for (int id = 0; id < count; ++id) index.Insert(id, points[id]);
  for (int id = 0; state.KeepRunning(); id = (id + 1) % count) {
    index.Erase(id);
    benchmark::DoNotOptimize(index.FindAbove(points[id], BoxIndex::Scope::kAll,
                                             [](int) { return true; }));
    index.Insert(id, points[id]);
  }
  state.SetItemsProcessed(state.iterations());
  state.SetLabel("erase, search and insert");
}

// The points lie on a paraboloid, so each is a vertex.
void GrowHull(benchmark::State& state, int dimension) {
  constexpr int kVertices = 300;
  std::vector<Homogeneous> vertices;
  for (const auto& place : PointsOnPlane(kVertices, dimension)) {
    Homogeneous& vertex = vertices.emplace_back();
    Integer height = 0;
    for (int k = 1; k < dimension; ++k) {
      const Integer& value = vertex.emplace_back(-1 - int(1e4 * place[k]));
      height += value * value;
    }
    vertex.insert(vertex.end(), {height, 1});
  }
  std::vector<UpperHull::FacetId> created;
  while (state.KeepRunning()) {
    UpperHull hull(vertices[0]);
    for (const Homogeneous& vertex : vertices) {
      state.PauseTiming();  // The search knows which facet a vertex breaks.
      const auto broken = hull.FindBroken(vertex);
      state.ResumeTiming();
      created.clear();
      if (broken)
        hull.Insert(
            vertex, *broken, [] { return false; }, created);
    }
  }
  state.SetItemsProcessed(state.iterations() * kVertices);
  state.SetLabel("vertex");
}

void Read(benchmark::State& state, FileFormat format) {
  const std::string content =
      WriteModel(FractionalPacking(1, 200, 1000, 3), format)->content;
  while (state.KeepRunning()) {
    if (!ReadModel(content, {.format = format}).ok()) {
      state.SkipWithError("not read");
    }
  }
  state.SetItemsProcessed(state.iterations() * content.size());
  state.SetLabel("byte");
}

void RegisterAll() {
  using benchmark::RegisterBenchmark;
  RegisterForEachSet("Simplex, 5 rows by 100", Simplex, 5, 100, false);
  RegisterForEachSet("Simplex, 50 rows by 500", Simplex, 50, 500, false);
  RegisterForEachSet("Re-solve, 5 rows by 100", Simplex, 5, 100, true);
  RegisterForEachSet("Re-solve, 50 rows by 500", Simplex, 50, 500, true);
  RegisterForEachSet("Whole front of a knapsack", WholeFront);
  RegisterBenchmark("Box index of 1,000", BoxIndexRound, 1000);
  RegisterBenchmark("Box index of 100,000", BoxIndexRound, 100'000);
  RegisterBenchmark("Upper hull, 3 objectives", GrowHull, 3);
  RegisterBenchmark("Upper hull, 5 objectives", GrowHull, 5);
  RegisterBenchmark("Reading LP", Read, FileFormat::kLp);
  RegisterBenchmark("Reading MPS", Read, FileFormat::kMop);
}

}  // namespace
}  // namespace pareto::testing

int main(int argc, char** argv) {
  pareto::testing::RegisterAll();
  benchmark::Initialize(&argc, argv);
  if (benchmark::ReportUnrecognizedArguments(argc, argv)) return 1;
  benchmark::RunSpecifiedBenchmarks();
  return 0;
}
