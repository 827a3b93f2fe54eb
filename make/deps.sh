#!/bin/sh
# Usage: deps.sh PACKAGE...
# Installs the Debian packages that are missing. With none missing, it needs neither root nor the network.
set -eu

if ! command -v dpkg-query >/dev/null || ! command -v apt-get >/dev/null; then
  echo "This system has no apt. Install its equivalents of these Debian packages, if you have not yet:"
  echo "  $*"
  exit 0
fi

missing=
for package; do
  dpkg-query -W -f '${db:Status-Status}\n' "$package" 2>/dev/null | grep -qx installed ||
    missing="$missing $package"
done
[ -n "$missing" ] || exit 0

sudo=
if [ "$(id -u)" != 0 ]; then
  if ! command -v sudo >/dev/null; then
    echo "Packages are missing, and there is no sudo. Run this as root, then try again:" >&2
    echo "  apt-get update && apt-get install --no-install-recommends$missing" >&2
    exit 1
  fi
  sudo=sudo
fi

apt() { $sudo env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=300 "$@"; }

echo "Installing:$missing"
# One unreachable source fails the update, though the others may hold all that we need.
apt update || echo "Could not update every package list; trying with those at hand." >&2
# shellcheck disable=SC2086
apt install -y --no-install-recommends $missing
