#!/usr/bin/env bash
# Usage: deb.sh ROOT VERSION FOLDER
# Turns the tree installed under ROOT, which is .../debian/bfsens, into a Debian package in FOLDER.
set -euo pipefail
umask 022
version=$2
cd "$1"

binaries=("$1"/usr/bin/* "$1"/usr/lib/*/libbfsens*.so."$version") # with those for MPI, if they were built
strip --strip-unneeded "${binaries[@]}"
strip --strip-debug --enable-deterministic-archives usr/lib/*/libbfsens.a
gzip -9n usr/share/man/man1/bfsens.1
cp usr/share/doc/bfsens/LICENSE usr/share/doc/bfsens/copyright

mkdir DEBIAN
for library in usr/lib/*/libbfsens*.so; do
  echo "$(basename "$library" .so) ${version%%.*} bfsens (>= $version)"
done >DEBIAN/shlibs
echo "activate-noawait ldconfig" >DEBIAN/triggers
find usr -type f -print0 | sort -z | xargs -0 md5sum >DEBIAN/md5sums

# dpkg-shlibdeps expects to run in a source package.
printf 'Source: bfsens\n\nPackage: bfsens\nArchitecture: any\n' >../control
depends=$(cd ../.. && dpkg-shlibdeps -O -xbfsens "${binaries[@]}")

cat >DEBIAN/control <<CONTROL
Package: bfsens
Version: $version
Architecture: $(dpkg --print-architecture)
Maintainer: The bfsens authors
Section: science
Priority: optional
Installed-Size: $(du -sk usr | cut -f1)
Depends: ${depends#shlibs:Depends=}, fonts-dejavu-core
Suggests: pkg-config, libsuitesparse-dev, libarpack2-dev, liblapacke-dev, libopenblas-dev, libxml2-dev,
 zlib1g-dev, libnlopt-dev
Description: quadratic sensitivity analysis of separated flows
 The bfsens command, the library with its headers, and the manual. They find
 the spanwise-periodic control that best changes a two-dimensional flow.
 The suggested packages are needed to link the static library.
CONTROL
dpkg-deb --root-owner-group --build . "$3"
