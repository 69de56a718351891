# What the checks need beside the .NET SDK: the native back end, MPI for a sweep on several ranks, a linker for the
# precompiled tool, and Python for the shared cases.

install_system_packages() {
    local package missing=() as_root=()
    for package in libopenblas0-pthread libumfpack5 openmpi-bin gcc libc6-dev; do
        [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed ]] || missing+=("$package")
    done
    if [[ -f ../shared/check-cases ]] && ! command -v python3 >/dev/null; then missing+=(python3); fi
    ((${#missing[@]})) || return 0

    if ((EUID != 0)); then
        sudo -n true 2>/dev/null || { unpack_system_packages "${missing[@]}"; return; }
        as_root=(sudo -n)
    fi
    "${as_root[@]}" apt-get update &&
        "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends "${missing[@]}"
}

# Without root, the same packages are downloaded and unpacked into the scratch folder.
unpack_system_packages() {
    local root=$scratch/system archive libraries
    local options=(-o "Dir::State::Lists=$root/lists" -o "Dir::Cache=$root/cache" -o Debug::NoLocking=1)
    mkdir -p "$root/lists/partial" "$root/cache/archives/partial"
    apt-get "${options[@]}" update && apt-get "${options[@]}" install -y --no-install-recommends --reinstall --download-only "$@" || return
    for archive in "$root"/cache/archives/*.deb; do dpkg-deb -x "$archive" "$root" || return; done
    libraries=$(find "$root" -name 'lib*.so*' -printf '%h\n' | sort -u | paste -sd:)
    export LD_LIBRARY_PATH=$libraries${LD_LIBRARY_PATH:+:$LD_LIBRARY_PATH} PATH=$PATH:$root/usr/bin
}
