panel_lib = static_library('panel',
  'catalog.cpp', 'check.cpp', 'duty.cpp', 'inspection_limits.cpp', 'json.cpp',
  'panel.cpp', 'panel_file.cpp', 'range.cpp', 'refresh_fit.cpp', 'sequence.cpp',
  'sequence_file.cpp', 'solver.cpp',
  include_directories: shipped_panels, dependencies: [base_dep, json])
panel_dep = declare_dependency(link_with: panel_lib, dependencies: [base_dep, json])
