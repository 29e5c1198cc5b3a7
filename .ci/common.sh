# What `run` and `targets` share. Both start in the root of the checkout.

# Shorter builds: nothing here is built twice or debugged.
export CARGO_INCREMENTAL=0 CARGO_PROFILE_DEV_DEBUG=false
# Shared with the packages outside the workspace.
export CARGO_TARGET_DIR=${CARGO_TARGET_DIR:-$PWD/target}

step() {
    echo "== [${SECONDS}s] $*"
    "$@"
}

# require PROGRAM DEBIAN_PACKAGE
require() {
    command -v "$1" >/dev/null && return
    local sudo=
    [ "$(id -u)" = 0 ] || sudo=sudo
    $sudo apt-get update -qq
    $sudo apt-get install -qq --yes --no-install-recommends "$2"
}

# Leaves out the tests of what the macro emits, which no setting of the runtime changes.
test_runtime() {
    local targets=(--lib) path name
    for path in tests/*.rs tests/*/main.rs; do
        name=$(basename "${path%/main.rs}" .rs)
        [[ $name =~ ^(large_code|ui|expansion) ]] || targets+=(--test "$name")
    done
    cargo test --quiet --package kont --package kont-workspace "${targets[@]}" "$@"
}
