# Writes a CalculiX deck for a part that is made of cubes with quadratic elements.
#   shape = bracket   a foot, 6 by 3 cubes, with an upright of 4 more at one end that has a window
#   shape = block     6 by 3 by 2 cubes, which invheat's own block can solve too
# From t = 0 a heater covers the top of the last two cubes' width. Every face loses heat through h.
{ given[$1] = $3 }

function solid(i, j, k) {
    if (i < 0 || i > 5 || j < 0 || j > 2 || k < 0) return 0
    if (given["shape"] == "block") return k < 2
    return k == 0 || (i == 0 && k < 5 && !(j == 1 && k == 2))
}

# The nodes lie on a lattice of half a cube.
function node(x, y, z,    number) {
    number = 1 + x + 13 * (y + 7 * z)
    if (!(number in places)) places[number] = sprintf("%.8g,%.8g,%.8g", x * half, y * half, z * half)
    return number
}

function add_cube(i, j, k,    n, line, face, step) {
    line = ++elements
    for (n = 1; n <= 20; n++)
        line = line "," (n == 16 ? "\n" : "") node(2 * i + substr(corner[n], 1, 1), 2 * j + substr(corner[n], 2, 1), 2 * k + substr(corner[n], 3, 1))
    cubes = cubes line "\n"
    for (face = 1; face <= 6; face++) {
        split(outward[face], step, ",")
        if (solid(i + step[1], j + step[2], k + step[3])) continue
        films = films sprintf("%d,F%d,%s,%s\n", elements, face, given["initial"], given["h"])
        if (face == 2 && i > 3) heater = heater sprintf("%d,S2,%s\n", elements, given["flux"])
    }
}

END {
    half = given["cube"] / 2
    split("000 200 220 020 002 202 222 022 100 210 120 010 102 212 122 012 001 201 221 021", corner, " ")
    split("0,0,-1 0,0,1 0,-1,0 1,0,0 0,1,0 -1,0,0", outward, " ")
    for (k = 0; k < 5; k++) for (j = 0; j < 3; j++) for (i = 0; i < 6; i++) if (solid(i, j, k)) add_cube(i, j, k)
    sensor[1] = node(10, 2, 0)
    sensor[2] = node(4, 2, 0)
    sensor[3] = given["shape"] == "block" ? node(0, 2, 4) : node(0, 2, 8)

    print "*NODE,NSET=ALL"
    for (number = 1; number <= 13 * 7 * 11; number++) if (number in places) print number "," places[number]
    printf "*ELEMENT,TYPE=C3D20,ELSET=PART\n%s", cubes
    for (s = 1; s <= 3; s++) printf "*NSET,NSET=T%d\n%d\n", s, sensor[s]
    printf "*MATERIAL,NAME=METAL\n*CONDUCTIVITY\n%s\n*SPECIFIC HEAT\n%s\n*DENSITY\n%s\n", given["k"], given["specific_heat"], given["density"]
    printf "*SOLID SECTION,ELSET=PART,MATERIAL=METAL\n*INITIAL CONDITIONS,TYPE=TEMPERATURE\nALL,%s\n", given["initial"]
    printf "*STEP,INC=100000\n*HEAT TRANSFER,DIRECT\n%.10g,%s\n", given["duration"] / given["steps"], given["duration"]
    printf "*FILM\n%s*DFLUX\n%s", films, heater
    for (s = 1; s <= 3; s++) printf "*NODE PRINT,NSET=T%d\nNT\n", s
    print "*END STEP"
}
