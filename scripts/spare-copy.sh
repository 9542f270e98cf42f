# Sourced by the checks: moves into a copy of the source, so that the checkout's own kernels stay as they are.
root="$(cd "$(dirname "$0")/.." && pwd)"
work="$(mktemp -d)"
trap 'rm -rf "$work"' EXIT
mkdir "$work/source"
tar -C "$root" --exclude='*.so' --exclude=__pycache__ -cf - benchmarks dlpsolve docs examples tests LICENSE README.md \
    pyproject.toml setup.py | tar -C "$work/source" -xf -
cd "$work/source"
export PYTHONPATH="$work/source"

compile_kernels() {
    python setup.py build_ext --inplace > "$work/build.log" 2>&1 || { grep -A 5 -i error "$work/build.log" >&2; exit 1; }
}
