// Lists the characters that no font has: they measure the same as one that cannot exist.
#set text(font: "Noto Sans", top-edge: "bounds", bottom-edge: "bounds")
#context {
  let empty-box = measure("\u{10FFFF}")
  let characters = json(bytes(sys.inputs.characters))
  [#metadata(characters.filter(character => measure(character) == empty-box)) <missing>]
}
