inspection_lib = static_library('inspection',
  'csv.cpp', 'defect.cpp', 'defect_list.cpp', 'dots.cpp', 'luminance.cpp', 'report.cpp',
  'verdict.cpp',
  dependencies: panel_dep)
inspection_dep = declare_dependency(link_with: inspection_lib, dependencies: panel_dep)
