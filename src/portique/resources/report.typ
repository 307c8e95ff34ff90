// The calculation report. Its content comes from files/report as data, and is never evaluated as markup.
#let data = json(bytes(sys.inputs.data))
#let alarm = rgb("#b3261e")
#let ink = rgb("#1f4e8c")
#let quiet = luma(90)
#let line-width = 166mm

#set document(title: data.title)
#set text(font: "Libertinus Serif", size: 10pt, ligatures: false)
#set smartquote(enabled: false)
#set heading(numbering: "1.1")
#show heading: set block(above: 1.5em, below: 0.8em)
#set page(paper: "a4", margin: (x: 19mm, top: 18mm, bottom: 22mm), footer: context {
  set text(8pt, fill: quiet)
  grid(columns: (1fr, auto, auto), gutter: 2em, data.title, data.program, counter(page).display("1 of 1", both: true))
})

#let formula(node) = {
  let (kind, ..parts) = node
  if kind == "row" { parts.map(formula).sum(default: []) }
  else if kind in ("letter", "sign") { [#symbol(parts.at(0))] }
  else if kind == "space" { math.thin }
  else if kind == "function" { math.op(parts.at(0)) }
  else if kind == "fraction" { math.display(math.frac(..parts.map(formula))) }
  else if kind == "root" { math.sqrt(formula(parts.at(0))) }
  else if kind == "power" { math.attach(formula(parts.at(0)), t: formula(parts.at(1))) }
  else if kind == "group" { math.lr([#symbol(parts.at(0))] + formula(parts.at(1)) + [#symbol(parts.at(2))]) }
  else if kind == "attach" {
    math.attach(formula(parts.at(0)), b: math.upright(parts.at(1)), tr: if parts.at(2) { math.primes(1) })
  }
  else { math.upright(parts.at(0)) }
}

// A statement breaks only between its parts, and a part that is wider than the page is made smaller.
#let part(node) = if node.at(1).at(0) == "remark" and node.len() == 2 {
  h(0.6em) + text(9pt, fill: quiet, style: "italic", node.at(1).at(1))
} else if json.encode(node, pretty: false).len() < 300 {
  box(math.equation(math.display(formula(node))))
} else {
  context {
    let set-out = box(math.equation(math.display(formula(node))))
    let width = measure(set-out).width
    if width > line-width { text(size: 1em * (line-width / width), set-out) } else { set-out }
  }
}

#let check(each) = block(breakable: false, width: 100%, inset: (left: 3mm, y: 1mm), above: 1.1em,
  stroke: (left: 1.2pt + if each.passed { luma(190) } else { alarm }), {
  show math.equation: set text(top-edge: "bounds", bottom-edge: "bounds")
  set par(spacing: 0.75em)
  grid(columns: (1fr, auto), gutter: 1em,
    strong(each.text) + h(0.8em) + text(8.5pt, fill: quiet, each.clause + ". " + box(each.place)),
    if each.passed [use #each.use] else { text(fill: alarm, strong[FAILS: #each.use]) })
  for statement in each.lines {
    let symbols = statement.symbols.map(part).join([ ])
    let numbers = text(9pt, fill: ink, statement.numbers.map(part).join([ ]))
    context {
      let lead = calc.max(measure(symbols).width + 6mm, 62mm)
      if statement.numbers == () { par(symbols) }
      else if lead + measure(numbers).width < line-width { par(box(width: lead, symbols) + numbers) }
      else { par(symbols); pad(left: 2mm, text(9pt, fill: ink, statement.numbers.map(part).join([ ]))) }
    }
  }
  if each.values != () { par(text(9pt, fill: ink, [with ] + each.values.map(part).join([, ]))) }
})

#let listed(each) = block(breakable: each.rows.len() > 8, {
  set text(8.5pt)
  table(
    columns: each.sides.map(side => if side == "*" { 1fr } else { auto }),
    align: each.sides.map(side => if side == ">" { right } else { left }),
    inset: (x: 4pt, y: 2.8pt),
    stroke: none,
    fill: (_, row) => if row == 0 { luma(222) } else if calc.even(row) { luma(245) },
    table.header(..each.heads.map(strong)),
    ..each.rows.flatten().map(cell => if cell == "FAILS" { text(fill: alarm, strong(cell)) } else { cell }),
  )
})

#text(20pt, data.title)

#text(12pt, fill: quiet)[Calculation report to #data.code, by #data.program]

#if sys.inputs.notice != "" { text(fill: alarm, sys.inputs.notice) }

#for each in data.blocks {
  if each.kind == "heading" { heading(level: each.level, each.text) }
  else if each.kind == "paragraph" {
    block(sticky: true, if each.alarm { text(fill: alarm, strong(each.text)) } else { each.text })
  }
  else if each.kind == "bullets" { list(..each.items) }
  else if each.kind == "table" { listed(each) }
  else if each.kind == "check" { check(each) }
  else {
    block(breakable: false, width: 100%, align(center, {
      block(below: 0.8em, picture(each, each.width * 1mm))
      text(8.5pt, fill: quiet, each.text)
    }))
  }
}
