#import "lib.typ": *

#let device(row, column) = cell("flash/table01", column, (Quantity: row))
#let zfs(variant, column) = cell("flash/x-l2arc", column, (Variant: variant))
#let flashcache(state, variant, column) = cell(
  "flash/x-flashcache",
  column,
  (State: state, Variant: variant),
)
#let rate = "Sustainable rate (requests/s)"

= A flash tier for video streaming

== Question

An SSD between RAM and disks ought to let a video server carry more viewers. Ryu, Kim and
Ramachandran (NOSSDAV 2012) tried two systems that offer such a tier. Flashcache was far worse than
no SSD at all, and ZFS was hardly better. They blame garbage collection for the first and FIFO
replacement for the second. We ask whether those two mechanisms are enough to produce their numbers.

== Method

We simulate their machine event by event. Requests arrive at even intervals for one of
#param("flash", "segmentsPerVideo") segments of one of #param("flash", "videos") videos, and are late
after #param("flash", "deadlineSeconds") s. RAM and the two striped disks are those of the prefetch
study. A rate is sustainable if an hour passes without a late segment.

The SSD has a translation layer that writes out of place and, when clean blocks run out, empties the
blocks with the fewest valid pages. The write that sets this off pays for the copying, and later
commands wait behind it. Under uniform random writes the layer agrees with the closed form for greedy
cleaning. Two timings of each drive are calibrated to its published 4 KB throughputs
(@flash-table01). Whole erase blocks then go to SSD A at
#device("Random whole erase blocks (MB/s)", "A, model") MB/s in any order, against
#measured("flash.ssd-a-random-write") MB/s for single pages.

#output("flash/table01")

Flashcache places each block by the paper's formula and writes it before the request may go on. ZFS
appends to a ring whatever is close to eviction from RAM, at most #param("flash", "zfsFeedMiB") MiB a
second. The disks are calibrated to the rate that they sustain alone, the size of a garbage
collection to the period of the SSD's busy peaks, and the merging of Flashcache's writes to their
median size. Nothing is calibrated to ZFS or to a hit ratio.

== Assumptions

- The SSD is used. Every page has been written, and the cache's partition has been overwritten in
  the design's own pattern. It has #param("flash", "ssdARawGiB") GiB of flash behind its
  #param("flash", "ssdACapacityGB") GB, and collects no garbage while idle.
- #param("flash", "ramGB") GB of RAM cache segments under LRU, for every design.
- Every design reads the disks #param("flash", "readAheadKiB") KiB at a time.
- Warm Flashcache starts at the fill that the paper reports, not after the time that it reports.
- Segment sizes are log-normal. No client gives up. The CPU and the network cost nothing.

== Results

@flash-fig01 shows the share of late segments for each design as the request rate rises.

#output("flash/fig01")

== What reproduced and what did not

*Flashcache reproduces.* It is late at every rate tried (@flash-fig01). Its reads and writes fall all
over the partition (@flash-fig02), so each byte written costs
#flashcache("cold", "As assumed", "Write amplification") bytes programmed. The copying comes in one
piece every #measured("flash.gc-period") s (@flash-fig03) and outlasts the deadline. A warm cache hits
#measured("flash.flashcache-warm-hits")% of the time (the paper:
#published("flash.flashcache-warm-hits")%) and hardly helps: stalls are a little rarer, and hits
queue behind them too.

#output("flash/fig02")
#output("flash/fig03")

This agreement rests on the drive's history, which the paper does not give (@flash-x-flashcache). If
the space outside the partition had never been written, Flashcache would sustain
#flashcache("cold", "Rest of the SSD never written", rate) requests/s, and on a new drive
#flashcache("cold", "New SSD", rate) for its first hour. Firmware that gained one block at a time
would sustain #flashcache("cold", "One block a collection", rate) with nearly the same write
amplification: what makes a single request a second fail is the length of a stall, not the amount of
copying. Our SSD B, which spreads its copying evenly, sustains #flashcache("cold", "SSD B", rate), where
the paper found its two drives alike. In none of these cases does Flashcache reach the #measured("flash.hdd-rate") of the disks alone.

#output("flash/x-flashcache")

*ZFS does not reproduce.* Its pattern is the paper's: sequential writes, random reads and an SSD with
time to spare (@flash-fig04, @flash-fig05). But a full FIFO ring hits
#measured("flash.zfs-warm-hits")% of the time, not #published("flash.zfs-warm-hits")%, and so sustains
#measured("flash.zfs-warm-rate") requests/s, not #published("flash.zfs-warm-rate").

#output("flash/fig04")
#output("flash/fig05")

@flash-x-l2arc looks for the cause. The speed of the feed moves the cold hit ratio and leaves the warm
one nearly alone. What moves both is admitting only part of each segment. By default ZFS keeps blocks
that it has read ahead out of the L2ARC, and a segment is read sequentially, so only its start should
get in. With the first two records, the hit ratios are #zfs("First 2 records only", "Cold hits (%)")%
and #zfs("First 2 records only", "Warm hits (%)")% and the warm rate is
#zfs("First 2 records only", "Warm rate (requests/s)"). We picked the number two for its fit, so this
is a hypothesis and not a prediction. It also leaves something open: so little of each segment would
not fill the ring, and the paper says that its ring was full. The cold rate is a separate matter. It
is set by the disks, and falls to #zfs("Reads of 384 KiB", "Cold rate (requests/s)") with smaller reads.

#output("flash/x-l2arc")

== Ledger

In range are #score("flash", "analytic") analytic claims, #score("flash", "calibration") calibrations
and #score("flash", "prediction") predictions.

#ledger("flash")

== Inconsistencies in the paper

- FIFO is given as the reason for ZFS's low hit ratio. Yet Flashcache also ran FIFO, and reached
  #published("flash.flashcache-warm-hits")% with a partly filled cache of the same size.
- Flashcache is said to have stopped filling at #num(100 * float(param("flash", "flashcacheWarmFill")))%
  after twelve hours at one request a second. In that time ours is
  #flashcache("warm", "Warmed for 12 hours", "Filled (%)")% full.
- The Zipf parameter #param("flash", "zipf") is not the exponent. The paper's own share of
  #published("flash.top-share")% for the top #published("flash.top-videos") videos needs one minus it,
  which gives #measured("flash.top-share")%.
- That share is set against hit ratios measured below RAM, though it counts all requests, those that
  RAM serves included.
