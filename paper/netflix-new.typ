#import "lib.typ": *
#let swept(panel, series, target) = cell(
  "netflix/x-survival-sweep", "y", (panel: panel, series: series, x: target),
)
#let median(phase) = num(float(
  records("netflix/x-phase-durations").find(row => row.series == phase and float(row.y) >= 50).x,
), digits: 2)

== The survival target can be chosen for memory

The Netflix paper names the survival target that gave the lowest drive load, but does not show the
sweep. In @netflix-x-survival-sweep the minimum is broad. The busiest drive is
#swept("a", "Busiest drive", 45)% busy at the paper's 45% and #swept("a", "Busiest drive", 70)% at 70%,
while memory falls from #swept("b", "All buffers", 45) to #swept("b", "All buffers", 70) GB. A server that is short of memory can grow its
prefetches more slowly at little cost.

#output("netflix/x-survival-sweep")

== How long phases last

The paper gives the mean of stable phases only. @netflix-x-phase-durations shows all three
distributions for our workload. The median stable phase lasts #median("Stable") s, far less than the
mean of #measured("netflix.stable-minutes", digits: 2) minutes; the medians of transient and inactive phases are
#median("Transient") s and #median("Inactive") s. These shapes follow from our assumptions about viewers.
The same figure is drawn from any real log.

#output("netflix/x-phase-durations")
