# shellcheck shell=bash
# Sourced by the scripts beside it.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
readonly root environment="$root/target/splishsplash"

# shellcheck source=scripts/apt.sh
source "$root/scripts/apt.sh"

# Runs a Python script of this folder with its arguments. First it installs SPlisHSPlasH into a Python environment
# under target/, and builds Meniscus unless --meniscus names it.
run_with_splishsplash() {
    if [[ ! -e $environment/installed ]]; then
        if has_apt; then
            install_missing python3-venv libgl1 libgomp1
        fi
        python3 -m venv "$environment"
        "$environment/bin/pip" install --quiet pysplishsplash==2.19.0 numpy
        touch "$environment/installed"
    fi
    if [[ " $* " != *" --meniscus"* ]]; then
        (cd "$root" && cargo build --release)
    fi
    exec "$root/scripts/with-vulkan" "$environment/bin/python" "$root/benches/$1" "${@:2}"
}
