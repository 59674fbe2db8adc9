# The classical estimates, from CSV with a header and the time in its first column. Columns are
# given by number; rows before `from` are left out.
#   method=parker    y L                 alpha = 0.1388 L^2 / half time, with no correction
#   method=slope     y [y2] p metres     k = power per metre / (4 pi dT/d ln t); the power is p * watts
#   method=average   y y2 q              R = sum of (y - y2) / sum of q
#   method=angstrom  y y2 L period       alpha = pi L^2 / (period * phase lag * ln amplitude ratio)
BEGIN { FS = ","; pi = atan2(0, -1) }
NR > 1 && (from == "" || $1 >= from + 0) { rows++; for (i = 1; i <= NF; i++) cell[rows, i] = $i }

function has(row, column) { return cell[row, column] ~ /[0-9]/ }

function mean(column, first, last,    row, sum) {
    for (row = first; row <= last; row++) sum += cell[row, column]
    return sum / (last - first + 1)
}

# The curve is smoothed over 11 rows, or noise would raise its peak.
function parker(    row, start, base, peak, half, now, before) {
    for (start = 1; cell[start, 1] < 0; start++);
    base = peak = mean(y, 1, start - 1)
    for (row = start + 5; row <= rows - 5; row++)
        if ((now = mean(y, row - 5, row + 5)) > peak) peak = now
    half = (base + peak) / 2
    for (row = start + 5; (now = mean(y, row - 5, row + 5)) < half; row++) before = now
    return 0.1388 * L^2 / (cell[row, 1] - (now - half) / (now - before) * (cell[row, 1] - cell[row - 1, 1]))
}

function slope(    row, n, x, T, sx, sy, sxx, sxy, power) {
    for (row = 1; row <= rows && (to == "" || cell[row, 1] <= to + 0); row++) {
        x = log(cell[row, 1]); T = (cell[row, y] + cell[row, y2 ? y2 : y]) / 2
        n++; sx += x; sy += T; sxx += x * x; sxy += x * T
    }
    power = (watts ? watts : 1) * (p ? mean(p, 1, n) : 1)
    return power / metres / (4 * pi * (n * sxy - sx * sy) / (n * sxx - sx * sx))
}

function average() { return (mean(y, 1, rows) - mean(y2, 1, rows)) / mean(q, 1, rows) }

# Sets `amplitude` and `phase` of a column's fundamental. A Hann window keeps its drift out.
function fundamental(column,    row, t, weight, sum, weights, re, im) {
    for (row = 1; row <= rows; row++) {
        t = (cell[row, 1] - cell[1, 1]) / (cell[rows, 1] - cell[1, 1])
        weight[row] = has(row, column) * sin(pi * t)^2
        sum += weight[row] * cell[row, column]; weights += weight[row]
    }
    for (row = 1; row <= rows; row++) {
        t = 2 * pi * cell[row, 1] / period
        re += weight[row] * (cell[row, column] - sum / weights) * cos(t)
        im += weight[row] * (cell[row, column] - sum / weights) * sin(t)
    }
    amplitude = sqrt(re^2 + im^2) / weights; phase = atan2(im, re)
}

function angstrom(    near, lead) {
    fundamental(y); near = amplitude; lead = phase
    fundamental(y2)
    return pi * L^2 / (period * ((phase - lead + 2 * pi) % (2 * pi)) * log(near / amplitude))
}

END {
    if (method == "parker") printf "%.4g\n", parker()
    else if (method == "slope") printf "%.4g\n", slope()
    else if (method == "average") printf "%.4g\n", average()
    else if (method == "angstrom") printf "%.4g\n", angstrom()
    else exit 2
}
