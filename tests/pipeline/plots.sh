# The pages of a fit's plots, in each format.

test_plots_open_with_the_answer_and_its_budget() {
    invheat fit "$TOP/data/examples/block.ini" --set 'unknowns.flux_scale=normal 1 0.03' --out out
    pdftotext -l 1 -layout out/plots.pdf first
    grep -E '^ *k .*W/\(m K\) +flux_scale 9[0-9] %' first
    grep -E '^ *rho_cp ' first
    pdftotext out/plots.pdf - | grep 'prior: normal 1 0.03'
}

test_each_page_is_a_picture_and_the_next_fit_clears_them() {
    set -- fit "$TOP/data/examples/wall-flux.ini" --out out
    invheat "$@" --plots png
    for page in 1 6; do [ "$(head -c 4 out/plots-$page.png | tail -c 3)" = PNG ]; done
    invheat "$@" --plots svg
    [ "$(cat out/plots-*.svg | grep -c '^<?xml')" = 6 ]
    grep -q 'The unknown function' out/plots-3.svg
    [ -z "$(find out -name '*.png' -o -name '*.pdf')" ]
    exits 2 'pdf, png or svg' invheat "$@" --plots jpeg
}

# XML forbids those three characters together.
test_a_sensor_s_name_cannot_break_an_svg() {
    invheat new block | sed 's/^T1 /a]]>b /' >case.ini
    invheat fit case.ini --set data.simulated=yes --set noise.model=white --plots svg --out out
    grep -l 'a\]\].*b' out/*.svg
    lacks -F 'a]]>b' out/*.svg
}

# With noise of sd 40, ticks in sds would end near 3.
test_residuals_are_shown_in_the_unit_of_the_readings() {
    invheat new wall >wall.ini
    invheat fit wall.ini --set noise.sigma=40 --set 'unknowns.rho_cp=normal 1.5e6 10%' --out out >printed
    grep -E '^Residuals \(rms\): q_in (3[5-9]|4[0-5]) W/m2$' printed
    pdftotext -l 1 out/plots.pdf - | grep -F "$(grep '^Residuals' printed)"
    pdftotext -f 2 -l 2 out/plots.pdf second
    grep -F 'reading - fit (W/m2)' second
    [ "$(grep -cx -- -100 second)" = 2 ]
}
