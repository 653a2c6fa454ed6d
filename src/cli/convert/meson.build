cli_sources += files('group.cpp', 'system_tree.cpp')
