# Copies the lines between /* [excerpt NAME] */ and /* [end] */ to FOLDER/NAME.c, without their
# common indent or their pragmas, and the source's path to FOLDER/NAME.tex.
/\/\* \[end\] \*\// { close(target); target = "" }
target && !/^#pragma/ { print substr($0, indent) > target }
match($0, /\/\* \[excerpt [a-z0-9-]+\] \*\//) {
    indent = RSTART
    name = substr($0, RSTART + 12, RLENGTH - 16)
    target = folder "/" name ".c"
    print "\\source{" FILENAME "}" > (folder "/" name ".tex")
    print name
}
