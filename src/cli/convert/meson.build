cli_sources += files('group.cpp')
