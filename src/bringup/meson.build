bringup_lib = static_library('bringup',
  'board_template.cpp', 'chain_report.cpp', 'diagnosis.cpp', 'inventory.cpp', 'pads.cpp',
  'tree_checks.cpp', 'tree_view.cpp',
  dependencies: [board_dep, import_dep, json])
bringup_dep = declare_dependency(link_with: bringup_lib, dependencies: [board_dep, import_dep])
