// Every number of the report reaches it from figures/ through these functions. A name that does
// not exist there stops the compilation.
#import "../figures/claims.typ": claims
#let manifest = json("../figures/manifest.json")

// A number to so many significant digits, with commas between thousands.
#let num(x, digits: 3) = {
  if x == none { return "n/a" }
  if x == 0 { return "0" }
  let places = calc.max(0, digits - 1 - calc.floor(calc.log(calc.abs(x))))
  let (whole, ..rest) = str(calc.round(calc.abs(x), digits: places)).split(".")
  let grouped = whole.rev().clusters().chunks(3).map(array.join).join(",").rev()
  (if x < 0 { "−" }) + (grouped, ..rest).join(".")
}

// A claim's measured value, and the paper's.
#let measured(id, digits: 3) = num(claims.at(id).value, digits: digits)
#let published(id) = num(claims.at(id).paper, digits: 4)

// A parameter of the pinned run; a list is joined with commas.
#let param(study, key) = {
  let value = manifest.parameters.at(manifest.ledgers.at(study).parameters).at(key)
  let one(item) = if type(item) in (int, float) { num(item, digits: 6) } else { [#item] }
  if type(value) == array { value.map(one).join(", ") } else { one(value) }
}

#let is-number(cell) = cell.match(regex("^-?\d+(\.\d+)?(e[+-]?\d+)?$")) != none
#let records(name) = csv("../figures/" + name + ".csv", row-type: dictionary)

// The one number in `column` of an output's CSV whose row has the given fields, as a float:
// value("cdn/fig11", "y", (panel: "a", series: "Hit ratio", x: 4))
#let value(name, column, where) = {
  let equal(cell, wanted) = if type(wanted) == str { cell == wanted } else {
    is-number(cell) and float(cell) == wanted
  }
  let rows = records(name).filter(row => where.pairs().all(((k, v)) => equal(row.at(k), v)))
  assert(rows.len() == 1, message: name + ": " + str(rows.len()) + " rows match " + repr(where))
  float(rows.first().at(column))
}

// The same, as text.
#let cell(name, column, where, digits: 3) = num(value(name, column, where), digits: digits)

#let ruled(head, rows, align: left, columns: auto) = {
  set text(size: 8pt, font: "Arimo", hyphenate: false)
  set par(justify: false)
  table(
    columns: if columns == auto { head.len() } else { columns },
    align: align,
    stroke: none,
    inset: (x: 4pt, y: 3pt),
    table.hline(stroke: 0.7pt),
    table.header(..head.map(strong)),
    table.hline(stroke: 0.4pt),
    ..rows.flatten(),
    table.hline(stroke: 0.7pt),
  )
}

// A pinned figure or table with its caption. Refer to "netflix/fig04" as @netflix-fig04.
#let output(name) = {
  let entry = manifest.outputs.at(name)
  let body = if entry.kind == "table" {
    let (head, ..rows) = csv("../figures/" + name + ".csv")
    let numeric = range(head.len()).map(i => rows.any(row => is-number(row.at(i))))
    let tidy(cell) = if is-number(cell) and calc.abs(float(cell)) >= 1000 {
      num(float(cell))
    } else { cell.replace(regex("^'([=+@-])"), found => found.captures.first()) }
    // In a wide table the headings wrap, so that the cells need not.
    let wrapped(label) = {
      let words = label.split(" ")
      let half = calc.div-euclid(words.len() + 1, 2)
      if head.len() < 6 or words.len() < 2 or label.len() < 9 { return label }
      words.slice(0, half).join(" ") + "\n" + words.slice(half).join(" ")
    }
    ruled(head.map(wrapped), rows.map(row => row.map(tidy)), align: numeric.map(n => if n { right } else { left }))
  } else {
    let path = "../figures/" + name + ".svg"
    let tall = float(read(path).match(regex("height=\"(\d+)\"")).captures.first())
    image(path, width: calc.min(1, 900 / tall) * 78%)
  }
  let kind = if entry.kind == "table" { table } else { image }
  [#figure(body, kind: kind, caption: [#entry.caption #h(0.4em) #box(raw(name))]) #label(name.replace("/", "-"))]
}

#let claims-of(study) = claims.pairs().filter(((id, _)) => id.starts-with(study + "."))

// "3 of 4": how many claims of a role are in range.
#let score(study, role) = {
  let own = claims-of(study).filter(((_, claim)) => claim.role == role)
  let met = own.filter(((_, claim)) => claim.verdict == "in-range")
  if own.len() == 0 [–] else [#met.len() of #own.len()]
}

// A study's ledger, followed by the note of each claim that is out of range.
#let ledger(study) = {
  let span(ends) = if ends != none { ends.map(num).join(" to ") }
  let short(id) = id.slice(study.len() + 1)
  ruled(
    ("Claim", "Quantity", "Role", "Paper", "Range", "Measured", "95% interval", "In range"),
    claims-of(study).map(((id, c)) => (
      short(id), c.quantity, c.role, published(id), span((c.low, c.high)), measured(id, digits: 4),
      span(c.ci), if c.verdict == "in-range" [yes] else [*no*],
    )),
    columns: (auto, 1fr, auto, auto, auto, auto, auto, auto),
    align: (left, left, left, right, right, right, right, center),
  )
  set text(size: 9pt)
  for (id, claim) in claims-of(study) {
    if claim.verdict != "in-range" [- *#short(id).* #claim.note]
  }
}
