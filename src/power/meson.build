power_lib = static_library('power',
  'clock_check.cpp', 'intervals.cpp', 'plan.cpp', 'sequencer.cpp', 'sequencer_signal.cpp',
  'trace.cpp', 'trace_svg.cpp', 'trace_vcd.cpp',
  dependencies: [board_dep, json])
power_dep = declare_dependency(link_with: power_lib, dependencies: board_dep)
