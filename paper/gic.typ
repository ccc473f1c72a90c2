#import "lib.typ": *
#let p(key) = param("gic", key)
#let at(name, series, mb) = cell("gic/" + name, "y", (series: series, x: mb), digits: 2)
#let reading(name) = cell("gic/x-sensitivity", "Hit ratio", (Reading: name))

= Generalized Interval Caching

== Question

Two viewers of one film who started a short time apart can share one disk stream, if memory holds
the stretch between them. Dan and Sitaram's policy, GIC, caches the shortest such intervals. It also
gives a short clip, which is rarely watched by two people at once, a predictive interval: the time
between its last two accesses. We ask whether 1 GB of cache then lets a server take the
#published("gic.capacity-gain")% more sessions that they report, and whether the hit ratio responds
to the workload as they describe.

== Method

The paper is itself a simulation and states its workload, so we tuned nothing. Sessions arrive as a
Poisson process, one every #p("interArrivalSeconds") s on average. With probability
#p("interactiveProbability") a session browses #p("clips") looping clips for #p("sessionMinutes")
minutes. Otherwise it watches one of #p("movies") movies of #p("movieMinutes") minutes. Every stream
reads #p("streamKBps") KB/s, and the cache has blocks of #p("blockMB") MB.

Our server is event-driven. @gic-fig01 shows its state at one moment, and @gic-fig02 and @gic-fig03
show what it does when a stream opens and closes. A stream counts as served from the cache only once
its data is there: a follower first reads from disk for the length of its interval, and a clip is
held only as far as someone has played it. The tests check this on random traces against a separate
account of single blocks.

#output("gic/fig01")
#output("gic/fig02")
#output("gic/fig03")

A run measures #p("hours") hours in #p("batches") batches after a warm-up of #p("warmUpHours") hours.
That is too short to locate a rare rejection among movies alone, so those runs have
#p("movieBatches") batches of #p("hours") hours each.

== Assumptions

- The Zipf parameter #p("movieSkew") is one less the exponent. The clips form a hot and a cold class,
  and lengths are spread evenly within each.
- A clip loops for an exponential viewing time with mean #p("viewMeanSeconds") s, raised to at least
  #p("viewMinSeconds") s. A loop is not a new access.
- A predictive interval is never smaller than its object's playing time. Otherwise a viewer who
  leaves a movie early would let the next one claim the whole of it at a high rank.
- The paper rejects any request that would overload the disks, and does not say what becomes of the
  session. We reject new sessions only. An admitted session that finds the disks full waits, and
  nothing is displaced unless the disks can carry the streams that it served.
- The text gives no cache sizes for its hit-ratio curves. We chose those that the figures show, with no limit
  on disk streams. When the share of reads on clips changes, the arrival rate stays the same.

== Results

Without a cache the server is a loss system, and Erlang's formula gives its rejection probability
exactly. @gic-x-erlang sets the two side by side. @gic-fig04 adds the cache.

#output("gic/fig04")
#output("gic/x-erlang")

With #p("cacheMB") MB, the mixed workload's hit ratio is #at("fig05", "500 clips", 1000), and
#at("fig05", "1,250 clips", 1000) with the larger library (@gic-fig05). Most of it comes from clips,
which hit #at("fig06", "Clips, 500 clips", 1000) of the time against
#at("fig06", "Movies, 500 clips", 1000) for movies (@gic-fig06). More reads on clips raise the overall
hit ratio and lower that of movies (@gic-fig07, @gic-fig08). Shorter clips raise it too (@gic-fig09).

#output("gic/fig05")
#output("gic/fig06")
#output("gic/fig07")
#output("gic/fig08")
#output("gic/fig09")

== Ledger

#ledger("gic")

== What reproduced

Of the predictions, #score("gic", "prediction") are in range. On movies alone, rejection begins at
#measured("gic.onset") arrivals a second without a cache and at #measured("gic.onset-cached") with
one, where the paper reads #published("gic.onset") and #published("gic.onset-cached"). The gain in
capacity is #measured("gic.capacity-gain")%.

Two cautions go with this. The five claims about the hit-ratio curves test only which curve lies
higher, because the text gives no values for them. And our hit ratio on movies,
#measured("gic.hit-ratio"), is in range but below the paper's #published("gic.hit-ratio") by more than
our interval. In @gic-x-sensitivity, finer blocks give #reading("Blocks a tenth the size"), binary
units #reading("Binary KB, MB and GB") and movies of exactly 1 GB
#reading("Movies of exactly 1 GB"), so none of them closes the gap alone. The paper bounds its own
intervals only loosely, so the gap may be its sampling error. The table does settle how to read the Zipf parameter: taken as the
exponent, it gives #reading("Zipf parameter as the exponent").

#output("gic/x-sensitivity")

== Inconsistencies in the paper

#let movie-streams = {
  let given = manifest.parameters.at(manifest.ledgers.gic.parameters)
  (1 - given.interactiveProbability) * given.movieMinutes * 60 / given.interArrivalSeconds
}
#let bare = records("gic/x-erlang").filter(row => row.Workload == "mixed")
- The rates of its Figure 4 do not fit the default workload. At
  #num(float(bare.first().at("Arrivals/s"))) arrivals a second, beyond both of the paper's onsets, the
  mix offers only #bare.first().at("Offered streams") streams to #p("diskStreams") channels. They do
  fit movies alone, so the ledger uses movies and @gic-fig04 shows both.
- The text puts half of all reads on clips. Its parameters put
  #num(100 * (1 - movie-streams / claims.at("gic.streams").value), digits: 2)% there.
- Section 4.1 gives the viewing time both as uniform and as exponential. The stated length of the
  clip library fits the uniform figure being a clip's length, which is how we read it.
- A hit ratio $h$ multiplies capacity by $1 slash (1 - h)$, so the gain is not proportional to it as
  the text has it. The paper's hit ratio would give
  #num(100 / (1 - claims.at("gic.hit-ratio").paper) - 100, digits: 2)%, its two onsets give
  #num(100 * claims.at("gic.onset-cached").paper / claims.at("gic.onset").paper - 100, digits: 2)%,
  and it reports #published("gic.capacity-gain")%.
