#import "lib.typ": *
#let gap(workload, policy, column) = cell(
  "cdn/x-policy-gaps", column, (Workload: workload, Policy: policy), digits: 2,
)
#let long(policy, column) = gap("Large objects, long-lived", policy, column)

== N-hit and partitions beside newer eviction policies

The CDN paper compares its two additions with LRU and LFU. S3-FIFO, SIEVE and W-TinyLFU came later,
and each of them drops unpopular objects early by itself. Do N-hit and content-aware partitions still
add anything? @cdn-x-policies and @cdn-x-policy-gaps give the answer on the calibrated workload, and
on one whose objects live for days, where eviction matters more.

On the calibrated workload there is little to win. LRU has only
#gap("Small objects", "LRU", "Over Belady")% and #gap("Large objects", "LRU", "Over Belady")% more
misses than Belady's rule, and the newer policies are slightly behind it. With long lives they pull
ahead: on the large platform LRU is #long("LRU", "Over Belady")% above Belady, S3-FIFO
#long("S3-FIFO", "Over Belady")%, SIEVE #long("SIEVE", "Over Belady")% and W-TinyLFU
#long("W-TinyLFU", "Over Belady")%.

There, the newer policies take over most of N-hit's gain in hits. It cuts LRU's misses by
#long("LRU", "N-hit: misses")% but S3-FIFO's by #long("S3-FIFO", "N-hit: misses")%. They do not take
over its saving of writes, which is still #long("S3-FIFO", "N-hit: writes")% beside S3-FIFO, since we
count a write for every object that enters the cache, however briefly.

Partitions keep their gain under every policy, Belady's included: #long("LRU", "Partitions: misses")%
of misses for LRU and #long("S3-FIFO", "Partitions: misses")% for S3-FIFO. None of these policies
weighs an object's size, and a wall between images and video does so for them. The gain is in
requests, not in bytes. On the small platform, whose types are alike in size, partitions gain nothing
to speak of.

#output("cdn/x-policies")
#output("cdn/x-policy-gaps")

The paper says that its two additions together improve every metric, but gives no figures.
@cdn-x-combined shows ours: the combination behaves as N-hit does alone. @cdn-x-lru-lfu extends its
comparison of LRU and LFU to other cache sizes. LFU leads only in the smallest.

#output("cdn/x-combined")
#output("cdn/x-lru-lfu")
