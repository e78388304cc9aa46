#!/bin/sh
# Installs what is missing, then builds and runs alphagamma. It needs Rust.
#
#   ./setup.sh run ARGS...   runs `alphagamma ARGS...`
#   ./setup.sh test          runs all tests
#   ./setup.sh tools         only installs what the tests and .ci/run need
set -eu
cd "$(dirname "$0")"

has() { command -v "$1" >/dev/null 2>&1; }

# need DEBIAN_PACKAGE HOMEBREW_FORMULA COMMAND...: notes the package unless the command succeeds.
debian="" homebrew=""
need() {
    package=$1 formula=$2
    shift 2
    "$@" >/dev/null 2>&1 || { debian="$debian $package" homebrew="$homebrew $formula"; }
}

has_z3() { pkg-config --exists z3 || test -e /usr/include/z3.h; }
has_ocaml() { has ocaml && test -e "$(ocamlc -where)/compiler-libs/ocamlcommon.cma"; }
has_pip() { python3 -m pip --version; }
has_llvm() { test -e "$(llvm-config --includedir)/llvm/IR/ConstantRange.h" || brew list llvm; }
has_browser() { has chromium || has chromium-browser || has google-chrome; }
has_parallel() { parallel --version | grep GNU; }

# The lists of packages are meant to be split into words.
# shellcheck disable=SC2086
install() {
    [ -n "$debian" ] || return 0
    echo "installing:$debian" >&2
    if has apt-get; then
        sudo=""
        [ "$(id -u)" = 0 ] || sudo=sudo
        $sudo apt-get update -qq || true
        $sudo env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $debian
    elif has brew; then
        brew install $homebrew
    else
        echo "setup.sh knows apt-get and Homebrew only: install the like of$debian, and run it again" >&2
        exit 2
    fi >&2
}

mode=${1:-}
case $mode in
    run | test | tools) shift ;;
    *) sed -n '2,6s/^# \{0,1\}//p' setup.sh >&2; exit 2 ;;
esac
has cargo || { echo "setup.sh needs Rust 1.88 or later, and found no cargo" >&2; exit 2; }

need build-essential gcc has c++
need pkg-config pkgconf has pkg-config
need libz3-dev z3 has_z3
if [ "$mode" != run ]; then
    need ocaml-nox ocaml has_ocaml
    need polyml polyml has poly
    need python3 python has python3
    need python3-pip python has_pip
    need parallel parallel has_parallel
    need llvm-dev llvm has_llvm
fi
[ "$mode" != tools ] || need chromium chromium has_browser
install

# Cargo hides the warning that the z3 crate gives about this.
if pkg-config --exists z3 && ! pkg-config --atleast-version=4.13.3 z3; then
    echo "note: z3 $(pkg-config --modversion z3) is older than the z3 crate supports; README.md says what is tested" >&2
fi

case $mode in
    run) exec cargo run --profile quick --locked -- "$@" ;;
    test) exec cargo test --locked "$@" ;;
esac
