#import "lib.typ": *

#let m(id, ..rest) = measured("prefetch." + id, ..rest)
#let p(id) = published("prefetch." + id)
#let set-to(key) = param("prefetch", key)
#let bar(figure, panel, series, x) = cell(
  "prefetch/" + figure, "y", (panel: panel, series: series, x: x),
)
#let trial(claim, change) = cell("prefetch/x-sensitivity", "Value", (Claim: claim, Change: change))

= Automated control of aggressive prefetching

== Question

A disk that serves hundreds of video streams spends most of its time moving between them. Reading
far ahead of each client saves seeks, but that data must then wait in memory, and is read twice if
it is pushed out first. Summers et al. (SYSTOR 2014) measured this trade on a FreeBSD server. They
found that the best prefetch size depends on bit rate, memory and drive, and built a controller
that looks for it while the server runs. We ask how much of that follows from a drive, an LRU cache
and a queue alone.

== Method

We simulate every request and every disk read. A read pays a seek, part of a rotation and a
transfer. One prefetcher serves misses in order of arrival, and its data shares one LRU cache with
data already sent. The vanilla server reads one small window at a time and then queues again, so
that its streams interleave. No throughput is given by a formula. Each byte read ends as used,
evicted, wasted or resident, and every run checks that these add up to the disk's own count.

A run builds up to its full load in steps, and fails if one request takes more than
#set-to("timeoutSeconds") s. We bisect for the highest rate without a failure, and report what
happens at full load. Each experiment has the paper's number of sessions and is repeated with
#set-to("replications") seeds. A claim is measured on each seed and then averaged, so a best size
can lie between two of the sizes tried.

== Assumptions

The paper gives mean video lengths and viewing times, but no distributions. We take log-logistic
lengths of shape #set-to("lengthShape"). A calibrated share of viewers, #set-to("finishShare"),
reaches the end, and the others quit at a uniformly random point. The page cache gets
#set-to("usableShare") of the memory.

Nominal transfer rates are assumed. Seek times follow from the paper's starting sizes, at which
positioning and transfer take equally long. Three hardware numbers are calibrated, all on SD video
with #set-to("memoryGB") GB and on other seeds than those reported. Both drives run at
#set-to("driveEfficiency") of their nominal speed, where the paper's best size beats its two
neighbours by the same margin. Each drive's read-ahead window gives the paper's gain over the
vanilla server. The HD workload's throughput, other memories and the controller are predictions.

Where the controller's description is open, we spread a step over #set-to("stepShare") of an
interval, apply a fall-back at once, and forget the stored scores after it.

== Results

With SD video the disk delivers more at every larger size, while clients receive less beyond the
best one (@prefetch-fig01). At 12 MB the disk reads #bar("fig01", "a", "Disk", 12) MB/s so that
clients get #bar("fig01", "a", "Actual", 12) MB/s. As in the paper, evictions do more of that harm
than waste (@prefetch-table01). HD video needs fewer clients for the same throughput, and so bears
larger sizes. @prefetch-fig02 shows the two factors of the controller's score.

#output("prefetch/fig01")
#output("prefetch/table01")
#output("prefetch/fig02")

On HD video the controller climbs in steps, pauses at false minima and ends at #m("auto-hd-size") MB
on average, against the paper's #p("auto-hd-size") MB (@prefetch-fig03). Started too high on SD
video, it falls back to #m("auto-sd-size") MB, against #p("auto-sd-size") MB (@prefetch-fig04).

#output("prefetch/table02")
#output("prefetch/fig03")
#output("prefetch/fig04")

More memory moves the best size up (@prefetch-fig05, @prefetch-fig06). Popularity changes what
clients receive, but hardly what the disk does, and leaves the best size alone (@prefetch-fig07).
The faster drive admits more clients and so runs out of memory at a smaller size (@prefetch-fig08,
@prefetch-fig09). On mixed bit rates the square-root rule reaches #m("sqrt-best") of the best
factor's throughput (@prefetch-fig10).

#output("prefetch/fig05")
#output("prefetch/fig06")
#output("prefetch/fig07")
#output("prefetch/fig08")
#output("prefetch/fig09")
#output("prefetch/fig10")

== Ledger

#ledger("prefetch")

== What reproduced and what did not

Of the predictions, #score("prefetch", "prediction") are in range. They include the growth of disk
traffic with the prefetch size and all four on the controller. Several lie close to an end of their
range, on either side: memory-doubling and too-large could change verdict with the seed.
@prefetch-x-sensitivity traces the misses to three things that the paper does not report. Each
trial shows a sufficient cause, not the actual one, and none was taken into the model.

*How viewers quit.* We waste #m("wasted-12mb") of the requested bytes at 12 MB, and the paper
#p("wasted-12mb"). If half of all viewers finish their video, we waste
#trial("wasted-12mb", "finishShare = 0.5"), though they then watch for longer than the paper's.

*The vanilla server on HD video.* Our gains over it are too large on both drives. One window for
each drive is the model's crudest part: with a window half as long again, the WD Red's gain falls
from #m("hd-speedup") to #trial("hd-speedup", "readAheadKB = 1080"), against the paper's
#p("hd-speedup").

*The memory of the smallest server.* Three misses all say that our 2 GB server is too comfortable.
If the system keeps 1 GB for itself, its best HD size falls to
#trial("hd-best-2gb", "reservedGB = 1") MB, the best size gains a factor of
#trial("too-large", "reservedGB = 1") over a size that is too large, and going to 8 GB gains
#trial("memory-gain", "reservedGB = 1")%. That last rise appears only once the small server
evicts even 2 MB prefetches, whereas the paper credits caching.

One difference has no row in the ledger. The paper finds little between the scaling factors for
mixed bit rates. Here the smallest gives #bar("fig10", "a", "Actual", 0.1) MB/s and the square-root
rule #bar("fig10", "a", "Actual", 0.45) MB/s.

#output("prefetch/x-sensitivity")

== Inconsistencies in the paper

- The SD gain on the WD Red is 2.5 in section 3 and 2.4 in section 7.3.
- The abstract and the conclusion put the largest gain at 4 times; section 7.3 reports 5.2.
- Table 1 has negative cache hits. Its footnote explains that they are a remainder of other counts.
  Ours are counted directly, so the two columns are not comparable at large sizes.
- 4,000 HD sessions of 162 s at 0.25 MB/s make 162 GB, not 148, and the SD workload's numbers make
  97 GB, not 92. Reading the totals as binary units closes part of the gap.
- Section 7.1 has the controller within 5% of the best fixed size on SD video, and section 7.3 has it
  7% above for the same drive and memory.
