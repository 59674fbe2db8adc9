# Prints the lines of the set `name` as KEY=VALUE, after those of the set that it is like.
function show(set, inherited,    i) {
    if (set in like) show(like[set], 1)
    for (i = 1; i <= count[set]; i++)
        if (!inherited || line[set, i] !~ /^(check|classical|gauge)=/) print line[set, i]
}
/^;/ || !NF { next }
/^\[/ { set = substr($0, 2, length($0) - 2); next }
{ sub(/ *= */, "=") }
/^like=/ { like[set] = substr($0, 6); next }
{ line[set, ++count[set]] = $0 }
END { show(name, 0) }
