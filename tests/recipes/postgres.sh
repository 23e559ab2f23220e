# shellcheck shell=bash
# Sourced first by the PostgreSQL tests. It starts the test again inside a throwaway cluster.
if [[ ${1:-} != --inside ]]; then
    exec "$(dirname "$0")/../../scripts/recipes/with-postgres" "$0" --inside
fi
. "$(dirname "$0")/common.sh"

sql() {
    psql -XqAt -v ON_ERROR_STOP=on "$@"
}

(($(sql -c 'SHOW server_version_num') >= 140000)) || skip "multiranges need PostgreSQL 14"

# The server may be another user, who need not be able to read the checkout.
cp "$TPJOIN" tpjoin
chmod 755 . tpjoin
umask 022
PATH=$scratch:$PATH
