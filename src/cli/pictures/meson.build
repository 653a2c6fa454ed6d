cli_sources += files(
  'bench.cpp', 'pattern_flags.cpp', 'render.cpp')
