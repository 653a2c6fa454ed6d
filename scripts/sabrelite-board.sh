# shellcheck shell=bash
# Builds dist/panelctl-armhf, and sets up tests/boards for the SabreLite, which runs it on the kernel
# of Debian 12, or of the release in $debian_suite. Source it after lib.sh.

need qemu-system-arm device-tree-compiler busybox-static cpio python3-pil
"${root:?}/scripts/build-static" armhf
stage "$root/build-static-armhf"
SABRELITE_INSTALL=$root/build-static-armhf/stage
cp "$root/dist/panelctl-armhf" "$SABRELITE_INSTALL/usr/local/bin/panelctl"

SABRELITE_KERNEL=$("$root/scripts/unpack-kernel" "${debian_suite:-bookworm}")
SABRELITE_BUSYBOX=$("$root/scripts/unpack-packages" armhf busybox-static)/bin/busybox
SABRELITE_ROOT=$root/build-static-armhf/sabrelite
mkdir -p "$SABRELITE_ROOT/agent/bin"
for program in ipu_frames ram_share; do
    arm-linux-gnueabihf-g++ -std=c++20 -O2 -Wall -Wextra -Werror -static -s \
        -o "$SABRELITE_ROOT/agent/bin/${program/_/-}" "$root/tests/boards/sabrelite/$program.cpp"
done
export SABRELITE_KERNEL SABRELITE_BUSYBOX SABRELITE_INSTALL SABRELITE_ROOT
