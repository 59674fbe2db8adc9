# Prints in brief, each after a comma, what a fit's output says that it found.
function name(finding) { if (!named[finding]++) printf ", %s", finding }
/DO NOT TRUST/ { name("misfit") }
/given a slow part/ { name("slow noise") }
/carry no weight/ { name("outliers") }
!sub(/^Found: /, "") { next }
/^the readings lag/ { name("lag"); next }
/^the readings are late/ { name("late"); next }
/^the readings are early/ { name("early"); next }
/^the logger averages/ { name("averaging"); next }
/^the readings drift/ { name("drift"); next }
/^a discrepancy/ { name("discrepancy"); next }
/^the rows of the driving/ { name("driving rows"); next }
/^the nodes of/ { name("nodes"); next }
# Any other, such as "T3 disagrees", up to its details.
{ sub(/( with the others| by |[:;,] ).*/, ""); name($0) }
