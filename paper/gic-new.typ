#import "lib.typ": *
#let hits(panel, series, mb) = cell(
  "gic/x-baselines", "y", (panel: panel, series: series, x: mb), digits: 2,
)
#let percent(series, channels) = num(
  100 * value("gic/x-contingency", "y", (series: series, x: channels)), digits: 2,
)

== Interval caching against simpler policies

Dan and Sitaram argue against LRU and against holding popular videos whole, but their paper plots neither.
@gic-x-baselines runs the alternatives on the same streams.

#output("gic/x-baselines")

On movies the argument holds. With 1 GB, GIC hits #hits("b", "GIC", 1000) and block LRU
#hits("b", "Block LRU", 1000), and no movie fits whole. GIC and plain interval caching coincide there.

On the mix, predictive intervals earn their place: they lift the hit ratio at 1 GB from
#hits("a", "Interval caching", 1000) to #hits("a", "GIC", 1000). But block LRU reaches
#hits("a", "Block LRU", 1000), and holding the most popular clips reaches
#hits("a", "Popular objects", 1000). At 250 MB the popular clips are well ahead, with
#hits("a", "Popular objects", 250) against #hits("a", "GIC", 250). That baseline knows the popularities,
which never change here, while GIC estimates each from a single gap. What GIC offers on this
workload is that it needs no such knowledge and, unlike LRU, knows in advance which streams can do
without a disk channel.

== What contingency channels cost

The GIC paper proposes to keep a few disk channels for viewers who resume after a pause, and leaves
the measurement to other work. In @gic-x-contingency the server is just past the load at which it begins to reject.

#output("gic/x-contingency")

With no reserve, #percent("Resumes that wait", 0)% of resumes wait. Keeping 4 of the
#param("gic", "diskStreams") channels cuts that to #percent("Resumes that wait", 4)%, while rejection
rises from #percent("Sessions rejected", 0)% to #percent("Sessions rejected", 4)%. The hit ratio stays at
about #cell("gic/x-contingency", "y", (series: "GIC", x: 4), digits: 2), although every pause breaks up
the intervals of its stream. The number and length of pauses are our assumption.
