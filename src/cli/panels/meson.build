cli_sources += files('check.cpp', 'group.cpp', 'list.cpp', 'show.cpp')
