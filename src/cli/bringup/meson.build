cli_sources += files(
  'cycle.cpp', 'measure.cpp', 'pin.cpp', 'probe.cpp', 'send.cpp', 'tune.cpp', 'tune_keys.cpp')
