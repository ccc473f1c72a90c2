#import "lib.typ": *

#align(center)[
  #text(size: 19pt, weight: "bold")[How video servers and CDNs cache and prefetch]

  #text(size: 12pt)[A replication of five papers, with video-cache-lab]
]
#v(1em)

#let studies = (
  netflix: [Summers, Brecht, Eager and Gutarin, _Characterizing the Workload of a Netflix Streaming Video Server_],
  prefetch: [Summers, Brecht, Eager, Szepesi, Cassell and Wong, _Automated Control of Aggressive Prefetching for HTTP Streaming Video Servers_],
  cdn: [Shafiq, Khakpour and Liu, _Characterizing Caching Workload of a Large Commercial Content Delivery Network_],
  flash: [Ryu, Kim and Ramachandran, _Why are state-of-the-art flash-based multi-tiered storage systems performing poorly for HTTP video streaming?_],
  gic: [Dan and Sitaram, _A Generalized Interval Caching Policy for Mixed Interactive and Long Video Workloads_],
)
#let predictions = claims.values().filter(claim => claim.role == "prediction")

= Introduction

We rebuilt every figure and table of five papers on video servers and content delivery. Their traces
are private and their hardware is gone, so we wrote workload generators and device models from their
descriptions. Of #predictions.len() published numbers that nothing was tuned to,
#predictions.filter(claim => claim.verdict == "in-range").len() come out in range.

#figure(kind: table, caption: [Published numbers that are in range, by paper and role.], ruled(
  ("Study", "Paper", "Analytic", "Calibrations", "Predictions"),
  studies.pairs().map(((id, title)) => (
    id, title, ..("analytic", "calibration", "prediction").map(role => score(id, role)),
  )),
  columns: (auto, 1fr, auto, auto, auto),
  align: (left, left, right, right, right),
))

Interval caching reproduces throughout. So does the case for growing prefetches on a Netflix server,
with larger savings than were reported. Aggressive prefetching shows the published trade-off, though
several of its magnitudes differ. Flashcache fails as described, but our ZFS does better than the
measured one. The CDN paper's gains in hits do not appear on a workload that meets its description,
and we show what a workload would need for them. Its two predictions in range hold only at the size
that we simulate.

== How to read the ledgers

A figure that looks like the original proves nothing, because a generator can be tuned until it
does. So each published number has a role and an accepted range, both set before the code was written.

/ Analytic: It follows from the paper's own formulas or parameters.
/ Calibration: A generator or device model was tuned to it. It is measured on the generated trace,
  by the analysis that reads real ones. Agreement shows only that the model can be made to fit.
/ Prediction: Nothing was tuned to it. A miss is a finding, and comes with an experiment that shows
  what the result is sensitive to.

A miss does not show that a paper is wrong. It shows that its description, as we read it, is not
enough to produce the result. Likewise an experiment that closes a gap shows a possible cause and
does not prove it. Intervals are 95% intervals over seeds or batches. They cover sampling error, and
not the error of the model.

== Reproducing this report

Every figure, table and measured number here is read from the project's pinned outputs, and each
caption ends with the output's name. `deno task figures` rebuilds them, `deno task verify` checks them
against their hashes, and `deno task cite netflix/fig04` gives the citation of one.

#pagebreak(weak: true)
#text(size: 9pt, outline(depth: 2))
