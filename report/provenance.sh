#!/bin/sh
# provenance.sh COMMIT SEED CC PAPER...: the macros that say what made the report.
set -eu
define() { printf '\\newcommand{\\%s}{\\detokenize{%s}}\n' "$1" "$2"; }
macro() { printf '#include <%s>\n%s\n' "$2" "$3" | $1 -E -P - | tail -n 1 | tr -d '"'; }
define reportcommit "$1"
define reportseed "$2"
define invheatversion "$(sed -n 's/.*IH_VERSION "\(.*\)"/\1/p' tool/version.h)"
define toolversions "$($3 --version | head -n 1); GSL $(macro "$3" gsl/gsl_version.h GSL_VERSION);\
$(macro "$3" openblas_config.h OPENBLAS_VERSION | sed 's/ *$//'); $(gnuplot --version);\
 $(pdflatex --version | head -n 1); on $(uname -m)"
shift 3
printf '\\newcommand{\\builtpapers}{%s}\n' "$(echo "$*" | tr ' ' ,)"
