# shellcheck shell=bash
# Installs the pinned tools. The scripts that check Python source it, from the root.
checkout=$PWD
tools=$checkout/target/python/tools/bin
pins=$checkout/python/requirements-check.txt
export PIP_DISABLE_PIP_VERSION_CHECK=1

[ -x "$tools/pip" ] || python3 -m venv target/python/tools
"$tools/pip" install -q --no-compile -r "$pins"
