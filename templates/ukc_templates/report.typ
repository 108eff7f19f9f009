// The same blocks as report.html. Every text is a JSON string, which Typst never reads as markup.
#let report = json(bytes(sys.inputs.report))
#let logo = json(bytes(sys.inputs.logo))
#let (ink, grey, rule, blue) = ("#17242f", "#5a6773", "#d5dce2", "#14568a").map(rgb)
#let tones = (approved: ("#1c6b42", "#eaf5ee"), refused: ("#a8261d", "#fcedeb"), referred: ("#855400", "#fdf4e0"))
#let fills = (total: rgb("#f1f4f7"), marked: rgb("#e6f0f8"), failed: rgb("#fcedeb"))

#set document(title: report.title + " " + report.id, date: datetime.today())
#set text(font: "Libertinus Serif", size: 11pt, fill: ink, number-type: "lining", hyphenate: false, ligatures: false)
#set par(leading: 0.45em, spacing: 0.6em)
#set page(paper: "a4", margin: (x: 14mm, top: 12mm, bottom: 15mm), footer: context text(8pt, fill: grey, {
  if report.demonstration [DEMONSTRATION ]
  report.id
  h(1fr)
  [Page #counter(page).display("1 of 1", both: true)]
}))

#let show-table(given, padding) = {
  let count = given.head.len()
  let length(column) = calc.max(0, ..given.lines.map(line => line.cells.at(column).len()))
  let widest = range(count).sorted(key: length).last()
  let headed = given.head.filter(cell => cell != "").len() > 1
  table(
    columns: range(count).map(column => if column == widest { 1fr } else { auto }),
    align: (column, _) => if column in given.figures { right } else { left },
    stroke: (x, y) => (bottom: 0.4pt + rule),
    inset: (x: 0.5em, y: padding),
    ..if headed { (table.header(..given.head.map(cell => text(fill: grey, weight: "bold", cell))),) },
    ..given.lines.map(line => line.cells.map(cell => table.cell(fill: fills.at(line.style, default: none), text(
      weight: if line.style in fills { "bold" } else { "regular" },
      fill: if line.style == "muted" { grey } else { ink },
      cell,
    )))).flatten(),
  )
}

#let show-block(it, padding) = {
  block(sticky: true, width: 100%, stroke: (bottom: 0.6pt + blue), inset: (bottom: 0.3em), below: 0.45em,
    text(0.85em, fill: blue, weight: "bold", tracking: 0.06em, upper(it.heading)))
  if it.facts.len() > 0 {
    grid(columns: (if it.facts.all(fact => fact.first().len() < 20) { auto } else { 10em }, 1fr), row-gutter: 0.55em, column-gutter: 1.2em,
      ..it.facts.map(((label, value)) => (text(fill: grey, label), value)).flatten())
  }
  if it.points.len() > 0 { list(spacing: 0.55em, ..it.points) }
  if it.table != none { show-table(it.table, padding) }
  if it.drawing != "" { image(bytes(it.drawing), format: "svg", width: 100%) }
  if it.note != "" { par(text(0.9em, fill: grey, it.note)) }
}

#let show-blocks(blocks, padding, gap) = {
  let cells = ()
  let column = 0
  for it in blocks.filter(it => it.facts.len() + it.points.len() > 0 or it.table != none or it.drawing != "") {
    if column == 1 and not it.half { cells.push([]) }
    let is-long = it.table == none or it.table.lines.len() > 24 or it.table.lines.map(line => line.cells.join().len()).sum(default: 0) > 3000
    column = if it.half { 1 - column } else { 0 }
    cells.push(grid.cell(colspan: if it.half { 1 } else { 2 }, breakable: is-long, show-block(it, padding)))
  }
  grid(columns: (1fr, 1fr), column-gutter: 2em, row-gutter: gap, ..cells)
}

#let card(size) = {
  set text(size: size)
  grid(
    columns: (auto, 1fr, auto), align: horizon, inset: (bottom: 0.8em), stroke: (bottom: 2pt + ink),
    if logo != none { pad(right: 1em, image(bytes(logo), height: 13mm)) },
    { text(1.25em, fill: blue, weight: "bold", report.port); linebreak(); text(2.1em, weight: "bold", report.title) },
    align(right, { text(fill: grey)[Reference]; linebreak(); text(1.2em, strong(report.id)) }),
  )
  if report.demonstration {
    block(width: 100%, inset: 0.5em, stroke: (paint: rgb("#855400"), dash: "dashed"),
      align(center, text(fill: rgb("#855400"), weight: "bold")[DEMONSTRATION: NOT FOR NAVIGATION]))
  }
  let (tone, tint) = tones.at(report.tone).map(rgb)
  let verdict = grid.cell(fill: tint, stroke: (left: 4pt + tone), inset: 1.1em, {
    text(2em, fill: tone, weight: "bold", tracking: 0.04em, upper(report.word))
    par(text(1.3em, report.sentence))
  })
  let code = if report.link != "" {
    link(report.link, align(center, stack(image(bytes(report.qr_code), format: "svg", width: 24mm), text(7.5pt)[Is it still in force?])))
  }
  block(above: 0.9em, below: 1.1em, grid(columns: (1fr, auto), column-gutter: if code == none { 0em } else { 0.6em }, align: horizon, verdict, code))
  show-blocks(report.front, 0.34em, 1em)
  block(above: 1em, width: 100%, stroke: (top: 0.4pt + rule), inset: (top: 0.6em), text(0.88em, fill: grey, report.small_print))
}

// The largest type in which the card fits on one page. If none does, it runs on in a size that is easy to read.
#context {
  let fits(size) = measure(block(width: 182mm, card(size))).height <= 269mm
  let size = (10.5pt, 9.6pt, 8.8pt, 8pt, 7.4pt).find(fits)
  card(if size == none { 8.8pt } else { size })
}

#if report.sections.len() > 0 { pagebreak() }
#for section in report.sections {
  set text(size: 8.1pt)
  block(sticky: true, above: 2em, below: 1em, width: 100%, {
    text(13pt, weight: "bold", section.title)
    if section.verdict != "" {
      h(1fr)
      text(10pt, weight: "bold", fill: rgb(tones.at(section.verdict).first()),
        upper(if section.verdict == "approved" { "passes" } else { section.verdict }))
    }
    if section.subtitle != "" { par(text(fill: grey, section.subtitle)) }
  })
  show-blocks(section.blocks, 0.22em, 0.9em)
}
