#!/bin/bash
# install.sh install|uninstall NAME=VALUE... -- SOURCE:FOLDER_NAME:PLACE...
# The names are DESTDIR, GNU's folders, and the soname, version and libs of the library.
set -euo pipefail
action=$1
shift
declare -A given

# sh leaves the tilde of `make PREFIX=~/x` alone, and so does make.
expand_tilde() {
    local first=${1%%/*} home
    case $first in
    '~') home=${HOME:-} ;;
    '~'*) home=$(getent passwd "${first#'~'}" | cut -d: -f6) || : ;;
    *) home=$first ;;
    esac
    if [[ $first = '~'* && -z $home ]]; then
        echo "make $action: cannot tell which folder $first is" >&2
        return 1
    fi
    printf %s "$home${1#"$first"}"
}

while [ "$1" != -- ]; do
    given[${1%%=*}]=$(expand_tilde "${1#*=}")
    shift
done
shift

folder() { printf %s "${given[DESTDIR]}${given[$1]}"; }
between() { realpath -m --relative-to="$(folder "$1")/" "$(folder "$2")/" | sed 's/[ #"'\''\\]/\\&/g'; }

pc_variable() {
    local inside
    inside=$(between prefix "$1")
    case $inside in
    ..*) echo "$1=\${pcfiledir}/$(between pkgconfigdir "$1")" ;;
    *) echo "$1=\${prefix}/$inside" ;;
    esac
}

# Relative to itself, so that a prefix can be staged or moved. It names the archive, so that a
# program runs without the loader having to find the prefix.
pc_file() {
    cat <<END
prefix=\${pcfiledir}/$(between pkgconfigdir prefix)
$(pc_variable libdir)
$(pc_variable includedir)

Name: invheat
Version: ${given[version]}
Description: Bayesian inverse heat transfer, for a case file or your own forward model
Cflags: -I\${includedir}
Libs: -L\${libdir} -l:libinvheat.a ${given[libs]}
END
}

# The loader finds /usr/local/lib and its like only through a cache.
refresh_loader() {
    local PATH=$PATH:/sbin
    [ -z "${given[DESTDIR]}" ] && [ -w /etc/ld.so.cache ] || return 0
    if ldconfig -vNX 2>/dev/null | cut -d: -f1 | grep -xF -- "$(realpath -m "${given[libdir]}")" >/dev/null; then
        ldconfig
    fi
}

link=$(folder libdir)/libinvheat.so
pc=$(folder pkgconfigdir)/invheat.pc
for file in "$@"; do
    IFS=: read -r source name place <<<"$file"
    if [ "$action" = install ]; then
        install -D -m "$([[ $name = bindir || $source = *.sh ]] && echo 755 || echo 644)" -- "$source" "$(folder "$name")/$place"
    else
        rm -f -- "$(folder "$name")/$place"
    fi
done
if [ "$action" = install ]; then
    ln -sfn -- "${given[soname]}" "$link"
    install -D -m 644 -- /dev/null "$pc"
    pc_file >"$pc"
    echo "installed $(folder bindir)/invheat"
else
    rm -f -- "$link" "$pc"
    module=$(folder pythondir)/invheat
    rm -f -- "$module"/__pycache__/*.pyc
    rmdir -- "$module/__pycache__" "$module" 2>/dev/null || :
    # docdir may be shared, so only our own folders go.
    (cd -- "$(folder docdir)" && find docs data tool -depth -type d -empty -delete) 2>/dev/null || :
    [[ ${given[docdir]} != */invheat* ]] || rmdir -- "$(folder docdir)" 2>/dev/null || :
fi
refresh_loader
