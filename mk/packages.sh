#!/bin/sh
# packages.sh missing|install GROUP...: lists, or installs, what mk/packages.txt asks for and lacks.
set -eu
action=$1
shift

present() {
    name=${1#*:}
    case $1 in
    command:*) command -v "$name" ;;
    header:*) printf '#if !__has_include(<%s>)\n#error\n#endif\n' "$name" | ${CC:-cc} ${CPPFLAGS:-} -E - ;;
    file:*) test -e "$name" ;;
    tex:*) kpsewhich "$name" ;;
    font:*) find /usr/share/fonts /usr/local/share/fonts ~/.local/share/fonts -name "$name" | grep . ;;
    package:*) dpkg-query -W -f '${db:Status-Status}' "$name" | grep -x installed ;;
    esac >/dev/null 2>&1
}

missing=$(while read -r group package probe; do
    case " $* " in *" $group "*) present "$probe" || printf '%s ' "$package" ;; esac
done <"$(dirname "$0")/packages.txt")

[ -n "$missing" ] || exit 0
if [ "$action" = missing ]; then
    echo "${missing% }"
    exit 0
fi
if ! command -v apt-get >/dev/null; then
    echo "make setup needs Debian's apt-get. Install the equivalents of: $missing" >&2
    exit 1
fi
sudo=$([ "$(id -u)" = 0 ] || echo sudo)
echo "setup     installing $missing"
$sudo apt-get update -qq
# shellcheck disable=SC2086
$sudo env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $missing
