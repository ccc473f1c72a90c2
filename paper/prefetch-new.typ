#import "lib.typ": *

#let part(name, column) = cell("prefetch/x-ablation", column, (Part: name))

== Which parts of the prefetch controller matter

The prefetching paper argues for each part of its controller, but measures only the whole. We take
the parts away one at a time (@prefetch-x-ablation). Without the fall-back, a server that starts
with too large a size carries #part("Fall-back", "Without (MB/s)") MB/s in place of
#part("Fall-back", "With (MB/s)") MB/s. For gradual steps, deflation and switching off under light
load we find no effect, though the intervals are wide. These runs last about an hour and never drop
to a light load after their start, so they say little about a server's whole day.

#output("prefetch/x-ablation")

== A prefetch size for a given server

@prefetch-x-recommendation condenses a sweep into what an operator needs. The same table is made
from any video log, for a drive and memory that the user describes. The most sessions at once are
also a check on the model's absolute scale, which nothing was tuned to: the paper's SD and HD
experiments peak at 650 and 250.

#output("prefetch/x-recommendation")
