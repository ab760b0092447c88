// Sets a document that forms/pdf.py gives as JSON.
#let data = json(bytes(sys.inputs.data))
#let (ink, grey, rule, wash, accent) = ("1c2430", "5d6878", "c9cfd8", "f2f4f7", "1f4e79").map(rgb)
#let tones = (pass: rgb("17663f"), fail: rgb("b3261e"), open: rgb("8a5a00"), muted: grey)

#set document(title: data.title + ": " + data.subject, date: none)
#set text(font: ("NanumGothic", "Noto Sans CJK JP"), size: 9pt, fill: ink, lang: data.language, hyphenate: false)
#set par(leading: 0.62em)
#set block(spacing: 9pt)
#set list(indent: 2pt, spacing: 0.75em)
#set page(
  paper: "a4",
  margin: (x: 52.6pt, top: 60pt, bottom: 54pt),
  header: context if here().page() > 1 {
    text(7.5pt, grey, data.subject + h(1fr) + data.title)
  },
  footer: context align(center, text(8pt, grey, counter(page).display("1 / 1", both: true))),
)
#show heading.where(level: 1): it => block(
  above: 24pt, below: 11pt, width: 100%, inset: (bottom: 6pt), sticky: true,
  stroke: (bottom: 1pt + accent), text(14pt, accent, it.body),
)
#show heading.where(level: 2): it => block(above: 18pt, below: 9pt, sticky: true, text(11pt, accent, it.body))
#show heading.where(level: 3): it => block(above: 15pt, below: 7pt, sticky: true, text(9.5pt, it.body))
#show outline.entry.where(level: 1): it => block(above: 10pt, strong(it))

#let cell(entry) = if type(entry) == str { entry } else {
  let (words, tone, target) = entry
  if target != "" { link(label(target), text(accent, underline(words))) }
  else if tone == "label" { table.cell(fill: wash, words) }
  else if tone == "blank" { table.cell(fill: rgb("fffbe8"), text(grey, words)) }
  else if tone == "muted" { text(grey, words) }
  else { text(tones.at(tone), weight: "bold", words) }
}

#let set-table(node) = block(breakable: node.breakable, above: if node.title == "" { 9pt } else { 12pt }, {
  if node.title != "" { block(below: 5pt, sticky: true, text(8.5pt, weight: "bold", node.title)) }
  set text(size: node.size * 1pt)
  set par(leading: 0.5em)
  let names = node.header.map(name => table.cell(fill: wash, align: horizon, strong(name)))
  table(
    columns: node.widths.map(width => width * 1pt),
    align: node.right.map(numbers => if numbers { right } else { left }),
    inset: (x: 3pt, y: 3.6pt),
    stroke: (x, y) => (
      top: if y == 0 { 0.7pt + ink } else { 0.3pt + rule },
      bottom: 0.3pt + rule,
      left: if x > 0 { 0.3pt + rule },
    ),
    ..if names.len() > 0 { (table.header(..names),) },
    ..node.cells.map(cell),
  )
  for note in node.notes { block(above: 4.5pt, text(7.5pt, grey, note)) }
})

#let set-node(node) = if node.kind == "Table" {
  set-table(node)
} else if node.kind == "Heading" {
  if node.new_page { pagebreak(weak: true) }
  [#heading(level: node.level, node.number + "  " + node.text)#label(node.anchor)]
} else if node.kind == "Figure" {
  block(breakable: false, above: 12pt, {
    block(below: 4pt, text(8.5pt, weight: "bold", node.title))
    image(bytes(node.svg), format: "svg", width: node.width * 1pt, alt: node.title)
  })
} else if node.kind == "Bullets" {
  list(..node.items)
} else if node.kind == "Banner" {
  let colour = tones.at(node.tone)
  block(width: 100%, inset: 11pt, fill: colour.lighten(93%), stroke: (left: 3pt + colour), grid(
    columns: (auto, 1fr), gutter: 16pt, align: horizon,
    text(17pt, colour, weight: "bold", node.headline), text(9.5pt, node.detail),
  ))
} else if node.style == "lead" {
  block(above: 12pt, below: 6pt, sticky: true, text(8.5pt, weight: "bold", node.text))
} else if node.style == "note" {
  block(text(7.5pt, grey, node.text))
} else if node.style == "warning" {
  block(width: 100%, inset: 7pt, fill: rgb("fff6e0"), stroke: (left: 2pt + tones.open), node.text)
} else { block(node.text) }

#block(below: 12pt, text(11pt, accent, weight: "bold", data.title))
#block(below: 15pt, text(20pt, weight: "bold", data.subject))
#for node in data.front { set-node(node) }
#if data.contents != "" {
  pagebreak()
  outline(title: data.contents, depth: 2, indent: 12pt)
}
#for node in data.body { set-node(node) }
