#!/usr/bin/env bash
# Usage: install-and-test.sh PYTHON OLDEST_PYTHON
# Tests the package in two clean environments side by side, with no Node on the PATH. The first installs a wheel, and
# also runs the notebook. The second installs from a git URL.
set -euo pipefail
checkout=$(cd "$(dirname "$0")/../.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

"$1" -m venv "$scratch/wheel" &
"$2" -m venv "$scratch/git"
wait $!
cd "$scratch"
mkdir bin
ln -s /usr/bin/* bin
rm -f bin/{node,nodejs,npm,npx,corepack}
export PATH="$scratch/bin" PIP_DISABLE_PIP_VERSION_CHECK=1

files() { (cd "$checkout" && git ls-files -z --cached --others --exclude-standard); }

from_wheel() {
  state() { git -C "$checkout" status --porcelain --ignored && ls -lid --full-time "$checkout"/{dist,node_modules} 2>&1; }
  local before
  before=$(state || true)
  wheel/bin/pip wheel --quiet --no-deps --wheel-dir wheels "$checkout"
  diff <(echo "$before") <(state) || { echo "The build changed the checkout." && return 1; }
  wheel/bin/pip install --quiet --no-compile "$(echo wheels/*.whl)[test]"
}

from_git() {
  # A repository of the working tree, so that uncommitted changes are tested too.
  git init --quiet repository
  files | tar -C "$checkout" --null --files-from=- --ignore-failed-read -c | tar -C repository -x
  git -C repository add --all
  git -C repository -c user.name=test -c user.email=test@example.org -c commit.gpgsign=false commit --quiet --message=test
  git/bin/pip install --quiet --no-compile "git+file://$scratch/repository" pytest
}

# pytest caches the tests beside them, so it gets a copy.
mkdir -p tests/{test/fixtures,suites}
cp -r "$checkout/test/python" tests/test
cp -r "$checkout/test/fixtures/v1" tests/test/fixtures
cp -r "$checkout/suites/examples" tests/suites

try() {
  "from_$1"
  "$1/bin/pytest" --quiet -p no:cacheprovider --basetemp "$1-temp" tests/test/python "${@:2}"
}

# To save time, the oldest Python gets the tests in which the version plays most part: how functions and modules are
# copied, tracebacks, and the libraries that read results.
try git -k "test_modules or test_command and not slurm or form or in_memory or cannot_be_copied or traceback or frames or moments" >git.log 2>&1 &
other=$!
try wheel &
status=0
wait $! || status=1
wait "$other" || status=1
cat git.log
exit "$status"
