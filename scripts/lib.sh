# shellcheck shell=bash
# Shared by the scripts in this folder; source it.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
cache=${XDG_CACHE_HOME:-$HOME/.cache}/panelctl
export root cache

fail() {
    echo "$0: $*" >&2
    exit 1
}

as_root() {
    if [ "$(id -u)" -eq 0 ]; then "$@"; else sudo "$@"; fi
}

# Under a lock of our own, since two scripts may run at once and `apt-get update` waits for nobody.
run_apt() {
    as_root flock -o "$root" env DEBIAN_FRONTEND=noninteractive \
        apt-get -qq -o DPkg::Lock::Timeout=300 "$@" >&2
}

# need PACKAGE...: installs those that are missing.
need() {
    local package missing=()
    for package in "$@"; do
        dpkg-query -W -f '${db:Status-Status} ${Architecture}\n' "$package" 2>/dev/null |
            grep -Ex "installed (all|$(dpkg --print-architecture))" >/dev/null || missing+=("$package")
    done
    [ ${#missing[@]} -gt 0 ] || return 0
    echo "Installing ${missing[*]}" >&2
    run_apt update
    run_apt install -y --no-remove --no-install-recommends "${missing[@]}"
}

build_packages=(g++ meson pkg-config scdoc libcli11-dev nlohmann-json3-dev libfdt-dev libdrm-dev
    libgpiod-dev libfmt-dev libtomlplusplus-dev libpng-dev zlib1g-dev)
test_packages=(libgtest-dev libgmock-dev python3-pytest python3-pytest-xdist python3-pil
    device-tree-compiler edid-decode procps)
export build_packages test_packages

# build FOLDER [MESON OPTION...]: configures the first time, and compiles.
build() {
    local folder=$1
    shift
    if [ ! -e "$folder/build.ninja" ]; then
        meson setup "$folder" "$root" "$@" >&2
    elif [ $# -gt 0 ]; then
        meson configure "$folder" "$@" >&2
    fi
    ninja -C "$folder" >&2
}

# The system's Python, which is the one that sees Debian's packages.
pytest() {
    /usr/bin/python3 -B -m pytest -p no:cacheprovider -q -rs "$@"
}

# run_tests FOLDER: the unit tests and the command-line tests, on that build.
run_tests() {
    meson test -C "$1" --print-errorlogs --timeout-multiplier 10
    PANELCTL=$1/panelctl pytest -n 4 "$root/tests/cli" # They mostly wait for a panel.
}

# stage FOLDER: installs that build into FOLDER/stage, as a test board takes it.
stage() {
    rm -rf "$1/stage"
    meson install -C "$1" --quiet --no-rebuild --destdir "$1/stage"
}

# Sets up tests/boards for the pc board, all but the binary under test.
prepare_pc_board() {
    need qemu-system-x86 busybox-static cpio python3-pytest python3-pytest-xdist python3-pil
    PC_KERNEL=$("$root/scripts/build-kernel" pc)
    export PC_KERNEL PC_BUSYBOX=/bin/busybox
}
