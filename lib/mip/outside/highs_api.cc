#include "pareto/mip/outside/highs_api.h"

#include <dlfcn.h>

#include <filesystem>
#include <string>
#include <system_error>
#include <vector>

#include "absl/strings/str_cat.h"

namespace pareto {
namespace {

// The copy that came with the program, the one it was built with, or any.
std::vector<std::string> PlacesToLook() {
  std::vector<std::string> places;
  std::error_code error;
  const auto program = std::filesystem::read_symlink("/proc/self/exe", error);
  if (!error) places.push_back(program.parent_path() / PARETO_HIGHS_BUNDLED);
  places.insert(places.end(),
                {PARETO_HIGHS_LIBRARY, "libhighs.so.1", "libhighs.so"});
  return places;
}

absl::StatusOr<HighsApi> Load() {
  void* library = nullptr;
  for (const std::string& place : PlacesToLook()) {
    if (library == nullptr) library = dlopen(place.c_str(), RTLD_LAZY);
  }
  const auto failure = [](const char* reason) {
    return absl::UnavailableError(absl::StrCat("HiGHS did not load: ", reason));
  };
  if (library == nullptr) return failure(dlerror());
  HighsApi api;
#define PARETO_LOOK_UP(name)                                                \
  api.name =                                                                \
      reinterpret_cast<decltype(api.name)>(dlsym(library, "Highs_" #name)); \
  if (api.name == nullptr) return failure(dlerror());
  PARETO_HIGHS_FUNCTIONS(PARETO_LOOK_UP)
#undef PARETO_LOOK_UP
  if (api.getSizeofHighsInt(nullptr) != sizeof(HighsInt)) {
    return failure("its integers have another size than in this build");
  }
  return api;
}

}  // namespace

const absl::StatusOr<HighsApi>& LoadHighs() {
  static const auto* const api = new absl::StatusOr<HighsApi>(Load());
  return *api;
}

}  // namespace pareto
