cli_sources += files(
  'cycle.cpp', 'measure.cpp', 'probe.cpp', 'tune.cpp', 'tune_keys.cpp')
