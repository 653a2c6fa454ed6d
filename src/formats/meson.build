formats_lib = static_library('formats',
  'panel_writer.cpp', 'source_timing.cpp', 'toml_edit.cpp',
  'devicetree/blob.cpp', 'devicetree/timings.cpp', 'devicetree/tree.cpp',
  dependencies: [panel_dep, libfdt, toml])
formats_dep = declare_dependency(link_with: formats_lib, dependencies: panel_dep)
