bringup_lib = static_library('bringup',
  'board_template.cpp', 'diagnosis.cpp', 'inventory.cpp',
  dependencies: [board_dep, import_dep, json])
bringup_dep = declare_dependency(link_with: bringup_lib, dependencies: [board_dep, import_dep])
