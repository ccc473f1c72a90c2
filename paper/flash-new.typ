#import "lib.typ": *

#let bar(panel, state, design) = cell(
  "flash/x-recommended",
  "y",
  (panel: panel, series: state, x: design),
)
#let ablated(state, variant, column) = cell(
  "flash/x-ablation",
  column,
  (State: state, Recommendations: variant),
)
#let rate = "Sustainable rate (requests/s)"
#let life = "SSD life (years)"
#let slowest = "Slowest flash read (ms)"

== The flash server that was only proposed

The flash paper ends with four recommendations and leaves the server to future work: write large
aligned blocks, keep writes off the critical path, let reads go first, and cache whole videos by
long-term frequency. We built it in the same model. It counts requests with a half-life of
#param("flash", "halfLifeRequests") requests, replaces a video when another has
#param("flash", "margin") times its count per byte, and copies one erase block at a time while the
disks are idle. A workload of fixed popularity flatters such a design, so we also let two random
videos trade ranks every #param("flash", "shiftRequests") requests.

#output("flash/x-recommended")

Warm, it sustains #bar("a", "warm", "Recommended") requests/s, against #bar("a", "warm", "ZFS") for
our ZFS, which is already better than the paper's, and #bar("a", "warm", "Disks only") for the disks
alone (@flash-x-recommended). It hits #bar("b", "warm", "Recommended")% of the time. Under shifting
popularity it keeps #bar("a", "shifting", "Recommended") requests/s and writes so little that the SSD
would last #bar("d", "shifting", "Recommended") years, against #bar("d", "shifting", "ZFS") under ZFS
and #bar("d", "shifting", "Flashcache") under Flashcache. Lives of decades come from a video or two
copied in an hour, and say only that wear is no limit. Cold, it sustains
#bar("a", "cold", "Recommended"): no more than the disks, which must carry the first minutes alone.

== What each recommendation is worth

#output("flash/x-ablation")

The four are not equals (@flash-x-ablation).

- *Whole videos* give the throughput. Caching every segment that misses, with the other three
  recommendations kept, lowers the warm rate from #ablated("warm", "All four", rate) to
  #ablated("warm", "No 4: every segment, FIFO", rate) and wears the SSD out in
  #ablated("warm", "No 4: every segment, FIFO", life) years.
- *A long memory* gives the life. With a half-life of #param("flash", "shortHalfLifeRequests") requests
  the hit ratio is still #ablated("warm", "Half of 4: recent frequency", "Hit ratio (%)")%, but the
  copying never stops and the SSD lasts #ablated("warm", "Half of 4: recent frequency", life) years.
- *Aligned writes* and *writes in the background* matter while the cache fills. From cold, small
  scattered writes bring back the stalls, with a flash read of
  #ablated("cold", "No 1: small scattered writes", slowest) ms, and copying on the miss path lowers the
  rate to #ablated("cold", "No 2: writes on the miss path", rate). Once warm there is too little
  writing for either to count. Small writes then have an amplification of only
  #ablated("shifting", "No 1: small scattered writes", "Write amplification"), since the pieces of a
  video are written together and replaced together.
- *Read priority* shortens the slowest flash read from
  #ablated("cold", "No 3: no read priority", slowest) to #ablated("cold", "All four", slowest) ms.
  Against a deadline of #param("flash", "deadlineSeconds") s that changes no rate.
