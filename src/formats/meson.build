formats_lib = static_library('formats',
  'comment.cpp', 'driver_reader.cpp', 'driver_writer.cpp', 'edid_reader.cpp', 'edid_writer.cpp',
  'export.cpp', 'fbset.cpp', 'import.cpp', 'imported_panel.cpp', 'kmstest.cpp', 'lines.cpp',
  'modeline.cpp', 'modetest.cpp', 'panel_writer.cpp', 'pasted.cpp', 'rpi.cpp',
  'source_timing.cpp', 'toml_edit.cpp',
  'c/expression.cpp', 'c/initialisers.cpp', 'c/lexer.cpp', 'c/preprocessor.cpp',
  'devicetree/blob.cpp', 'devicetree/source.cpp', 'devicetree/timings.cpp', 'devicetree/tree.cpp',
  'devicetree/writer.cpp',
  dependencies: [panel_dep, libfdt, toml])
formats_dep = declare_dependency(link_with: formats_lib, dependencies: panel_dep)
