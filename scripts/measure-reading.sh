#!/usr/bin/env bash
# Measures how the time and memory of reading a graph grow, in each format. It needs GNU time.
#
#   scripts/measure-reading.sh [BINARY]
#
# The graph is a ring in which each node is also joined to the 1000th from it: four arcs a node.
set -euo pipefail

halfway=${1:-target/release/halfway}
folder=$(mktemp -d)
trap 'rm -r "$folder"' EXIT

write_graph() {
    awk -v format="$1" -v n="$2" 'BEGIN {
        split("1 1000 -1 -1000", steps)
        arc["DIMACS"] = "a %d %d %d\n"
        arc["CSV"] = "town %d,town %d,%d.5\n"
        arc["MatrixMarket"] = "%d %d %d.5\n"
        arc["GraphML"] = "<edge source=\"%d\" target=\"%d\"><data key=\"d\">%d.5</data></edge>\n"
        if (format == "DIMACS") printf "p sp %d %d\n", n, 4 * n
        if (format == "CSV") print "from,to,km"
        if (format == "MatrixMarket")
            printf "%%%%MatrixMarket matrix coordinate real general\n%d %d %d\n", n, n, 4 * n
        if (format == "METIS") printf "%d %d 1\n", n, 2 * n
        if (format == "GraphML")
            print "<graphml><key id=\"d\" for=\"edge\" attr.name=\"length\"/><graph edgedefault=\"directed\">"
        for (tail = 1; tail <= n; tail++) {
            for (step = 1; step <= 4; step++) {
                head = (tail - 1 + n + steps[step]) % n + 1
                cost = (tail + head) % 997 + 1
                if (format == "METIS") printf "%d %d ", head, cost
                else printf arc[format], tail, head, cost
            }
            if (format == "METIS") print ""
        }
        if (format == "GraphML") print "</graph></graphml>"
    }' > "$folder/graph"
}

for format in DIMACS MatrixMarket METIS CSV GraphML; do
    for arcs in 1000000 10000000; do
        write_graph "$format" $((arcs / 4))
        env time --format '%U %S %M' --output "$folder/took" "$halfway" solve --jobs 1 \
            --domain "road:graph=$folder/graph" --limits expansions=0 > /dev/null
        awk -v format="$format" -v arcs="$arcs" '{
            printf "%-12s %8d arcs %5.0f ns an arc %4.0f bytes an arc\n",
                format, arcs, ($1 + $2) * 1e9 / arcs, $3 * 1024 / arcs
        }' "$folder/took"
    done
done
