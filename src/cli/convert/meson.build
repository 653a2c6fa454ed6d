cli_sources += files(
  'export.cpp', 'import.cpp')
