#set document(title: "How video servers and CDNs cache and prefetch", date: none)
#set page(paper: "a4", margin: (x: 20mm, y: 22mm), numbering: "1")
#set text(font: "Libertinus Serif", size: 10.5pt, lang: "en", region: "GB")
#set par(justify: true)
#set heading(numbering: "1.1")
#show raw: set text(font: "Cousine")
#show figure.caption: caption => align(left, text(size: 9pt, caption))
#show figure: set block(above: 1.4em, below: 1.4em)
#show figure.where(kind: table): set figure.caption(position: top)

#let chapter = sys.inputs.at("chapter", default: none)
#if chapter != none {
  include chapter + ".typ"
  include chapter + "-new.typ"
} else {
  include "introduction.typ"
  for study in ("netflix", "prefetch", "cdn", "flash", "gic") {
    pagebreak(weak: true)
    include study + ".typ"
  }
  pagebreak(weak: true)
  include "new-results.typ"
}
