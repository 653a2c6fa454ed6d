# shellcheck shell=bash
# Sets up tests/boards for the vexpress board, which runs dist/panelctl-armhf. Source it after lib.sh.

need qemu-system-arm device-tree-compiler busybox-static cpio python3-pil
VEXPRESS_KERNEL=$("${root:?}/scripts/build-kernel" vexpress)
VEXPRESS_BUSYBOX=$("$root/scripts/unpack-packages" armhf busybox-static)/bin/busybox
VEXPRESS_MODETEST=$("$root/scripts/unpack-packages" armhf libdrm-tests libdrm2 libc6)
"$root/scripts/build-static" armhf
stage "$root/build-static-armhf"
VEXPRESS_INSTALL=$root/build-static-armhf/stage
cp "$root/dist/panelctl-armhf" "$VEXPRESS_INSTALL/usr/local/bin/panelctl"
export VEXPRESS_KERNEL VEXPRESS_BUSYBOX VEXPRESS_MODETEST VEXPRESS_INSTALL VEXPRESS_ROOT=/
