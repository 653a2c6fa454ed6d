cli_sources += files(
  'check.cpp', 'list.cpp', 'show.cpp')
