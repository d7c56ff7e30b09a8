# Set-up that the other scripts share. Everything here writes to standard error,
# which leaves standard output to the program that the script then runs.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

# install_packages LIST...: installs what is missing of the lists in scripts/.
# A line "PACKAGE unless COMMAND" leaves a tool from another source in place.
install_packages() {
  if ! command -v apt-get >/dev/null; then
    echo "This is not Debian; assuming that scripts/$1 is installed." >&2
    return
  fi
  local wanted installed missing as_root=()
  wanted=$(cd "$root/scripts" && grep -hv -e '^#' -e '^$' "$@" |
    while read -r package _ tool; do
      [[ $tool ]] && command -v "$tool" >/dev/null || echo "$package"
    done | sort -u)
  installed=$(dpkg-query --show --showformat='${db:Status-Status} ${Package}\n' |
    sed -n 's/^installed //p' | sort -u)
  mapfile -t missing < <(comm -23 <(echo "$wanted") <(echo "$installed"))
  ((${#missing[@]})) || return 0
  echo "Installing ${missing[*]}" >&2
  if ((EUID != 0)); then
    if ! command -v sudo >/dev/null; then
      echo "That needs root or sudo. Install these packages, then try again." >&2
      return 1
    fi
    as_root=(sudo)
  fi
  "${as_root[@]}" apt-get update -qq >&2 </dev/null ||
    echo "Some package lists are out of date; trying anyway." >&2
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -qq --no-install-recommends "${missing[@]}" >&2 </dev/null
}

# install_python_tools NAME: makes build/NAME-tools, a virtual environment with
# scripts/requirements-NAME.txt.
install_python_tools() {
  local tools=$root/build/$1-tools wanted=$root/scripts/requirements-$1.txt
  cmp -s "$wanted" "$tools/installed.txt" && return
  /usr/bin/python3 -m venv "$tools" >&2
  "$tools/bin/pip" install --quiet --no-compile --requirement "$wanted" >&2
  cp "$wanted" "$tools/installed.txt"
}

# configure FOLDER [CMAKE_OPTION...]
configure() {
  local folder=$1 strict=OFF log
  shift
  # Other compilers have other warnings, which should not stop a user's build.
  if grep -qs bookworm /etc/os-release; then strict=ON; fi
  [[ -f $folder/CMakeCache.txt ]] || set -- -G Ninja "$@"
  log=$(cmake -S "$root" -B "$folder" -DCMAKE_CXX_COMPILER_LAUNCHER=ccache \
    -DPARETO_WARNINGS_AS_ERRORS=$strict "$@" 2>&1) || {
    echo "$log" >&2
    return 1
  }
}

# build FOLDER [TARGET...]: silent if there is nothing to do.
build() {
  local folder=$1
  shift
  if [[ $(ninja -C "$folder" -n "$@" 2>&1) == *"no work to do"* ]]; then return; fi
  # With relative paths, every checkout can use the same cached objects.
  CCACHE_BASEDIR=$root CCACHE_NOHASHDIR=1 cmake --build "$folder" \
    --parallel "${PARETO_JOBS:-$(nproc)}" ${1:+--target "$@"} >&2 </dev/null
}
