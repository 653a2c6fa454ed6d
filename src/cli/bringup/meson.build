cli_sources += files(
  'cycle.cpp', 'measure.cpp', 'probe.cpp', 'single_steps.cpp', 'tune.cpp')
