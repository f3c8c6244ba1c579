# Sourced by the other scripts: sets $root and $python, and makes .venv on first use.
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
python="$root/.venv/bin/python"

make_venv() {
    local candidate
    for candidate in "${PYTHON:-python3}" python3.14 python3.13 python3.12 python3.11 python; do
        if "$candidate" -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null; then
            "$candidate" -m venv --clear "$root/.venv" >&2
            return
        fi
    done
    echo "chartgen needs Python 3.11 or newer. Install it, or name it in \$PYTHON." >&2
    exit 1
}

# install [EXTRA]: runs pip only when pyproject.toml has changed or the checkout has moved.
install() {
    local stamp="$root/.venv/installed-${1:-base}" wanted
    wanted="$root $(cksum <"$root/pyproject.toml")"
    [ -x "$python" ] && [ "$(cat "$stamp" 2>/dev/null)" = "$wanted" ] && return
    "$python" -m pip --version >/dev/null 2>&1 || make_venv
    echo "Installing chartgen into .venv ..." >&2
    (cd "$root" && "$python" -m pip install --quiet --editable ".${1:+[$1]}" >&2)
    echo "$wanted" >"$stamp"
}
