// A plan: the summary, the workstation's sequence, and a sheet for each driver.
#import "page.typ": *
#show: report

#chapter(data.title)
#facts(data.facts)
#v(10pt)
#grid(columns: (1fr, 1fr), column-gutter: 18pt, ..data.totals.map(listing.with(room: 87mm)))
#pictures(data)
#for source in data.lists { listing(source) }

#chapter[Workstation sequence]
Make the orders from top to bottom. A vehicle leaves once all of its orders are made.
#listing(data.production, tick: "Made")

#for sheet in data.drivers {
  chapter[#box(width: 13pt, height: 13pt, radius: 3pt, fill: rgb(sheet.colour)) #sheet.title]
  facts(sheet.facts)
  block(above: 14pt, text(quiet)[Driver #box(width: 70mm, stroke: (bottom: rule))])
  listing(sheet.stops, tick: "Done", inset: 6pt, size: 10pt)
  // A short loading list moves to the next page whole, and a long one may break.
  let lines = sheet.loading.rows.map(row => 1 + row.at(1).len() / 25).sum()
  block(above: 16pt, breakable: lines > 30, grid(
    columns: (1fr, 1fr),
    column-gutter: 18pt,
    listing(sheet.loading, tick: "Loaded", inset: 5pt, size: 10pt, room: 87mm),
    heading(level: 2)[The round] + drawing(sheet.map) + caption(data.caption),
  ))
}
