export_lib = static_library('export',
  'driver.cpp', 'edid.cpp', 'export.cpp', 'mode_strings.cpp', 'panel_writer.cpp', 'rpi.cpp',
  'toml_edit.cpp', 'tree_panel.cpp', 'tree_parts.cpp', 'tree_source.cpp',
  dependencies: [formats_dep, toml])
export_dep = declare_dependency(link_with: export_lib, dependencies: formats_dep)
