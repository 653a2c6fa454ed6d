power_lib = static_library('power',
  'app_signal.cpp', 'clock_check.cpp', 'own_signal.cpp', 'plan.cpp',
  'sequencer.cpp', 'supply_watch.cpp', 'timeline.cpp', 'trace.cpp', 'trace_svg.cpp', 'trace_vcd.cpp',
  dependencies: [board_dep, json])
power_dep = declare_dependency(link_with: power_lib, dependencies: board_dep)
