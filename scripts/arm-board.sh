# shellcheck shell=bash
# Sets up tests/boards for both ARM boards, which run dist/panelctl-armhf. Source it after lib.sh.

# shellcheck source=scripts/sabrelite-board.sh
. "${root:?}/scripts/sabrelite-board.sh"

VEXPRESS_KERNEL=$("$root/scripts/build-kernel" vexpress)
VEXPRESS_MODETEST=$("$root/scripts/unpack-packages" armhf libdrm-tests libdrm2 libc6)
export VEXPRESS_KERNEL VEXPRESS_MODETEST VEXPRESS_ROOT=/
export VEXPRESS_BUSYBOX=$SABRELITE_BUSYBOX VEXPRESS_INSTALL=$SABRELITE_INSTALL
