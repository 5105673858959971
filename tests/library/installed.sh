#!/usr/bin/env bash
# Unpacks the .deb somewhere else, and uses what is in it as a user would.
# Usage: installed.sh BUILD
set -euxo pipefail
build=$1
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
export WIREWRAP_ROMS=$work/no-roms

cpack --config "$build/CPackConfig.cmake" -B package >/dev/null
dpkg-deb --field package/*.deb Depends | grep libsystemc
dpkg-deb --extract package/*.deb root
mv root/usr prefix
[[ -z $(find prefix -type l) ]]
PATH=$work/prefix/bin:$PATH

for machine in $(wirewrap list | cut -d ' ' -f 1); do
    first_scenario=$(wirewrap list "$machine" | awk '/^Scenarios/ { getline; print $1 }')
    wirewrap run "$machine" "${first_scenario:?}"
done
grep -F '.B \-\-vary' prefix/share/man/man1/wirewrap.1

# shellcheck source=/dev/null
source prefix/share/bash-completion/completions/wirewrap
completes() {
    COMP_WORDS=(wirewrap "${@:2}")
    COMP_CWORD=$(($# - 1))
    _wirewrap
    [[ ${COMPREPLY[*]} == "$1" ]]
}
completes margins marg
completes gm809 run gm
completes boot-mfm run doubler boot-
completes --vary margins doubler --va

# A user's module may bring Verilator's own copy of the FST writer.
sed -i 's/ SYSTEMC / SYSTEMC TRACE_FST /' prefix/share/doc/wirewrap/examples/replace-ic/CMakeLists.txt
for example in counter replace-ic; do
    cmake -S "prefix/share/doc/wirewrap/examples/$example" -B "$example" -G Ninja \
        -DCMAKE_PREFIX_PATH="$work/prefix" >/dev/null
    cmake --build "$example" -j 1 >"$example.log" || { cat "$example.log" && exit 1; }
done
counter/counter | tee counter.out
grep -x 'count: 5' counter.out
grep 'setup at U1.CLR_n: 1 time from 150 ns' counter.out
grep -x 'b101 .*' counter.vcd
replace-ic/replace-ic | grep Hello
