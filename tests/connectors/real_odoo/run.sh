#!/bin/bash
# Runs a command beside a throw-away Odoo 19, which it finds through PMSP_TEST_ODOO. Needs root on Debian.
# Odoo, PostgreSQL (from Debian sid) and OCA's maintenance_plan are installed once, into $PMSP_ODOO_ROOT.
# They run in namespaces of their own, so no process, mount or data outlives this script.
set -euo pipefail

here=$(dirname "$(realpath "$0")")
root=${PMSP_ODOO_ROOT:-${XDG_CACHE_HOME:-$HOME/.cache}/pmsp-fast/odoo}
fail() { echo "$0: $*" >&2; exit 2; }
[ $# -gt 0 ] || fail "name the command to run"
[ "$(id -u)" = 0 ] || fail "needs root, for debootstrap and chroot"

inside() {
    exec unshare --mount --pid --kill-child --mount-proc="$root/proc" \
        chroot "$root" env -i PATH=/usr/sbin:/usr/bin LANG=C.UTF-8 DEBIAN_FRONTEND=noninteractive \
        ${http_proxy:+"http_proxy=$http_proxy"} "$@"
}

if [ ! -e "$root/installed" ]; then
    echo "Installing Odoo 19 and PostgreSQL into $root (a few minutes, once)"
    mkdir -p "$root"
    if [ ! -x "$root/usr/bin/apt-get" ] || [ -d "$root/debootstrap" ]; then
        command -v debootstrap >/dev/null || { apt-get update -qq && apt-get install -y -qq debootstrap; }
        debootstrap --variant=minbase sid "$root" >"$root.log" 2>&1 || fail "debootstrap failed: see $root.log"
    fi
    # Keeps the packages from starting their servers.
    printf '#!/bin/sh\nexit 101\n' >"$root/usr/sbin/policy-rc.d"
    chmod +x "$root/usr/sbin/policy-rc.d"
    (inside apt-get install -y --no-install-recommends odoo-19 postgresql python3.13) >>"$root.log" 2>&1 ||
        fail "the installation failed: see $root.log"
    # Odoo 19.0 fails on Debian's default Python, which is the only one that Debian compiles libraries for.
    python3 -m pip install --upgrade --target "$root/opt/wheels" --python-version 3.13 --only-binary :all: \
        cbor2 cffi charset-normalizer gevent lxml markupsafe pillow psycopg2-binary rjsmin >>"$root.log" 2>&1 ||
        fail "pip failed: see $root.log"
    (inside apt-get clean)
    touch "$root/installed"
fi
if [ ! -e "$root/installed-plans" ]; then
    python3 -m pip install --upgrade --target "$root/opt/oca" --no-deps \
        odoo-addon-maintenance-plan==19.0.1.0.1.5 odoo-addon-base-maintenance==19.0.1.0.0.4 >>"$root.log" 2>&1 ||
        fail "pip failed: see $root.log"
    rm -rf "$root/var/cache/empty-odoo"
    touch "$root/installed-plans"
fi

work=$(mktemp -d "$root/tmp/run.XXXXXX")
server=
stop() {
    # The namespace ends with its first process, and takes every other one with it.
    [ -z "$server" ] || { kill -KILL "$server" && wait "$server"; } 2>/dev/null || true
    rm -rf "$work"
}
trap stop EXIT
trap 'exit 130' INT TERM
cp "$here/serve.sh" "$here/users.py" "$work"
chmod -R a+rX "$work"

echo "Starting Odoo"
inside bash "${work#"$root"}/serve.sh" >"$work/log" 2>&1 &
server=$!
for _ in $(seq 900); do
    [ ! -e "$work/ready.json" ] && kill -0 "$server" 2>/dev/null || break
    sleep 1
done
[ -e "$work/ready.json" ] || { tail -n 40 "$work/log" >&2; fail "Odoo did not start"; }
PMSP_TEST_ODOO="$work/ready.json" "$@"
