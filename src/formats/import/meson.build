import_lib = static_library('import',
  'driver.cpp', 'edid.cpp', 'fbset.cpp', 'import.cpp', 'imported_panel.cpp', 'kmstest.cpp',
  'modeline.cpp', 'modetest.cpp', 'pasted.cpp', 'rpi.cpp', 'source_timing.cpp', 'text_lines.cpp',
  'tree_timings.cpp',
  dependencies: [formats_dep])
import_dep = declare_dependency(link_with: import_lib, dependencies: formats_dep)
