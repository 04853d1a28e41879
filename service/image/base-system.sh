# Part of service/image/build: the operating system in $root, which is kept between builds.
# shellcheck shell=sh disable=SC2154

wanted_packages() {
    "$checkout/service/install" --packages
    grep -v '^#' "$here/packages"
}

make_base_system() {
    emulate_other_processor
    [ ! -e "$work/base-is-whole" ] || return 0
    rm -rf "$root"
    if [ -n "$base" ]; then unpack_base_image; else bootstrap_debian; fi
    touch "$work/base-is-whole"
}

# Where systemd runs, it has done this already.
emulate_other_processor() {
    [ "$arch" != "$(dpkg --print-architecture)" ] || return 0
    if [ "$arch" = arm64 ]; then handler=qemu-aarch64; else handler=qemu-x86_64; fi
    handlers=/proc/sys/fs/binfmt_misc
    [ -e $handlers/register ] || mount -t binfmt_misc none $handlers
    [ -e $handlers/$handler ] || cat /usr/lib/binfmt.d/$handler.conf >$handlers/register
}

bootstrap_debian() {
    packages="systemd-sysv udev dbus kmod ca-certificates initramfs-tools zstd"
    [ "$arch" != arm64 ] || packages="$packages raspi-firmware firmware-brcm80211"
    # shellcheck disable=SC2016
    mmdebstrap --mode=root --skip=check/qemu --variant=minbase --architectures="$arch" \
        --components=main,non-free-firmware --include="$packages $(wanted_packages | xargs)" \
        --dpkgopt='path-exclude=/usr/share/man/*' --dpkgopt='path-exclude=/usr/share/locale/*' \
        --dpkgopt='path-exclude=/usr/share/doc/*' --dpkgopt='path-include=/usr/share/doc/*/copyright' \
        --setup-hook='mkdir -p "$1/boot/firmware"' bookworm "$root"
}

unpack_base_image() {
    case $(echo "$base" | tr '[:upper:]' '[:lower:]') in
    *.xz) xz --decompress --stdout "$base" ;;
    *.gz) gzip --decompress --stdout "$base" ;;
    *.zip) unzip -p "$base" ;;
    *) cat "$base" ;;
    esac | dd of="$work/base.img" bs=1M iflag=fullblock conv=sparse status=none
    # shellcheck disable=SC2046
    set -- $(partx --noheadings --output START "$work/base.img" 2>/dev/null)
    mkdir -p "$work/mounted"
    { [ $# = 2 ] && mount -o ro,noload,loop,offset=$(($2 * 512)) "$work/base.img" "$work/mounted"; } ||
        fail "$base is not a whole card image of two partitions; give Raspberry Pi OS Lite"
    [ "$(dpkg-query --admindir="$work/mounted/var/lib/dpkg" -Wf '${Architecture}' dpkg)" = "$arch" ] &&
        [ -d "$work/mounted/boot/firmware" ] ||
        fail "$base is 32-bit or too old; give Raspberry Pi OS Lite (64-bit), version 12 or later"
    cp -a "$work/mounted" "$root"
    umount "$work/mounted"
    mcopy -sn -i "$work/base.img@@$(($1 * 512))" '::*' "$root/boot/firmware/"
    rm "$work/base.img"
}

# Lends the new system this computer's view of the network, and the work folder as /mnt.
enter_system() {
    mount -t proc none "$root/proc"
    mount --bind /dev "$root/dev"
    mount -t tmpfs none "$root/run"
    mount -t tmpfs none "$root/tmp"
    mount --bind "$work" "$root/mnt"
    lent="etc/resolv.conf etc/hosts etc/ssl/certs/ca-certificates.crt"
    for file in $lent; do
        [ ! -L "$root/$file" ] || rm "$root/$file"
        touch "$root/$file"
        mount --bind -o ro "/$file" "$root/$file"
    done
    printf '#!/bin/sh\nexit 101\n' >"$root/usr/sbin/policy-rc.d"
    chmod +x "$root/usr/sbin/policy-rc.d"
}

leave_system() {
    for path in $lent mnt tmp run dev proc; do umount "$root/$path"; done
    rm "$root/usr/sbin/policy-rc.d"
}

add_packages() {
    # A package may have the initial RAM disk made again. Raspberry Pi OS would choose its drivers
    # by the running computer, which fails here.
    mkdir -p "$root/etc/initramfs-tools/conf.d"
    echo MODULES=most >"$root/etc/initramfs-tools/conf.d/lumispell"
    cp "$checkout/.ci/install-packages" "$work/"
    # shellcheck disable=SC2046
    inside sh /mnt/install-packages $(wanted_packages)
    # Last and alone, so that its RAM disk is made only once: under emulation that takes ten minutes.
    [ -n "$base" ] || inside sh /mnt/install-packages "linux-image-$arch"
}
