# thin.awk way=halved|dropped LOG: the log as it was saved, with every second row, or with a seeded
# 2 % of its rows dropped. Its first row stays, and so does each line that is not a row: a row starts
# with a number or a stamp, and has a further one.
BEGIN { state = 20260101 }

# Park and Miller's generator, since each awk has its own rand().
function uniform() { state = state * 16807 % 2147483647; return state / 2147483647 }

!/^[ \t"]*[-+.]?[0-9].*[ \t,;|].*[0-9]/ || !rows++ { print; next }
way == "halved" ? rows % 2 : uniform() >= 0.02
