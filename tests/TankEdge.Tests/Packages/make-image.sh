#!/bin/sh
# Usage: make-image.sh FOLDER
# Makes a small Debian 12 system in FOLDER: vmlinuz, and disk.img with its root. Needs root and Debian's packages.
set -eu
folder=$1
root=$folder/root

# What TankEdge's packages depend on or recommend is only offered to the guest's apt, so that they must ask for it.
# The kernel is only unpacked: it has NVMe and ext4 built in, and boots without modules or an initrd.
mmdebstrap --variant=apt --architectures=amd64 --include=systemd-sysv,udev,dbus,busybox \
  --customize-hook='
    export APT_CONFIG="$MMDEBSTRAP_APT_CONFIG"
    mkdir "$1/srv/offered" "$1/srv/kernel"
    cd "$1/srv/offered" && apt-get download acl libgpiod2 gpiod
    cd "$1/srv/kernel" && apt-get download $(apt-cache depends linux-image-cloud-amd64 | sed -n "s/^ *Depends: //p")' \
  bookworm "$root"

dpkg-deb --fsys-tarfile "$root"/srv/kernel/*.deb | tar -xO --wildcards './boot/vmlinuz-*' >"$folder/vmlinuz"
rm -r "$root/srv/kernel"

cd "$root/srv/offered"
for package in *.deb; do
  dpkg-deb --field "$package"
  printf 'Filename: ./%s\nSize: %s\n' "$package" "$(stat -c %s "$package")"
  printf 'SHA256: %s\n\n' "$(sha256sum <"$package" | cut -d ' ' -f 1)"
done >Packages

cd "$root"
rm -f etc/apt/sources.list.d/* etc/resolv.conf
echo 'deb [trusted=yes] file:/srv/offered ./' >etc/apt/sources.list
echo box >etc/hostname
echo '/dev/disk/by-label/packages /mnt ext4 ro 0 0' >etc/fstab

# .NET remaps each page of code that it compiles, which is very slow under emulation.
mkdir -p etc/systemd/system.conf.d
printf '[Manager]\nDefaultEnvironment=DOTNET_EnableWriteXorExecute=0\n' >etc/systemd/system.conf.d/emulated.conf

# The other end of Guest.RunAsync. A script comes as a line of base64, and the answer is its status and its output.
cat >usr/local/bin/obey <<'END'
#!/bin/sh
exec <>/dev/ttyS2 >&0
stty raw -echo
echo ready
while read -r script; do
  echo "$script" | base64 -d >/run/script
  bash -e /run/script </dev/null >/run/output 2>&1
  echo "$? $(base64 -w 0 /run/output)"
  rm /run/output
done
END
chmod +x usr/local/bin/obey
cat >etc/systemd/system/obey.service <<'END'
[Service]
ExecStart=/usr/local/bin/obey
Environment=DEBIAN_FRONTEND=noninteractive
IgnoreSIGPIPE=no
END
ln -s ../obey.service etc/systemd/system/multi-user.target.wants/
for unit in getty.target serial-getty@.service timers.target; do
  ln -s /dev/null "etc/systemd/system/$unit"
done

cd "$folder"
mke2fs -q -t ext4 -d root disk.img 3G
rm -r root
