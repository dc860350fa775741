// Plans compared: the tables, then a page of pictures for each plan.
#import "page.typ": *
#show: report

#chapter(data.title)
#for source in data.lists { listing(source) }

#for view in data.views {
  chapter(view.title)
  facts(view.facts)
  pictures(view)
}
