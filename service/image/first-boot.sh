# Part of service/image/build: makes the system in $root one that any number of cards can start from.
# shellcheck shell=sh disable=SC2154

# genimage.cfg gives the card this signature.
PARTITION=PARTUUID=4c554d49-0
# Raspberry Pi OS boots with the memory controller off, and the page's limit needs it.
# A start that fails before the watchdog is running would wait for ever without panic=.
KERNEL_OPTIONS="cgroup_enable=memory panic=10 consoleblank=0 quiet"

prepare_for_first_boot() {
    boot=$root/boot/firmware
    remove_identity
    choose_services
    # The boot partition holds passwords, so only root may read it.
    cat >"$root/etc/fstab" <<TABLE
${PARTITION}2 / ext4 defaults,noatime 0 1
${PARTITION}1 /boot/firmware vfat noatime,umask=0077,flush,nofail,x-systemd.device-timeout=30 0 2
tmpfs /tmp tmpfs nosuid,nodev,size=64M 0 0
TABLE
    if [ -e "$root/etc/default/raspi-firmware" ] && [ ! -e "$root/etc/rpi-issue" ]; then
        set_up_debian_boot
    fi
    echo "console=tty1 root=${PARTITION}2 rootfstype=ext4 fsck.repair=yes rootwait $KERNEL_OPTIONS" \
        >"$boot/cmdline.txt"
    # Notepad's older versions need both characters at the end of a line.
    sed 's/$/\r/' "$root/etc/lumispell/config.toml" >"$boot/lumispell.toml"
    sed 's/$/\r/' "$here/system.toml" >"$boot/lumispell-system.toml"
    rm -f "$root/etc/lumispell/release-keys"
    [ -z "$public_key" ] || echo "$public_key" | cut -d ' ' -f 1,2 >"$root/etc/lumispell/release-keys"
}

# Also whatever Raspberry Pi Imager, or a boot, has left in somebody's own base image.
remove_identity() {
    sed -i 's/^\([^:]*\):[^:]*:/\1:*:/' "$root/etc/shadow"
    (
        cd "$root" || exit
        rm -rf etc/shadow- etc/ssh/ssh_host_* root/.ssh home/*/.ssh root/.cache root/.*_history \
            home/*/.*_history etc/NetworkManager/system-connections/* var/lib/NetworkManager/* \
            etc/wpa_supplicant/*.conf etc/netplan/* var/lib/dbus/machine-id var/lib/cloud \
            var/lib/systemd/random-seed var/lib/systemd/credential.secret var/lib/systemd/rfkill \
            var/lib/lumispell var/lib/lumispell-page var/lib/lumispell-admin var/log/journal \
            var/lib/apt/lists/*_* var/cache/apt/archives/*.deb var/cache/apt/*.bin var/swap \
            etc/systemd/system/getty@tty1.service.d/autologin.conf etc/ssh/sshd_config.d/rename_user.conf
        cd boot/firmware || exit
        rm -f ssh ssh.txt userconf userconf.txt firstrun.sh custom.toml wpa_supplicant.conf \
            user-data network-config lumispell-status.txt
    )
    # Empty, and not absent: systemd would take that for a first boot, and enable every unit.
    : >"$root/etc/machine-id"
    : >"$root/etc/resolv.conf"
    echo lumispell >"$root/etc/hostname"
    printf '127.0.0.1 localhost\n::1 localhost\n' >"$root/etc/hosts"
}

choose_services() {
    systemctl --quiet --root="$root" enable NetworkManager avahi-daemon
    # lumispell-boot starts SSH if the card names a key.
    rm -f "$root"/etc/systemd/system/*.wants/ssh.service "$root"/etc/systemd/system/*.wants/ssh.socket
    # These ask for a keyboard, wait for the internet, or write to the card for nothing.
    for unit in userconfig.service systemd-firstboot.service resize2fs_once.service \
        rpi-resize.service dphys-swapfile.service rpi-zram-writeback.timer \
        NetworkManager-wait-online.service apt-daily.timer apt-daily-upgrade.timer man-db.timer \
        dpkg-db-backup.timer e2scrub_all.timer e2scrub_reap.service alsa-restore.service \
        alsa-state.service ctrl-alt-del.target; do
        ln -sfn /dev/null "$root/etc/systemd/system/$unit"
    done
    [ ! -d "$root/etc/cloud" ] || touch "$root/etc/cloud/cloud-init.disabled"
}

# Debian writes cmdline.txt afresh from these files whenever its kernel is upgraded.
set_up_debian_boot() {
    # A Pi 4 does not start with the default size of CMA. With 0, each board's own is used.
    printf 'ROOTPART=%s2\nCMA=0\nCONSOLES=tty1\n' "$PARTITION" >"$root/etc/default/raspi-firmware"
    echo "$KERNEL_OPTIONS" >"$root/etc/default/raspi-extra-cmdline"
}
