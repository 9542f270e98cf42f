# Sourced by the other scripts: moves into a copy of the source, so that the checkout's own kernels stay as they are.
root="$(cd "$(dirname "$0")/.." && pwd)"
work="$(mktemp -d)"
trap 'rm -rf "$work"' EXIT
mkdir "$work/source"
tar -C "$root" --exclude='*.so' --exclude=__pycache__ -cf - benchmarks dlpsolve docs examples tests LICENSE README.md \
    pyproject.toml setup.py | tar -C "$work/source" -xf -
cd "$work/source"
export PYTHONPATH="$work/source"

# Runs a build, and shows only its errors.
logged() {
    "$@" > "$work/build.log" 2>&1 || { grep -i -B 2 -A 2 error "$work/build.log" >&2; exit 1; }
}
