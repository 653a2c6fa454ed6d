cli_sources += files('export.cpp', 'export_board.cpp', 'group.cpp', 'import.cpp', 'system_tree.cpp')
