# Shared by the set-up scripts. It moves to the project's root.

set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

BUILD_PACKAGES=(g++ cmake ninja-build libhwy-dev libtbb-dev libcli11-dev libfmt-dev
  nlohmann-json3-dev zlib1g-dev libzstd-dev libexpat1-dev libarchive-dev libbz2-dev liblzma-dev
  nettle-dev)
PYTHON_PACKAGES=(python3-dev python3-venv)
TEST_PACKAGES=(libgtest-dev libbenchmark-dev libboost-context-dev libopenmpi-dev openmpi-bin
  "${PYTHON_PACKAGES[@]}")
# For the lint, the sanitizers and the fuzzers. Before 22, clang-tidy took thrice as long.
LLVM_PACKAGES=(clang-22 clang-format-22 clang-tidy-22 libclang-rt-22-dev)

# Installs those of the named Debian or Ubuntu packages that are missing.
install_packages() {
  if ! command -v apt-get >/dev/null; then
    echo "No apt-get here, so these are taken to be installed: $*" >&2
    return
  fi
  local missing=() sudo=()
  for package in "$@"; do
    [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed ]] ||
      missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0
  ((EUID == 0)) || sudo=(sudo)
  echo "Installing ${missing[*]}"
  "${sudo[@]}" apt-get update -qq
  "${sudo[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null
}

# Makes .venv with the Python tools, and enters it.
enter_python_environment() {
  [[ -x .venv/bin/pip ]] || python3 -m venv .venv
  if ! cmp -s scripts/requirements.txt .venv/requirements.txt; then
    # Compiling every module would take longer than installing it, and few are ever imported.
    .venv/bin/pip install --quiet --disable-pip-version-check --no-compile -r scripts/requirements.txt
    cp scripts/requirements.txt .venv/
  fi
  export VIRTUAL_ENV=$PWD/.venv PATH=$PWD/.venv/bin:$PATH
}

# build PRESET FOLDER [CMAKE ARGUMENTS...]
build() {
  cmake --preset "$1" --log-level=WARNING "${@:3}" >/dev/null
  cmake --build "$2" --parallel "$(nproc)"
}
