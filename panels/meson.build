# The shipped panels are compiled in, so that one copied binary works.
entries = []
foreach name : ['doh274', 'ls037v7dw01', 'st7701s', 'st7789v', 'tcg057', 'tcg104', 'tcg121']
  entries += '{"@0@", R"toml('.format(name) + fs.read(name + '.toml') + ')toml"},'
endforeach
configure_file(input: 'shipped.inc.in', output: 'shipped.inc',
  configuration: {'ENTRIES': '\n'.join(entries)})
shipped_panels = include_directories('.')
