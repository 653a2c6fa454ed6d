cli_sources += files('group.cpp', 'pattern_flags.cpp')
