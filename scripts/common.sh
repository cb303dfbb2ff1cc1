# shellcheck shell=bash
# What scripts/run, scripts/test and .ci/run share. Nothing here touches standard output or
# standard input, which belong to the program.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

# Debian packages. A package written as name:command is not needed if the command is there.
# shellcheck disable=SC2034
build_packages=(g++:c++ cmake:cmake ninja-build:ninja pkgconf:pkg-config libfmt-dev libtbb-dev
  libpugixml-dev libyaml-cpp-dev coinor-libcbc-dev libcli11-dev nlohmann-json3-dev
  librandom123-dev libboost-dev
  zlib1g-dev) # CBC links zlib, but its package does not depend on it.
# shellcheck disable=SC2034
test_packages=(catch2 coinor-cbc:cbc glpk-utils:glpsol lp-solve:lp_solve libamplsolver-dev
  graphviz:dot librsvg2-bin:rsvg-convert zsh:zsh groff-base:groff libopenmpi-dev openmpi-bin:mpirun)
# shellcheck disable=SC2034
python_packages=(python3-dev pybind11-dev python3-pytest python3-numpy python3-networkx
  python3-pandas python3-matplotlib python3-nbclient python3-nbformat python3-ipykernel)
# Debian's packages are for its own Python, which need not be the first on the PATH.
python=${PYTHON:-/usr/bin/python3}
command -v "$python" >/dev/null || command -v apt-get >/dev/null || python=python3

say() { echo "$(basename "$0"): $*" >&2; }

is_present() {
  if [[ $1 == *:* ]]; then
    command -v "${1#*:}" >/dev/null
  else
    dpkg-query -W -f '${db:Status-Status}\n' "$1" 2>/dev/null | grep -qx installed
  fi
}

install_missing() {
  # On other systems the user installs the packages, and CMake names any that it cannot find.
  command -v apt-get >/dev/null || return 0
  local package missing=() as_root=()
  for package in "$@"; do
    is_present "$package" || missing+=("${package%%:*}")
  done
  ((${#missing[@]} > 0)) || return 0
  if (($(id -u) != 0)); then
    if ! command -v sudo >/dev/null; then
      say "packages are missing, and there is no sudo. As root, run: apt-get install ${missing[*]}"
      exit 1
    fi
    as_root=(sudo)
  fi
  say "installing with ${as_root[*]:+sudo }apt-get: ${missing[*]}"
  local apt=("${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -q -o DPkg::Lock::Timeout=300)
  # One broken source fails the update, though the packages may well come from another.
  "${apt[@]}" update >&2 </dev/null || say "apt-get update failed; trying the lists that are there"
  if ! "${apt[@]}" install -y --no-install-recommends "${missing[@]}" >&2 </dev/null; then
    say "could not install: ${missing[*]}"
    exit 1
  fi
}

# One job a core, but no more than one for each GiB of free memory.
job_count() {
  local cores gibibytes
  cores=$(nproc 2>/dev/null || getconf _NPROCESSORS_ONLN)
  gibibytes=$(awk '/^MemAvailable/ { print int($2 / 1048576) }' /proc/meminfo 2>/dev/null || true)
  gibibytes=${gibibytes:-$cores}
  echo "${CMAKE_BUILD_PARALLEL_LEVEL:-$((gibibytes < 1 ? 1 : gibibytes < cores ? gibibytes : cores))}"
}

# configure FOLDER [CMake arguments]. A folder that was configured before keeps its generator.
configure() {
  local folder=$1 generator=()
  shift
  if [[ ! -f $folder/CMakeCache.txt ]] && command -v ninja >/dev/null; then generator=(-G Ninja); fi
  cmake -S "$root" -B "$folder" ${generator[@]+"${generator[@]}"} "$@" >&2 </dev/null
}

# build FOLDER [`cmake --build` arguments]
build() { cmake --build "$@" --parallel "$(job_count)" >&2 </dev/null; }
