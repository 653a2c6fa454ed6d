cli_sources += files(
  'export.cpp', 'export_board.cpp', 'import.cpp')
