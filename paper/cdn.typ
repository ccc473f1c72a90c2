#import "lib.typ": *
#let p(key) = param("cdn", key)
#let m(id, digits: 3) = measured("cdn." + id, digits: digits)
#let paper(id) = published("cdn." + id)
#let rise(id) = num(-claims.at("cdn." + id).value, digits: 2)
#let ladder(platform, cache) = cell(
  "cdn/x-best-partition", "Misses: cut (%)", (Platform: platform, Cache: cache), digits: 2,
)
#let lived(platform, factor, column) = cell(
  "cdn/x-long-lived", column, (Platform: platform, "Lifetime factor": factor), digits: 2,
)
#let rival(cache, column) = cell("cdn/x-rival-model", column, (Cache: cache), digits: 2)
#let sampled(platform) = {
  let rows = records("cdn/x-sample-size").filter(row => row.Platform == platform)
  num(float(rows.last().at("LRU − LFU (points)")))
}
#let forecast(name) = cell(
  "cdn/x-forecasts", "Misses: cut (%)", (Workload: "large, favourable", Forecast: name),
)
#let needs(panel) = cell("cdn/x-partition-needs", "y", (panel: panel, series: "both", x: 60), digits: 2)

= N-hit and content-aware caching in a CDN

== Question

Shafiq, Khakpour and Liu describe a week of requests at four servers of a commercial CDN, each with
one cache for small objects and one for large. They propose two additions to LRU. _N-hit_ caching
stores an object only after N earlier requests within six hours. _Content-aware_ caching gives each
of five content types a sub-cache, sized from a forecast of its hits. They report that the first
removes most disk load while slightly raising the hit ratio, and that the second cuts misses by
#paper("small-aware-misses")% and #paper("large-aware-misses")%. We ask whether those gains follow
from the workload as they describe it.

#output("cdn/fig01")

== Method

The logs are private, so we generate #p("servers") servers, each with the mean traffic of the
paper's four (@cdn-table01). Objects are born at random, draw a number of requests and a lifetime,
and fade. Each type has one-hit objects, a tail of few-hit objects and a head of popular ones.

We calibrated the mix of types, the publishers' shares, the one-hit share, hourly uniqueness and
LRU's hit ratio, on other seeds than those reported here. The lifetimes also respect the paper's
remark that over nine objects in ten have mean gaps under six hours. We then fixed the parameters
and measured the predictions. @cdn-fig02 to @cdn-fig07 show the workload, and @cdn-fig08 shows LRU
on it.

