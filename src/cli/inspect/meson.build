cli_sources += files('group.cpp', 'print.cpp')
