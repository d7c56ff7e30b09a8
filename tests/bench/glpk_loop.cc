// The zone loop's calls on GLPK, which is under the GPL: never link it into the
// product.

#include <glpk.h>

#include "tests/bench/zone_loop.h"

namespace pareto::bench {
namespace {

int BoundsType(double lower, double upper) {
  if (lower == -kInfinity) return upper == kInfinity ? GLP_FR : GLP_UP;
  if (upper == kInfinity) return GLP_LO;
  return lower == upper ? GLP_FX : GLP_DB;
}

// GLPK counts rows, columns and array entries from 1.
class GlpkSolver : public MipSolver {
 public:
  explicit GlpkSolver(const Model& model) : model_(model) {
    glp_term_out(GLP_OFF);
    for (const Variable& variable : model.variables) {
      const int j = glp_add_cols(lp_, 1);
      glp_set_col_bnds(lp_, j, BoundsType(variable.lower, variable.upper),
                       variable.lower, variable.upper);
      glp_set_col_kind(lp_, j, variable.is_integer ? GLP_IV : GLP_CV);
    }
    for (const Constraint& row : model.constraints) {
      const int i = glp_add_rows(lp_, 1);
      SetRowBounds(i, row.lower, row.upper);
      std::vector<int> columns = {0};
      std::vector<double> values = {0};
      for (const auto& [j, coefficient] : row.terms) {
        columns.push_back(j + 1);
        values.push_back(coefficient);
      }
      glp_set_mat_row(lp_, i, row.terms.size(), columns.data(), values.data());
    }
  }
  ~GlpkSolver() override { glp_delete_prob(lp_); }

  absl::StatusOr<std::optional<std::vector<double>>> Minimize(
      int objective, const std::vector<double>& limits) override {
    std::vector<double> values(model_.variables.size());
    for (int j = 0; j < values.size(); ++j) glp_set_obj_coef(lp_, j + 1, 0);
    for (const auto& [j, cost] : model_.objectives[objective].terms) {
      glp_set_obj_coef(lp_, j + 1, cost);
    }
    for (int k = 0; k < limits.size(); ++k) {
      SetRowBounds(k + 1, -kInfinity, limits[k]);
    }
    const int status = Solve();
    if (status == GLP_NOFEAS) return std::nullopt;
    if (status != GLP_OPT) return absl::InternalError("GLPK failed");
    for (int j = 0; j < values.size(); ++j) {
      values[j] = glp_mip_col_val(lp_, j + 1);
    }
    return values;
  }

 private:
  void SetRowBounds(int row, double lower, double upper) {
    glp_set_row_bnds(lp_, row, BoundsType(lower, upper), lower, upper);
  }

  int Solve() {
    glp_smcp simplex;
    glp_init_smcp(&simplex);
    simplex.meth = GLP_DUALP;
    if (glp_simplex(lp_, &simplex) != 0) return GLP_UNDEF;
    if (glp_get_status(lp_) != GLP_OPT) return glp_get_status(lp_);
    glp_iocp search;
    glp_init_iocp(&search);
    search.tol_int = 1e-7;  // The default lets a rounded point leave its zone.
    return glp_intopt(lp_, &search) == 0 ? glp_mip_status(lp_) : GLP_UNDEF;
  }

  const Model& model_;
  glp_prob* const lp_ = glp_create_prob();
};

}  // namespace

std::unique_ptr<MipSolver> MakeMipSolver(const Model& model,
                                         bool /*with_cuts*/) {
  // By default, GLPK's command line adds no cuts.
  return std::make_unique<GlpkSolver>(model);
}

}  // namespace pareto::bench
