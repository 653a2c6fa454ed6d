cli_sources += files('bench.cpp', 'group.cpp', 'pattern_flags.cpp', 'render.cpp')
