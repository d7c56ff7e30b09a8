// Joins the shards of a front. Nothing is printed unless they are all there.
// A single result that is no shard is printed as it is, in the format asked
// for.

#include <algorithm>
#include <cmath>
#include <csignal>
#include <map>
#include <set>
#include <string>
#include <unordered_map>
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_split.h"
#include "pareto/client/cli/commands.h"
#include "pareto/client/cli/printer.h"
#include "pareto/client/cli/result_file.h"
#include "pareto/client/cli/wording.h"

namespace pareto::cli {
namespace {

constexpr int kMaxListedShards = 20;

template <typename... Parts>
absl::Status Refuse(const Parts&... parts) {
  return absl::InvalidArgumentError(absl::StrCat(parts...));
}

std::string Named(const Result& shard) {
  return absl::StrCat("shard ", ShardName(shard.header.shard()), " in ",
                      shard.file);
}

// In the order of their indices.
absl::StatusOr<std::vector<Result>> ReadShards(
    const std::vector<std::string>& files) {
  std::vector<Result> shards;
  for (const std::string& file : files) {
    absl::StatusOr<std::vector<Result>> results = ReadResults(file);
    if (!results.ok()) return results.status();
    if (results->empty()) return Refuse(file, " is unfinished: it is empty");
    for (Result& result : *results) {
      if (result.header.objectives().empty()) {
        return Refuse(result.file, " is unfinished: it names no model");
      }
      if (result.header.model_fingerprint().empty()) {
        return Refuse(result.file, " has no model_fingerprint in its header");
      }
      shards.push_back(std::move(result));
    }
  }
  std::ranges::sort(shards, {}, [](const Result& shard) {
    return shard.header.shard().index();
  });
  return shards;
}

absl::Status CheckBelongsWith(const Result& first, const Result& shard) {
  if (shard.header.model_fingerprint() != first.header.model_fingerprint() ||
      shard.header.objectives_size() != first.header.objectives_size()) {
    return Refuse(Named(shard), " is of another model than ", Named(first));
  }
  if (shard.header.shard().count() != first.header.shard().count()) {
    return Refuse(Named(shard), " is of another split than ", Named(first));
  }
  if (shard.header.scope() != first.header.scope()) {
    return Refuse(Named(shard),
                  " was solved with other bounds or options than ",
                  Named(first));
  }
  const bool is_partial = first.header.omitted_variable_count() > 0;
  if (shard.header.omitted_variable_count() !=
          first.header.omitted_variable_count() ||
      (is_partial && !std::ranges::equal(shard.header.variable_names(),
                                         first.header.variable_names()))) {
    return Refuse(Named(shard), " was written with other --variables than ",
                  Named(first));
  }
  if (shard.header.coverage() != v1::COVERAGE_ALL_POINTS) {
    return Refuse(shard.file, " is no shard: its coverage is not all_points");
  }
  return absl::OkStatus();
}

absl::Status CheckEachOnce(const std::vector<Result>& shards) {
  std::map<int, const Result*> by_index;
  for (const Result& shard : shards) {
    const auto [entry, is_new] =
        by_index.emplace(shard.header.shard().index(), &shard);
    if (!is_new) {
      return Refuse(Named(shard), " is repeated: it is also in ",
                    entry->second->file);
    }
  }
  const int count = std::max(1, shards[0].header.shard().count());
  std::vector<std::string> missing;
  for (int index = 0; index < count && missing.size() < kMaxListedShards;
       ++index) {
    if (by_index.contains(index)) continue;
    missing.push_back(absl::StrCat(index, "/", count));
  }
  if (missing.empty()) return absl::OkStatus();
  return Refuse("missing ", count - shards.size(), " of ", count,
                " shards: ", absl::StrJoin(missing, ", "),
                shards.size() + missing.size() < count ? ", ..." : "");
}

absl::Status CheckFinished(const Result& shard) {
  if (!shard.summary || !IsFinal(shard.summary->outcome())) {
    return Refuse(Named(shard), " is unfinished; continue it with --shard=",
                  ShardName(shard.header.shard()), " --resume=", shard.file);
  }
  return absl::OkStatus();
}

// The two readings give one front only if no number was taken as computed. A
// file that names no reading is from before there were two, and so literal.
absl::Status CheckOneReading(const std::vector<Result>& shards) {
  const auto rounded = std::ranges::find_if(shards, [](const Result& shard) {
    return shard.summary && shard.summary->has_rounding();
  });
  const auto literal = std::ranges::find_if(shards, [](const Result& shard) {
    return shard.header.numbers() != v1::NUMBER_READING_COMPUTED;
  });
  if (rounded == shards.end() || literal == shards.end())
    return absl::OkStatus();
  return Refuse(
      Named(*rounded), " allowed for rounding in the model's numbers, but ",
      Named(*literal),
      " read them literally; solve every shard with the same --numbers");
}

// Each point belongs to one shard, so a repeat shows that the files were edited
// or that their solvers split the front differently.
absl::Status CheckDisjoint(const std::vector<Result>& shards) {
  std::map<std::vector<double>, const Result*> owners;
  for (const Result& shard : shards) {
    for (const v1::Point& point : shard.points) {
      const auto& values = point.objectives();
      // Whole numbers this large may differ and still print alike.
      const auto is_rounded = [](double z) { return std::abs(z) >= 0x1p53; };
      if (std::ranges::any_of(values, is_rounded)) continue;
      const auto [entry, is_new] =
          owners.emplace(std::vector(values.begin(), values.end()), &shard);
      // Within a scope, one shard may hold several solutions of a point.
      if (!is_new &&
          (entry->second != &shard || shard.header.scope().empty())) {
        return Refuse(Named(shard), " repeats a point of ",
                      Named(*entry->second));
      }
    }
  }
  return absl::OkStatus();
}

absl::Status CheckShards(const std::vector<Result>& shards) {
  absl::Status status;
  for (const Result& shard : shards) {
    status.Update(CheckBelongsWith(shards[0], shard));
  }
  status.Update(CheckEachOnce(shards));
  for (const Result& shard : shards) status.Update(CheckFinished(shard));
  status.Update(CheckOneReading(shards));
  if (!status.ok()) return status;
  return CheckDisjoint(shards);
}

absl::StatusOr<v1::Summary> JoinSummaries(const std::vector<Result>& shards) {
  v1::Summary whole = shards[0].summary.value_or(v1::Summary());
  whole.set_point_count(0);
  whole.set_elapsed_seconds(0);
  std::set<std::string> methods;
  for (const Result& shard : shards) {
    const v1::Summary part = shard.summary.value_or(v1::Summary());
    if (part.point_count() != shard.points.size()) {
      return Refuse(Named(shard), " has ", shard.points.size(),
                    " points, but its summary counts ", part.point_count());
    }
    if (part.outcome() != whole.outcome()) {
      return Refuse(Named(shard), " has another status than ",
                    Named(shards[0]));
    }
    whole.set_point_count(whole.point_count() + part.point_count());
    whole.set_elapsed_seconds(whole.elapsed_seconds() + part.elapsed_seconds());
    if (part.has_rounding()) *whole.mutable_rounding() = part.rounding();
    if (part.proof() != v1::PROOF_EXACT) whole.set_proof(part.proof());
    for (const auto method :
         absl::StrSplit(part.method(), '+', absl::SkipEmpty())) {
      methods.emplace(method);
    }
    for (const std::string& warning : part.warnings()) {
      if (std::ranges::count(whole.warnings(), warning) > 0) continue;
      whole.add_warnings(warning);
    }
  }
  whole.set_method(absl::StrJoin(methods, "+"));
  return whole;
}

// Moves the points, whose indices then refer to the joint list of names.
absl::StatusOr<Result> Join(std::vector<Result>& shards) {
  if (shards.size() == 1 && !shards[0].header.has_shard()) {
    return std::move(shards[0]);
  }
  if (absl::Status status = CheckShards(shards); !status.ok()) return status;
  const absl::StatusOr<v1::Summary> summary = JoinSummaries(shards);
  if (!summary.ok()) return summary.status();
  Result whole = {.header = shards[0].header,
                  .variable_count = shards[0].variable_count,
                  .summary = *summary};
  whole.header.clear_shard();
  std::unordered_map<std::string, int> indices;
  for (const std::string& name : whole.header.variable_names()) {
    indices.emplace(name, indices.size());
  }
  for (Result& shard : shards) {
    // The whole is no better proven than its least proven part.
    whole.header.set_mip_gap(
        std::max(whole.header.mip_gap(), shard.header.mip_gap()));
    for (v1::Point& point : shard.points) {
      for (int& index : *point.mutable_variables()->mutable_indices()) {
        const std::string& name = shard.header.variable_names(index);
        const auto [entry, is_new] = indices.try_emplace(name, indices.size());
        if (is_new) whole.header.add_variable_names(name);
        index = entry->second;
      }
      whole.points.Add(std::move(point));
    }
  }
  return whole;
}

}  // namespace

int RunMerge(const MergeFlags& flags) {
  absl::StatusOr<std::vector<Result>> shards = ReadShards(flags.files);
  if (!shards.ok()) return ReportRefusal(shards.status());
  absl::StatusOr<Result> whole = Join(*shards);
  if (!whole.ok()) return ReportRefusal(whole.status());
  std::signal(SIGPIPE, SIG_IGN);
  return Printer::Run(flags.print, flags.files, [&](Receiver& printer) {
    return Replay(*std::move(whole), printer);
  });
}

}  // namespace pareto::cli
