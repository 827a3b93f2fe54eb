#!/usr/bin/env bash
# Usage: test_packages.sh TARBALL VERSION, from the checkout's root.
# Installs bfsens from the tarball (with clang), from a git clone (with gcc) and from that clone's Debian
# package. Once the sources are gone, each install must run the main job, from the command, C and Fortran.
. "$(dirname "$0")/common.sh"
checkout=$PWD
tarball=$(realpath "$1")
version=$2

[ "$(id -u)" = 0 ] || fail "installing the Debian package needs root."
! dpkg-query -s bfsens &>/dev/null || fail "this would replace the installed package bfsens. Remove it first."

work=$(mktemp -d)
trap 'dpkg --purge bfsens &>/dev/null; rm -rf "$work"' EXIT
cd "$work" || exit
unset LD_LIBRARY_PATH PKG_CONFIG_PATH
export CFLAGS='-O2 -g1 -Werror' OPENBLAS_NUM_THREADS=1

# The optimal blowing on the upper wall at beta = 0.6 shifts the reattachment by -50,900, to 1 %. The figure
# is from an independent code: see docs/validation.md.
expect_optimum() {
  awk -v x="$2" 'BEGIN { exit !(x / -50900 > 0.99 && x / -50900 < 1.01) }' || fail "$1 gave '$2', not -50900."
  echo "  $1: $2"
}

# expect_library PROGRAM FOLDER: the program loads libbfsens from that folder, or not at all if it is empty.
expect_library() {
  local loaded
  loaded=$(ldd "$1" | awk '/libbfsens/ { print $3 }')
  [ "${loaded:+$(dirname "$(realpath "$loaded")")}" = "$2" ] || fail "$1 loads '$loaded', not one from '$2'."
}

# run_command COMMAND LIBDIR
run_command() {
  expect_library "$1" "$2"
  "$1" --version | grep -qF "$version" || fail "$1 is not version $version."
  expect_optimum command "$("$1" optimize --wall upper --beta 0.6 --json --quiet |
    python3 -c 'import json, sys; print(json.load(sys.stdin)["results"][0]["mean_shift"])')"
}

# run_program PROGRAM LIBDIR
run_program() {
  local output
  expect_library "$1" "$2"
  output=$("$1")
  expect_optimum "$1" "$(grep -m 1 -oE -- '-[0-9]{5}[.0-9]*' <<<"$output" | head -n 1)"
}

# shellcheck disable=SC2046
with_pkg_config() {
  [ "$(pkg-config --modversion bfsens)" = "$version" ] || fail "pkg-config does not find version $version."
  [ -f "$(pkg-config --variable=fortran_source bfsens)" ] || fail "the Fortran module is missing."
  mkdir -p pkg-config
  cc headline.c $(pkg-config --cflags --libs bfsens) -o pkg-config/shared
  cc headline.c "$(pkg-config --variable=libdir bfsens)/libbfsens.a" -Wl,--as-needed \
    $(pkg-config --cflags --static --libs bfsens) -o pkg-config/static
  run_program pkg-config/shared "$1"
  run_program pkg-config/static ""
}

# with_cmake LIBDIR [OPTION...]
with_cmake() {
  rm -rf cmake
  { cmake -S . -B cmake "${@:2}" && cmake --build cmake; } >cmake.log
  run_program cmake/shared "$1"
  run_program cmake/static ""
  run_program cmake/fortran "$1"
}

# expect_installed PREFIX: what the jobs do not touch is there too, and nothing names the build folder.
expect_installed() {
  for file in man/man1/bfsens.1 bash-completion/completions/bfsens doc/bfsens/docs/install.md; do
    [ -s "$1/share/$file" ] || fail "$file was not installed."
  done
  expect_none "the build folder is named in" "$(matching -rlF "$work/sources" "$1")"
  expect_none "others cannot read" "$(find "$1" -mindepth 1 ! -perm -o=r)"
}

unpacked=$work/sources/bfsens-$version

# The clone is staged under DESTDIR, as a packager would, with the library in a folder of its own.
from_tarball=(-s -C "$unpacked" CC=clang "prefix=$work/tarball")
from_clone=(-s -C sources/clone CC=gcc "DESTDIR=$work/stage"
  "prefix=$work/clone" "libdir=$work/clone/lib64/cfd")
mkdir sources
tar -xf "$tarball" -C sources
git -c advice.detachedHead=false clone --quiet "file://$checkout" sources/clone
(umask 077 && make "${from_tarball[@]}" all install)
make "${from_clone[@]}" install
make -s -C sources/clone CC=gcc deb
mv "stage$work/clone" clone
cp sources/clone/build/bfsens_*.deb tarball/share/doc/bfsens/examples/{headline.c,optimal_blowing.f90} .
cp "$checkout/tests/package/cmake/CMakeLists.txt" .

echo "From the build tree"
PKG_CONFIG_PATH=$unpacked/build/pkgconfig with_pkg_config "$unpacked/lib"
mv sources hidden

echo "From the tarball"
expect_installed tarball
run_command tarball/bin/bfsens "$work/tarball/lib"
PKG_CONFIG_PATH=$work/tarball/lib/pkgconfig with_pkg_config "$work/tarball/lib"
with_cmake "$work/tarball/lib" "-DCMAKE_PREFIX_PATH=$work/tarball"

echo "From the clone"
expect_installed clone
run_command clone/bin/bfsens "$work/clone/lib64/cfd"
PKG_CONFIG_PATH=$work/clone/lib64/cfd/pkgconfig with_pkg_config "$work/clone/lib64/cfd"

echo "From the Debian package"
system=/usr/lib/$(dpkg-architecture -qDEB_HOST_MULTIARCH)
depends=$(dpkg-deb --field bfsens_*.deb Depends)
for package in libumfpack libarpack libopenblas libxml2 zlib1g libnlopt libcairo2 libjson-c; do
  [[ $depends == *$package* ]] || fail "the package does not depend on $package: $depends"
done
DEBIAN_FRONTEND=noninteractive dpkg --install bfsens_*.deb
run_command /usr/bin/bfsens "$system"
with_pkg_config "$system"
with_cmake "$system"
dpkg --purge bfsens

echo "Uninstalling"
mv hidden sources
mv clone "stage$work/clone"
touch tarball/share/doc/bfsens/mine
make "${from_tarball[@]}" uninstall
make "${from_clone[@]}" uninstall
rm tarball/share/doc/bfsens/mine || fail "make uninstall removed a user's file."
expect_none "make uninstall left" "$(find tarball stage ! -type d)"
