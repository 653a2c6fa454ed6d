fit_lib = static_library('fit',
  'backlight.cpp', 'binding.cpp', 'changes.cpp', 'clocks.cpp', 'fit.cpp', 'link.cpp',
  'output_format.cpp', 'panel_node.cpp', 'power.cpp', 'site.cpp', 'wiring.cpp',
  dependencies: [board_dep, export_dep])
fit_dep = declare_dependency(link_with: fit_lib, dependencies: [board_dep, export_dep])