To stay within minutes, a run simulates a sample of the objects (a share of #p("smallSample") on the
small platform and #p("largeSample") on the large) in a cache that is smaller by the same factor.
Each object keeps its request rate, so the six-hour window means what it does at full size.

#output("cdn/table01")
#output("cdn/fig02")
#output("cdn/fig03")
#output("cdn/fig04")
#output("cdn/fig05")
#output("cdn/fig06")
#output("cdn/fig07")
#output("cdn/fig08")

== Assumptions

- One server's cache sees that server's requests, #p("smallToLargeRequests") on the small platform
  for each on the large. Caches start empty.
- The shapes of the popularity, lifetime and size distributions are ours. The text gives only a few
  points of each. Size is independent of popularity.
- Disk load counts writes. @cdn-fig09 is a queueing model, since we have no measured delays.
- Every type keeps #p("floorPercent")% of the cache. A forecast never falls below the least value in
  its history. We added that rule after the first results, in which negative forecasts had emptied
  the video partition.
- ARIMA orders (p, d, q) go up to (#p("arimaGrid")), and a model is refitted every
  #p("refitIntervals") intervals. A forecast is made for every interval.

#output("cdn/fig09")

== Results

@cdn-fig10 shows how N-hit decides and @cdn-fig11 what it does to LRU. @cdn-fig12 shows one resize of
the partitions, and @cdn-fig13 a week with them.

#output("cdn/fig10")
#output("cdn/fig11")
#output("cdn/fig12")
#output("cdn/fig13")

== Ledger

#ledger("cdn")

== What reproduced and what did not

Of the calibration rows #score("cdn", "calibration") are in range, and of the predictions
#score("cdn", "prediction"). Most misses have one cause. In this workload LRU already keeps nearly
every object for as long as it is wanted. An unlimited cache would save only
#ladder("small", "unlimited cache")% of its misses on the small platform and
#ladder("large", "unlimited cache")% on the large, and no admission rule or partition can save more.

*LRU beats LFU, but the margin is not settled.* It leads by #m("small-lru-lfu") and
#m("large-lru-lfu") points, within the paper's range. That agreement depends on the sample: in the
largest sample of @cdn-x-sample-size the lead is #sampled("small") and #sampled("large") points. A full LFU
cache evicts its newest objects first, so it has room for only a few of them, and a larger sample
brings more rivals for that room. The other results in that table hardly move. The direction
reproduces; at full size the margin is above the paper's.

#output("cdn/x-sample-size")

*N-hit saves most writes, but costs hits.* Writes fall by #m("small-nhit-disk", digits: 2)% and
#m("large-nhit-disk", digits: 2)%, a little short of the paper's #paper("small-nhit-disk")% and
#paper("large-nhit-disk")%. Misses, however, rise by #rise("small-nhit-misses")% and
#rise("large-nhit-misses")%. N-hit pays N extra misses for each object that it admits, and here the
space it saves has no use. @cdn-x-lifetimes shows the gain appear as objects live longer and the
cache gets tighter. The same change reverses LRU's lead over LFU, and takes the workload away from
the paper's description (@cdn-x-long-lived).

#output("cdn/x-lifetimes")
#output("cdn/x-long-lived")

Is the miss an artefact of our generator? After seeing it we calibrated a second one to the same
rows, with a steady catalogue of long-lived objects (@cdn-x-rival-model). In the paper's caches it
still loses hits to N-hit. In caches several times smaller it comes close to the paper, with cuts in
misses of #rival("6.25 GB", "N-hit: misses")% and #rival("250 GB", "N-hit: misses")% and in writes of
#rival("6.25 GB", "N-hit: writes")% and #rival("250 GB", "N-hit: writes")%. We chose those sizes to
find such a gain, so this is no prediction. It suggests that the paper's caches were more crowded
than its request counts and object sizes imply to us. But on that workload LRU no longer beats LFU,
and only #rival("6.25 GB", "Close (%)")% of repeated small objects have gaps under six hours. We
found no workload that gives all of the paper's statements at once.

#output("cdn/x-rival-model")

*The content-aware gains do not reproduce, and no partitioning could give them.* With the best
shares for every quarter of an hour, chosen in hindsight, misses would fall by at most
#ladder("small", "bound on any shares")% and #ladder("large", "bound on any shares")%
(@cdn-x-best-partition). The table also shows why a floor is needed.

#output("cdn/x-best-partition")

A cut of #paper("large-aware-misses")% needs a workload in which at least that share of LRU's misses
are repeats, and in which the repeats are small objects that a bulkier type has pushed out.
@cdn-x-partition-needs builds one from long-lived, popular images and one-hit downloads. The cuts
then reach #needs("a")% and #needs("b")%, with far smaller savings in bytes, which is the paper's
pattern. LRU's hit ratio on those workloads is #needs("e")% and #needs("f")%, below the paper's.

#output("cdn/x-partition-needs")

*The forecast hardly matters.* A larger ARIMA grid, a refit at every interval and foresight all give
nearly the same result (@cdn-x-forecasts). That holds also where partitions gain much: the cut is
#forecast("ARIMA to (2, 1, 2)")% with our grid, #forecast("ARIMA to (4, 2, 4), larger")% with the
larger one, and #forecast("last value")% with the last interval's hits as the forecast.

#output("cdn/x-forecasts")

== Inconsistencies in the paper

- Disk load is defined as all disk operations. It falls by #paper("small-nhit-disk")% while hits,
  which are reads, stay level. So it must count writes only.
- Without an admission rule every miss is a write. Content-aware caching cannot then cut misses by
  #paper("small-aware-misses")% and #paper("large-aware-misses")% but disk load by only
  #paper("small-aware-disk")% and #paper("large-aware-disk")%. Counting reads as well would leave
  the load unchanged.
- Four-bit counters stop at 15 and cannot serve N = 16. We widen them.
- A share that follows a type's own hits is zero for good once the type has none.
- The stated search fits over a hundred thousand ARIMA orders for each type every quarter of an
  hour. The largest have more coefficients than two days have intervals.
